package pgcluster

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/url"
	"strconv"
	"strings"
)

// Loopback is the only network address that a cluster listens on.
const Loopback = "127.0.0.1"

// LoopbackSettings make a server listen on Loopback and nowhere else.
var LoopbackSettings = []string{"listen_addresses = '" + Loopback + "'", "unix_socket_directories = ''"}

// Address is how a client reaches a server.
type Address struct {
	// SocketDir is the folder of the Unix socket. Empty means Loopback.
	SocketDir string
	Port      int
	Password  string
}

// URL names a database, in a form that both pgx and libpq read.
func (a Address) URL(database string) string {
	u := url.URL{Scheme: "postgres", User: url.User(superuser), Path: "/" + database}
	if a.Password != "" {
		u.User = url.UserPassword(superuser, a.Password)
	}
	query := url.Values{"sslmode": {"disable"}}
	if a.SocketDir == "" {
		u.Host = net.JoinHostPort(Loopback, strconv.Itoa(a.Port))
	} else {
		query.Set("host", a.SocketDir)
		query.Set("port", strconv.Itoa(a.Port))
	}
	u.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20") // libpq takes + literally
	return u.String()
}

// FreePort finds an unused port below those that systems give to outgoing
// connections, so that none of them takes it while the server is down.
func FreePort() (port int, err error) {
	for range 100 {
		port = 20000 + rand.IntN(12000)
		var listener net.Listener
		if listener, err = net.Listen("tcp", net.JoinHostPort(Loopback, strconv.Itoa(port))); err == nil {
			return port, listener.Close()
		}
	}
	return 0, fmt.Errorf("find a free port: %w", err)
}
