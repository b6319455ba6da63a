package pgtest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/orderlog/orderlog/infrastructure/internal/pgcluster"
)

const bouncerSettings = `[databases]
%[1]s = host=%[2]s port=%[3]d user=%[4]s
[pgbouncer]
listen_addr = %[2]s
listen_port = %[5]d
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = %[6]d
max_client_conn = 500
; Taking turns makes anything that relies on a session fail at once.
server_round_robin = 1
log_connections = 0
log_disconnections = 0
`

// untilInputCloses runs a program for as long as the test binary holds its
// input open, so that a killed test leaves nothing behind.
const untilInputCloses = `"$@" & read _; kill $!; wait`

// NewPgBouncer puts PgBouncer in transaction mode in front of a database from
// this package, with at most poolSize connections to it, and returns its URL.
func NewPgBouncer(t testing.TB, databaseURL string, poolSize int) string {
	t.Helper()
	args := []string{"-c", untilInputCloses, "sh", Program(t, "pgbouncer")}
	if os.Geteuid() == 0 {
		args = append(args, "--user", "nobody") // It refuses to run as root.
	}
	settings := filepath.Join(t.TempDir(), "pgbouncer.ini")
	url, err := configureBouncer(settings, databaseURL, poolSize)
	if err != nil {
		t.Fatalf("pgtest: configure PgBouncer: %v", err)
	}

	var log bytes.Buffer
	cmd := exec.Command("sh", append(args, settings)...)
	cmd.Stdout, cmd.Stderr = &log, &log
	input, err := cmd.StdinPipe()
	if err = errors.Join(err, cmd.Start()); err != nil {
		t.Fatalf("pgtest: start PgBouncer: %v", err)
	}
	t.Cleanup(func() {
		if err := errors.Join(input.Close(), cmd.Wait()); err != nil || t.Failed() {
			t.Logf("PgBouncer ended with %v, and printed:\n%s", err, &log)
		}
	})
	if err := awaitConnection(url); err != nil {
		t.Fatalf("pgtest: connect to PgBouncer: %v", err)
	}
	return url
}

func configureBouncer(path, databaseURL string, poolSize int) (url string, err error) {
	server, err := pgconn.ParseConfig(databaseURL)
	if err != nil {
		return "", err
	}
	port, err := pgcluster.FreePort()
	if err != nil {
		return "", err
	}
	settings := fmt.Appendf(nil, bouncerSettings, server.Database, pgcluster.Loopback, server.Port, server.User, port, poolSize)
	return pgcluster.Address{Port: port}.URL(server.Database), os.WriteFile(path, settings, 0o600)
}

func awaitConnection(url string) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	for {
		conn, err := pgconn.Connect(ctx, url)
		if err == nil {
			return conn.Close(ctx)
		}
		if pgcluster.Pause(ctx) != nil {
			return err
		}
	}
}
