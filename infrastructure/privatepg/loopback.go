package privatepg

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"

	"github.com/orderlog/orderlog/infrastructure/internal/owneronly"
	"github.com/orderlog/orderlog/infrastructure/internal/pgcluster"
)

func (e *endpoint) passwordFile() string { return filepath.Join(e.dataDir, "postgres.password") }
func (e *endpoint) portFile() string     { return filepath.Join(e.dataDir, "postgres.port") }

// loopbackSpec writes a new password, safely on disk before the cluster is.
func (e *endpoint) loopbackSpec() (pgcluster.Spec, error) {
	file, err := os.OpenFile(e.passwordFile(), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return pgcluster.Spec{}, err
	}
	spec := pgcluster.Spec{Settings: pgcluster.LoopbackSettings, Password: rand.Text()}
	if err = owneronly.Restrict(file.Name()); err == nil {
		_, err = file.WriteString(spec.Password)
	}
	return spec, errors.Join(err, file.Sync(), file.Close())
}

func (e *endpoint) resolveLoopback(running bool) error {
	password, err := os.ReadFile(e.passwordFile())
	if err != nil {
		return fmt.Errorf("read the server's password: %w", err)
	}
	e.address.Password = string(password)

	// The last port is kept if it can be: other users' URLs name it.
	text, _ := os.ReadFile(e.portFile())
	if e.address.Port, err = strconv.Atoi(string(text)); err == nil && (running || isFree(e.address.Port)) {
		return nil
	}
	if running {
		return fmt.Errorf("the server is running, but %s does not hold its port", e.portFile())
	}
	if e.address.Port, err = pgcluster.FreePort(); err != nil {
		return err
	}
	return os.WriteFile(e.portFile(), []byte(strconv.Itoa(e.address.Port)), 0o600)
}

func isFree(port int) bool {
	listener, err := net.Listen("tcp", net.JoinHostPort(pgcluster.Loopback, strconv.Itoa(port)))
	return err == nil && listener.Close() == nil
}
