package jobqueue

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
)

const batchSize = 1000

// lazyCommit spares the transaction a flush to disk. If PostgreSQL crashes, the
// deliveries and the checkpoint are lost together, and made again from the log.
var lazyCommit = pgx.TxOptions{BeginQuery: "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL synchronous_commit = off"}

// moveCheckpoint finds no row if another node has moved the checkpoint or is
// moving it, or if the server has changed since the events were read.
const moveCheckpoint = `
	UPDATE orderlog.reactions SET position = $3 WHERE name = (
		SELECT name FROM orderlog.reactions
		WHERE name = $1 AND position = $2 AND pg_postmaster_start_time() = $4 FOR UPDATE SKIP LOCKED)
	RETURNING event_types`

// enqueueBatch turns the events after a reaction's checkpoint into deliveries,
// and moves the checkpoint in the same transaction. That transaction waits for
// neither a lock nor a second connection, so no number of reactions can leave a
// pooler with no connection to give.
func (q *Queue) enqueueBatch(ctx context.Context, reaction *registration) (position int64, err error) {
	var started time.Time
	err = q.db.Workers.QueryRow(ctx, "SELECT position, pg_postmaster_start_time() FROM orderlog.reactions WHERE name = $1", reaction.Name).
		Scan(&position, &started)
	if reaction.subscriber && errors.Is(err, pgx.ErrNoRows) {
		return q.tail.Head(), nil // It is not subscribed at present.
	}
	if err != nil {
		return 0, fmt.Errorf("read the checkpoint: %w", err)
	}
	q.tail.ServedSince(started)
	records, err := q.tail.Read(ctx, position, batchSize)
	if err != nil || len(records) == 0 {
		return position, err
	}

	reached := eventlog.History(records).Position()
	err = pgx.BeginTxFunc(ctx, q.db.Workers, lazyCommit, func(tx pgx.Tx) error {
		var types []string
		err := tx.QueryRow(ctx, moveCheckpoint, reaction.Name, position, reached, started).Scan(&types)
		if errors.Is(err, pgx.ErrNoRows) {
			return nil
		}
		if err != nil {
			return err
		}
		position = reached
		return q.enqueue(ctx, tx, reaction.Reaction, reaction.wanted(ofTypes(records, types)))
	})
	if err != nil {
		return 0, fmt.Errorf("enqueue deliveries: %w", err)
	}
	return position, nil
}

func (r *registration) wants(record eventlog.Record) bool {
	return record.Metadata.Origin != eventlog.OriginImport && r.Wants(record)
}

func (r *registration) wanted(records []eventlog.Record) []eventlog.Record {
	var picked []eventlog.Record
	seen := make(map[string]bool)
	for _, record := range records {
		if !seen[record.OrderID] && r.wants(record) {
			picked, seen[record.OrderID] = append(picked, record), r.Merged
		}
	}
	return picked
}

// insertDeliveries returns the deliveries that need a job. An event that joins
// an open merged delivery needs none. One that joins a dead letter revives it,
// since the order's new state may be accepted where the old one was not.
const insertDeliveries = `
	WITH upserted AS (
		INSERT INTO orderlog.deliveries AS d (handler, merged, order_id, position, next_try_at)
		SELECT $1, $2, * FROM unnest($3::text[], $4::bigint[], $5::timestamptz[])
		ON CONFLICT (handler, order_id) WHERE merged AND state <> 'done' DO UPDATE SET
			position = least(d.position, excluded.position),
			state    = CASE d.state WHEN 'dead' THEN 'pending' ELSE d.state END,
			round    = CASE d.state WHEN 'dead' THEN d.round + 1 ELSE d.round END,
			failures = CASE d.state WHEN 'dead' THEN 0 ELSE d.failures END,
			joined   = CASE d.state WHEN 'dead' THEN 0 ELSE d.joined + 1 END
		RETURNING *
	)
	SELECT id, round, handler, next_try_at FROM upserted WHERE joined = 0`

func (q *Queue) enqueue(ctx context.Context, tx pgx.Tx, reaction reaction.Reaction, records []eventlog.Record) error {
	if len(records) == 0 {
		return nil
	}
	orderIDs, positions, due := make([]string, len(records)), make([]int64, len(records)), make([]*time.Time, len(records))
	for i, record := range records {
		orderIDs[i], positions[i] = record.OrderID, record.Position
		if reaction.NotBefore != nil {
			due[i] = new(reaction.NotBefore(record))
		}
	}
	rows, _ := tx.Query(ctx, insertDeliveries, reaction.Name, reaction.Merged, orderIDs, positions, due)
	jobs, err := collectJobs(rows)
	if err != nil {
		return err
	}
	return q.insertJobs(ctx, tx, jobs)
}
