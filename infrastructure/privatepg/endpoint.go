package privatepg

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/orderlog/orderlog/infrastructure/internal/pgcluster"
)

const pingTimeout = 10 * time.Second

// endpoint is the way to the server, which only its own user can take: a Unix
// socket inside the cluster's folder, or loopback TCP with a random password.
type endpoint struct {
	dataDir  string
	overTCP  bool
	address  pgcluster.Address
	shortcut *shortcut
}

// spec is what a new cluster needs to be reached this way.
func (e *endpoint) spec() (pgcluster.Spec, error) {
	if e.overTCP {
		return e.loopbackSpec()
	}
	return pgcluster.Spec{Settings: socketSettings}, nil
}

// resolve learns the running server's address, or chooses one for a new server.
func (e *endpoint) resolve(running bool) error {
	if e.overTCP {
		return e.resolveLoopback(running)
	}
	return e.resolveSocket()
}

// url spells out what pgx would otherwise take from PG* variables, which are
// meant for other servers.
func (e *endpoint) url() string {
	return e.address.URL("postgres") + "&target_session_attrs=any&channel_binding=disable&options="
}

func (e *endpoint) ping(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, pingTimeout)
	defer cancel()
	conn, err := pgconn.Connect(ctx, e.url())
	if err != nil {
		return err
	}
	return conn.Close(ctx)
}

// isPassing tells a server that is not ready from one that has said no.
func isPassing(refusal error) bool {
	if answer, ok := errors.AsType[*pgconn.PgError](refusal); ok {
		const operatorIntervention = "57" // starting up, shutting down, crashed
		return strings.HasPrefix(answer.Code, operatorIntervention)
	}
	_, malformed := errors.AsType[*pgconn.ParseConfigError](refusal)
	return !malformed
}

func (e *endpoint) release() {
	if e.shortcut != nil {
		e.shortcut.remove()
	}
}
