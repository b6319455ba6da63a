// Package trackerstore keeps which tracker follows which parcel.
package trackerstore

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/internal/tracking"
)

const (
	columns = "order_id, shipment_id, version, tracker_id, link"
	// erasureLock is shared by those who save, and taken alone by an erasure. Without it:
	//
	//  1. A save finds the order not erased, and inserts its row.
	//  2. The erasure commits, and its delete does not see that row.
	//  3. The save commits, and the row stays.
	erasureLock = "7409, 0"
)

// A Store implements [tracking.Store].
type Store struct {
	Pool *pgxpool.Pool
}

// Save implements [tracking.Store].
func (s Store) Save(ctx context.Context, r tracking.Registration, interval, limit time.Duration) error {
	var batch pgx.Batch
	batch.Queue("SELECT pg_advisory_xact_lock_shared(" + erasureLock + ")")
	batch.Queue(`
		INSERT INTO orderlog.trackers AS t (`+columns+`, next_poll_at, poll_until)
		SELECT $1::text, $2, $3, $4, $5, now() + $6::interval, now() + $7::interval
		WHERE NOT EXISTS (SELECT FROM orderlog.events WHERE order_id = $1 AND type = 'PersonalDataErased')
		ON CONFLICT (order_id, shipment_id) DO UPDATE SET version = excluded.version, tracker_id = excluded.tracker_id,
			link = excluded.link, settled = false, next_poll_at = excluded.next_poll_at, poll_until = excluded.poll_until
		WHERE t.version <= excluded.version`,
		r.OrderID, r.ShipmentID, r.Version, r.TrackerID, r.Link, interval, limit)
	if err := s.Pool.SendBatch(ctx, &batch).Close(); err != nil {
		return fmt.Errorf("save a parcel's tracker: %w", err)
	}
	return nil
}

// Forget deletes the trackers of orders that have been erased.
func (s Store) Forget(ctx context.Context, orderIDs []string) error {
	var batch pgx.Batch
	batch.Queue("SELECT pg_advisory_xact_lock(" + erasureLock + ")")
	batch.Queue("DELETE FROM orderlog.trackers WHERE order_id = ANY ($1)", orderIDs)
	if err := s.Pool.SendBatch(ctx, &batch).Close(); err != nil {
		return fmt.Errorf("delete the parcels' trackers: %w", err)
	}
	return nil
}

// OfOrder implements [tracking.Store].
func (s Store) OfOrder(ctx context.Context, orderID string) ([]tracking.Registration, error) {
	return s.query(ctx, "SELECT "+columns+" FROM orderlog.trackers WHERE order_id = $1", orderID)
}

// OfTracker implements [tracking.Store].
func (s Store) OfTracker(ctx context.Context, trackerID string) ([]tracking.Registration, error) {
	return s.query(ctx, "SELECT "+columns+" FROM orderlog.trackers WHERE tracker_id = $1 AND NOT settled", trackerID)
}

// ClaimDue implements [tracking.Store].
func (s Store) ClaimDue(ctx context.Context, putOff time.Duration) (tracking.Registration, bool, error) {
	due, err := s.query(ctx, `
		UPDATE orderlog.trackers SET next_poll_at = now() + $1::interval WHERE (order_id, shipment_id) = (
			SELECT order_id, shipment_id FROM orderlog.trackers
			WHERE NOT settled AND next_poll_at <= poll_until AND next_poll_at <= now()
			ORDER BY next_poll_at LIMIT 1 FOR UPDATE SKIP LOCKED)
		RETURNING `+columns, putOff)
	if len(due) == 0 {
		return tracking.Registration{}, false, err
	}
	return due[0], true, nil
}

// Postpone implements [tracking.Store].
func (s Store) Postpone(ctx context.Context, r tracking.Registration, interval time.Duration) error {
	return s.update(ctx, r, "next_poll_at = now() + $4::interval", interval)
}

// Settle implements [tracking.Store].
func (s Store) Settle(ctx context.Context, r tracking.Registration) error {
	return s.update(ctx, r, "settled = $4", true)
}

func (s Store) query(ctx context.Context, sql string, argument any) ([]tracking.Registration, error) {
	rows, _ := s.Pool.Query(ctx, sql, argument)
	found, err := pgx.CollectRows(rows, pgx.RowToStructByPos[tracking.Registration])
	if err != nil {
		return nil, fmt.Errorf("read the parcels' trackers: %w", err)
	}
	return found, nil
}

// update leaves alone a later registration of the same parcel.
func (s Store) update(ctx context.Context, r tracking.Registration, set string, value any) error {
	_, err := s.Pool.Exec(ctx, "UPDATE orderlog.trackers SET "+set+" WHERE order_id = $1 AND shipment_id = $2 AND version = $3",
		r.OrderID, r.ShipmentID, r.Version, value)
	if err != nil {
		return fmt.Errorf("update a parcel's tracker: %w", err)
	}
	return nil
}
