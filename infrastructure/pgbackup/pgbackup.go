// Package pgbackup copies Orderlog's schemas to a file and back, with pg_dump
// and pg_restore. Whatever else the database holds is left alone.
package pgbackup

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"os/exec"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/infrastructure/internal/pgbin"
)

// mainSchema holds the log. Orderlog's other schemas add "_" and a suffix to it.
const mainSchema = "orderlog"

// Options name the database and the programs.
type Options struct {
	// DatabaseURL is the service's own, pool settings and all.
	DatabaseURL string
	// BinDir is PostgreSQL's bin folder. Without it installed programs are
	// looked for, and downloaded if none suits the server.
	BinDir string
	// Logger defaults to slog.Default.
	Logger *slog.Logger
}

// database is what a look at the server has shown.
type database struct {
	options  Options
	password string
	major    int
	schemas  []string
}

func survey(ctx context.Context, options Options) (database, error) {
	options.Logger = cmp.Or(options.Logger, slog.Default())
	config, err := pgxpool.ParseConfig(options.DatabaseURL)
	if err != nil {
		return database{}, err
	}
	conn, err := pgx.ConnectConfig(ctx, config.ConnConfig)
	if err != nil {
		return database{}, err
	}
	defer func() { _ = conn.Close(ctx) }()

	const query = `
		SELECT current_setting('server_version_num')::int / 10000,
		       ARRAY(SELECT nspname::text FROM pg_namespace
		             WHERE nspname = $1 OR starts_with(nspname, $1 || '_') ORDER BY 1)`
	db := database{options: options, password: config.ConnConfig.Password}
	// A prepared statement would not survive a transaction-mode PgBouncer.
	if err := conn.QueryRow(ctx, query, pgx.QueryExecModeExec, mainSchema).Scan(&db.major, &db.schemas); err != nil {
		return database{}, fmt.Errorf("list the database's schemas: %w", err)
	}
	return db, nil
}

// tool is pg_dump or pg_restore, ready to connect to one database.
type tool struct {
	name       string
	install    pgbin.Install
	connection []string
	password   string
}

// tool prefers the server's own version. An older one refuses to work, and a
// newer one writes SQL that the server may not know.
func (db database) tool(ctx context.Context, name string) (tool, error) {
	target, err := withoutSecrets(db.options.DatabaseURL)
	if err != nil {
		return tool{}, err
	}
	need := pgbin.Need{Programs: []string{name}, Major: db.major, OrNewer: true}
	install, err := pgbin.Find(ctx, need, db.options.BinDir, db.options.Logger)
	if err != nil {
		return tool{}, err
	}
	if install.Major > db.major {
		db.options.Logger.WarnContext(ctx, name+" is newer than the server; restoring may need a server of its version",
			"version", install.Major, "server_version", db.major)
	}
	return tool{name: name, install: install, connection: []string{"--no-password", "--dbname=" + target}, password: db.password}, nil
}

func (t tool) run(ctx context.Context, output io.Writer, arguments ...string) error {
	var complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, t.install.Path(t.name), arguments...)
	cmd.Env, cmd.Stdout, cmd.Stderr = environment(t.password), output, &complaints
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w: %s", t.name, cmp.Or(context.Cause(ctx), err), bytes.TrimSpace(complaints.Bytes()))
	}
	return nil
}
