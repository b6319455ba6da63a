// Package restorestore notices that the database was restored, and keeps what that has paused.
package restorestore

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/infrastructure/jobqueue"
	"github.com/orderlog/orderlog/internal/recovery"
)

const (
	// moved is false on a standby, which cannot say where its primary is.
	moved  = "CASE WHEN pg_is_in_recovery() THEN false ELSE home <> orderlog.home() END"
	record = "UPDATE orderlog.recovery SET home = orderlog.home(), restored_at = now(), position = orderlog.head(), expiry_paused = true"
)

// A Store implements [recovery.Restores].
type Store struct {
	Pool  *pgxpool.Pool
	Queue *jobqueue.Queue
}

// Latest implements [recovery.Restores].
func (s Store) Latest(ctx context.Context) (r recovery.Restore, err error) {
	var at *time.Time
	err = s.Pool.QueryRow(ctx, `SELECT now(), orderlog.head(), true FROM orderlog.recovery WHERE `+moved+`
		UNION ALL SELECT restored_at, position, expiry_paused FROM orderlog.recovery WHERE NOT `+moved).Scan(&at, &r.Position, &r.ExpiryPaused)
	if err != nil {
		return r, fmt.Errorf("look for a restore: %w", err)
	}
	if at != nil {
		r.At = at.UTC()
	}
	return r, nil
}

// Note implements [recovery.Restores].
func (s Store) Note(ctx context.Context) (recovery.Restore, error) {
	if _, err := s.Pool.Exec(ctx, record+" WHERE "+moved); err != nil {
		return recovery.Restore{}, fmt.Errorf("note a restore: %w", err)
	}
	return s.Latest(ctx)
}

// ResumeExpiry implements [recovery.Restores].
func (s Store) ResumeExpiry(ctx context.Context) error {
	if _, err := s.Note(ctx); err != nil { // Or it would be noticed afterwards, and pause again.
		return err
	}
	if _, err := s.Pool.Exec(ctx, "UPDATE orderlog.recovery SET expiry_paused = false"); err != nil {
		return fmt.Errorf("resume expiry: %w", err)
	}
	return s.Queue.Wake(ctx, policy.ExpiryHandler)
}

// OpenExpiries implements [recovery.Restores]. A placing is either beyond the
// reaction's checkpoint or has a delivery, and one statement sees both at once.
func (s Store) OpenExpiries(ctx context.Context, after int64, limit int) ([]eventlog.Record, error) {
	rows, _ := s.Pool.Query(ctx, `
		SELECT position, e.order_id, e.occurred_at FROM (
			(SELECT position FROM orderlog.deliveries WHERE handler = $1 AND state <> 'done' AND position > $2 ORDER BY position LIMIT $3)
			UNION
			(SELECT position FROM orderlog.events
			 WHERE position > greatest($2, (SELECT position FROM orderlog.reactions WHERE name = $1))
			   AND version = 1 AND strpos(data::text, '"pay_by":') > 0 AND metadata->>'origin' IS NULL ORDER BY position LIMIT $3)
		) AS open JOIN orderlog.events AS e USING (position) ORDER BY position LIMIT $3`, policy.ExpiryHandler, after, limit)
	records, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (r eventlog.Record, err error) {
		err = row.Scan(&r.Position, &r.OrderID, &r.OccurredAt)
		return r, err
	})
	if err != nil {
		return nil, fmt.Errorf("list the orders that may expire: %w", err)
	}
	return records, nil
}

// Mark stores that a database has just been restored, and reports whether its schema
// could take that. An older one is not migrated, since the restore may be undoing an
// upgrade. It gets a comment, which the migration reads.
func Mark(ctx context.Context, pool *pgxpool.Pool) (stored bool, err error) {
	if err = pool.QueryRow(ctx, "SELECT to_regclass('orderlog.recovery') IS NOT NULL").Scan(&stored); err == nil {
		statement := "COMMENT ON SCHEMA orderlog IS 'restored'"
		if stored {
			statement = record
		}
		_, err = pool.Exec(ctx, statement)
	}
	if err != nil {
		return false, fmt.Errorf("note the restore: %w", err)
	}
	return stored, nil
}

// Contents says what a log holds.
type Contents struct {
	Events int64 `json:"events"`
	// LastRecordedAt is nil for an empty log.
	LastRecordedAt *time.Time `json:"last_recorded_at"`
}

// ContentsUpTo returns what a log of any release holds, up to a position.
func ContentsUpTo(ctx context.Context, pool *pgxpool.Pool, position int64) (c Contents, err error) {
	err = pool.QueryRow(ctx, `SELECT last, (SELECT recorded_at FROM orderlog.events WHERE position = last)
		FROM least(orderlog.head(), $1::bigint) AS last`, position).Scan(&c.Events, &c.LastRecordedAt)
	if err != nil {
		return c, fmt.Errorf("read the end of the log: %w", err)
	}
	if c.LastRecordedAt != nil {
		*c.LastRecordedAt = c.LastRecordedAt.UTC()
	}
	return c, nil
}
