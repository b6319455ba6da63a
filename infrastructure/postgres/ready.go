package postgres

import (
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/singleflight"
)

var (
	errUnreachable = errors.New("no database that takes writes answers")
	errReadOnly    = errors.New("the database is read-only")
)

// Readiness returns a check that the database takes writes, and that its schema
// is no newer than a version. The words of its errors are fit for anyone to read.
//
// It asks on the connections that append, so a node that is busy with queries is
// still ready. Checks that overlap share one query, as anyone may ask for them.
func (db *DB) Readiness(schemaVersion int64) func(context.Context) error {
	var shared singleflight.Group
	return func(ctx context.Context) error {
		select {
		case result := <-shared.DoChan("", func() (any, error) { return nil, db.checkReady(schemaVersion) }):
			return result.Err
		case <-ctx.Done():
			return errUnreachable
		}
	}
}

func (db *DB) checkReady(known int64) error {
	ctx, cancel := context.WithTimeout(context.Background(), connectTimeout)
	defer cancel()
	var readOnly bool
	var current int64
	err := db.Appends.QueryRow(ctx, "SELECT current_setting('transaction_read_only')::boolean, max(version_id) FROM orderlog.migrations").
		Scan(&readOnly, &current)
	switch {
	case err != nil:
		return errUnreachable
	case readOnly:
		return errReadOnly
	case current > known:
		return fmt.Errorf("the database's schema is at version %d, and this orderlog knows only %d: upgrade orderlog", current, known)
	}
	return nil
}
