package eventstore

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application/eventlog"
)

// Load implements [eventlog.Store]. It always asks the database, but shares the
// query with other loads, and asks only for what this process lacks.
func (s *Store) Load(ctx context.Context, orderID string) (eventlog.History, error) {
	if !utf8.ValidString(orderID) || strings.ContainsRune(orderID, 0) {
		return nil, nil // PostgreSQL holds no such text, and would refuse the other loads with it.
	}
	history, fits, err := s.loadAfter(ctx, orderID, s.recent.get(orderID))
	if err == nil && !fits {
		s.recent.forget(orderID)
		history, _, err = s.loadAfter(ctx, orderID, memory{})
	}
	if err != nil {
		return nil, err
	}
	s.recent.read(history)
	return slices.Clone(history), nil
}

// loadAfter completes the known start of a history. That does not fit if the
// log no longer holds it, or if its personal data has been erased.
func (s *Store) loadAfter(ctx context.Context, orderID string, held memory) (history eventlog.History, fits bool, err error) {
	known, unconfirmed := held.history, held.unconfirmed()
	rows, err := s.loads.Do(ctx, stretch{orderID: orderID, from: int32(held.anchor), known: int32(len(known))})
	if err != nil {
		return nil, false, fmt.Errorf("read events: %w", err)
	}
	for i := range unconfirmed {
		if i == len(rows) || stampOf(&rows[i].record) != stampOf(&unconfirmed[i]) {
			return nil, false, nil
		}
	}
	rows = rows[len(unconfirmed):]
	history = slices.Grow(slices.Clip(known), len(rows))
	for i := range rows {
		record, err := s.codec.decodeRow(&rows[i])
		if err != nil {
			return nil, false, err
		}
		history = append(history, record)
	}
	return history, !erases(history[len(known):]), nil
}

// A stretch is an order's events from a version on.
type stretch struct {
	orderID     string
	from, known int32
}

// selectStretches leaves out the JSON of the versions that the caller knows.
const selectStretches = `
	SELECT n, e.* FROM unnest($1::text[], $2::int[], $3::int[]) WITH ORDINALITY AS wanted (id, start, known, n), LATERAL (
		SELECT position, id, order_id, version, type, schema_version, occurred_at, recorded_at,
			CASE WHEN version > known THEN metadata END, CASE WHEN version > known THEN data END,
			CASE WHEN version > known THEN personal END
		FROM orderlog.events WHERE order_id = wanted.id AND version >= start ORDER BY version) AS e`

func (s *Store) fetchStretches(ctx context.Context, wanted []stretch, found [][]row) error {
	orderIDs, from, known := make([]string, len(wanted)), make([]int32, len(wanted)), make([]int32, len(wanted))
	for i, w := range wanted {
		orderIDs[i], from[i], known[i] = w.orderID, w.from, w.known
	}
	return s.fetch(ctx, found, selectStretches, orderIDs, from, known)
}

// fetch sorts a query's rows by their first column, which counts its callers from 1. Each
// caller decodes its own, so one order's size or damage is no other's concern.
func (s *Store) fetch(ctx context.Context, found [][]row, query string, args ...any) error {
	var caller int64
	var r row
	rows, _ := s.db.Queries.Query(ctx, query, args...)
	_, err := pgx.ForEachRow(rows, append([]any{&caller}, r.targets()...), func() error {
		found[caller-1] = append(found[caller-1], r.clone())
		return nil
	})
	return err
}
