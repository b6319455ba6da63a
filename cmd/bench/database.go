package main

import (
	"errors"
	"fmt"
	"net/url"
	"time"

	"github.com/jackc/pgx/v5"
)

const catchUpLimit = 5 * time.Minute

// A database is one part's own, with the nodes that run on it.
type database struct {
	*bench
	url string
	// program, if set, is the orderlog that runs on it in place of this one.
	program string
	conn    *pgx.Conn
	nodes   []*node
}

func (b *bench) withDatabase(name string, measure func(*database) error) error {
	return b.withNew(name, measure, func(admin *pgx.Conn) error {
		_, err := admin.Exec(b.ctx, "CREATE DATABASE "+name)
		return err
	})
}

// withCopy measures on a copy of a database on which no node runs.
func (db *database) withCopy(measure func(*database) error) error {
	original := db.conn.Config().Database
	return db.withNew(original+"_copy", measure, func(*pgx.Conn) error {
		// Only the session that copies a database may be connected to it.
		return db.exec("CREATE DATABASE " + original + "_copy STRATEGY FILE_COPY TEMPLATE " + original)
	})
}

func (b *bench) withNew(name string, measure func(*database) error, create func(admin *pgx.Conn) error) (err error) {
	admin, err := pgx.Connect(b.ctx, b.serverURL)
	if err != nil {
		return err
	}
	defer func() { _ = admin.Close(b.ctx) }()
	if err := create(admin); err != nil {
		return err
	}
	address, err := url.Parse(b.serverURL)
	if err != nil {
		return err
	}
	address.Path = "/" + name

	db := &database{bench: b, url: address.String()}
	if db.conn, err = pgx.Connect(b.ctx, db.url); err != nil {
		return err
	}
	err = measure(db)
	err = errors.Join(err, db.stopNodes(), db.conn.Close(b.ctx))
	if err == nil {
		_, err = admin.Exec(b.ctx, "DROP DATABASE "+name+" WITH (FORCE)")
	}
	return err
}

func (db *database) exec(sql string) error {
	_, err := db.conn.Exec(db.ctx, sql)
	return err
}

func (db *database) number(sql string) (n float64, err error) {
	err = db.conn.QueryRow(db.ctx, "SELECT ("+sql+")::float8").Scan(&n)
	return n, err
}

// settle writes out what earlier work left behind, so that the next load does not pay for it.
func (db *database) settle() error {
	return errors.Join(db.exec("VACUUM ANALYZE"), db.exec("CHECKPOINT"))
}

// awaitCaughtUp waits until every read model and reaction has read the whole
// log, and every delivery is done.
func (db *database) awaitCaughtUp() error {
	for deadline := time.Now().Add(catchUpLimit); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		behind, err := db.number(`SELECT (SELECT coalesce(max(position), 0) FROM orderlog.events)
			- least((SELECT min(position) FROM orderlog.projections), (SELECT min(position) FROM orderlog.reactions))
			+ EXISTS (SELECT FROM orderlog.deliveries WHERE state <> 'done')::int`)
		if err != nil || behind == 0 {
			return err
		}
	}
	return fmt.Errorf("the workers did not catch up in %s", catchUpLimit)
}
