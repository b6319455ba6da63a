package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

var readModels = []string{"orders", "refunds", "sales"}

// rebuild compares a rebuild with COPY, by default on a million events.
func (b *bench) rebuild(db *database) error {
	if err := db.fill(0, b.Orders*4/10); err != nil {
		return err
	}
	events, err := db.number("SELECT count(*) FROM orderlog.events")
	if err != nil {
		return err
	}
	var memory float64
	_, err = b.compare(fmt.Sprintf("Rebuild all read models from %.0f events", events), "%.1f s", []string{"COPY and indexes"}, func() (c comparison, err error) {
		var megabytes float64
		if c.figure, megabytes, err = db.timed("rebuild"); err == nil {
			c.baselines[0], err = db.copyBaseline()
		}
		memory = max(memory, megabytes)
		return c, err
	})
	if err == nil {
		report("Memory of that rebuild", fmt.Sprintf("%.0f MB", memory), "", "")
	}
	return err
}

// timed runs a command, and returns its seconds and its peak megabytes.
func (db *database) timed(args ...string) (seconds, megabytes float64, err error) {
	command, err := db.orderlog(nil, args...)
	if err = errors.Join(err, db.settle()); err != nil {
		return 0, 0, err
	}
	var output strings.Builder
	command.Stderr = &output
	started := time.Now()
	if err := command.Start(); err != nil {
		return 0, 0, err
	}
	done := make(chan error)
	go func() { done <- command.Wait() }()
	for {
		select {
		case err := <-done:
			if err != nil {
				return 0, 0, fmt.Errorf("%s: %w: %s", args[0], err, &output)
			}
			return time.Since(started).Seconds(), megabytes, nil
		case <-time.After(100 * time.Millisecond):
			megabytes = max(megabytes, peakMegabytes(command.Process))
		}
	}
}

// copyBaseline returns the seconds that PostgreSQL alone needs to copy the log
// out, copy the finished rows in, and build the same indexes.
func (db *database) copyBaseline() (float64, error) {
	rows, _ := db.conn.Query(db.ctx, "SELECT replace(indexdef, ' ON orderlog_read.', ' ON copied.') FROM pg_indexes WHERE schemaname = 'orderlog_read'")
	indexes, err := pgx.CollectRows(rows, pgx.RowTo[string])
	for _, table := range readModels {
		err = errors.Join(err, db.saveRows(table))
	}
	if err = errors.Join(err, db.settle()); err != nil {
		return 0, err
	}

	started := time.Now()
	_, err = db.conn.PgConn().CopyTo(db.ctx, io.Discard, "COPY orderlog.events TO STDOUT (FORMAT binary)")
	err = errors.Join(err, db.exec("BEGIN; SET LOCAL maintenance_work_mem = '256MB'; CREATE SCHEMA copied"))
	for _, table := range readModels {
		err = errors.Join(err, db.loadRows(table))
	}
	err = errors.Join(err, db.exec(strings.Join(indexes, ";")+"; COMMIT"))
	seconds := time.Since(started).Seconds()
	return seconds, errors.Join(err, db.exec("DROP SCHEMA copied CASCADE"))
}

func (db *database) saveRows(table string) error {
	file, err := os.Create(filepath.Join(db.dir, table+".rows"))
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	_, err = db.conn.PgConn().CopyTo(db.ctx, buffered, "COPY orderlog_read."+table+" TO STDOUT (FORMAT binary)")
	return errors.Join(err, buffered.Flush(), file.Sync(), file.Close())
}

func (db *database) loadRows(table string) error {
	file, err := os.Open(filepath.Join(db.dir, table+".rows"))
	if err != nil {
		return err
	}
	if err = db.exec("CREATE TABLE copied." + table + " (LIKE orderlog_read." + table + ")"); err == nil {
		_, err = db.conn.PgConn().CopyFrom(db.ctx, file, "COPY copied."+table+" FROM STDIN (FORMAT binary)")
	}
	return errors.Join(err, file.Close())
}
