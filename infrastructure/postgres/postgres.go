// Package postgres connects to the database and keeps its schema current.
package postgres

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	defaultPoolSize = 10
	connectTimeout  = 5 * time.Second
)

// sessionSettings keep cached plans on the indexes. A plan that was made while a
// table was empty would otherwise scan it as it grows. Behind a pooler no plan is cached.
const sessionSettings = "SET default_transaction_isolation = 'read committed'; SET jit = off; SET enable_seqscan = off"

// A DB is a process's connections. They are three pools, so that busy workers
// cannot hold up a request, and nothing can hold up an append.
// The URL's pool_max_conns sets the size of the first two.
type DB struct {
	// Queries serves requests, and every reading of the log.
	Queries *pgxpool.Pool
	// Workers serves the transactions of projections, reactions and jobs.
	Workers *pgxpool.Pool
	// Appends has one connection for appending, and one for the watchdog and wake-ups.
	Appends *pgxpool.Pool
	// Pooled is set behind a pooler such as PgBouncer, where nothing may rely on
	// a session: no LISTEN, no SET and no named statements.
	Pooled bool
}

// Open connects to the database at url. It does not migrate.
func Open(ctx context.Context, url string) (*DB, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	db := &DB{}
	if db.Pooled, err = probe(ctx, config.ConnConfig); err != nil {
		return nil, err
	}
	if db.Pooled {
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	} else {
		config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
			_, err := conn.Exec(ctx, sessionSettings)
			return err
		}
	}

	appends := config.Copy()
	appends.MaxConns, appends.ConnConfig.OnNotice = 2, noteBrokenWait
	var errs [3]error
	db.Queries, errs[0] = pgxpool.NewWithConfig(ctx, config.Copy())
	db.Workers, errs[1] = pgxpool.NewWithConfig(ctx, config.Copy())
	db.Appends, errs[2] = pgxpool.NewWithConfig(ctx, appends)
	if err := errors.Join(errs[:]...); err != nil {
		return nil, fmt.Errorf("set up the connection pools: %w", err)
	}
	return db, nil
}

func parseURL(url string) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, fmt.Errorf("read DATABASE_URL: %w", err)
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = defaultPoolSize
	}
	conn := config.ConnConfig
	conn.ConnectTimeout, conn.DialFunc = cmp.Or(conn.ConnectTimeout, connectTimeout), dialer.DialContext
	conn.RuntimeParams["application_name"] = cmp.Or(conn.RuntimeParams["application_name"], "orderlog")
	if conn.ValidateConnect == nil { // Of several hosts, take the primary.
		conn.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	}
	return config, nil
}

// probe checks the server, and reports whether a pooler stands in front of it.
// A pooler makes up the process id that it gives a client.
func probe(ctx context.Context, config *pgx.ConnConfig) (pooled bool, err error) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return false, fmt.Errorf("connect to PostgreSQL: %w", err)
	}
	defer func() { _ = conn.Close(ctx) }()

	var pid uint32
	var version int
	var encoding string
	err = conn.QueryRow(ctx,
		"SELECT pg_backend_pid(), current_setting('server_version_num')::int, current_setting('server_encoding')",
		pgx.QueryExecModeExec).Scan(&pid, &version, &encoding)
	switch {
	case err != nil:
		return false, fmt.Errorf("ask PostgreSQL for its version: %w", err)
	case version < 15_00_00:
		return false, fmt.Errorf("PostgreSQL %d is too old: Orderlog needs 15 or later", version/1_00_00)
	case encoding != "UTF8":
		return false, fmt.Errorf("the database's encoding is %s: create it with ENCODING 'UTF8'", encoding)
	}
	return pid != conn.PgConn().PID(), nil
}

// Close waits for the connections in use, and closes them all.
func (db *DB) Close() {
	db.Queries.Close()
	db.Workers.Close()
	db.Appends.Close()
}

// Transient reports whether an error came from the database being out of reach
// or overloaded, so that the same call may work later.
func Transient(err error) bool {
	if _, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		return true
	}
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		switch pgErr.Code[:2] {
		case "08", "40", "53", "57", "58": // Connection, rollback, resources, shutdown, I/O.
			return true
		}
		return pgErr.Code == "25006" || pgErr.Code == "55P03" // No longer the primary; lock timeout.
	}
	_, network := errors.AsType[net.Error](err)
	return network || pgconn.SafeToRetry(err) || errors.Is(err, pgconn.ErrConnClosed) ||
		errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)
}
