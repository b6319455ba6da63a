package eventstore

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/internal/pgtimeout"
)

// Histories passes yield the history of each of the given orders, up to a
// position, in the order of their ids. It stops at yield's first error.
func (s *Store) Histories(ctx context.Context, orderIDs []string, upTo int64, yield func(eventlog.History) error) error {
	current, missing, err := s.sortOut(ctx, slices.Compact(slices.Sorted(slices.Values(orderIDs))))
	if err != nil {
		return err
	}
	yieldFirst := func() error {
		history := slices.DeleteFunc(slices.Clone(current[0]), func(r eventlog.Record) bool { return r.Position > upTo })
		if current = current[1:]; len(history) == 0 {
			return nil
		}
		return yield(history)
	}
	if len(missing) > 0 {
		err = s.histories(ctx, func(history eventlog.History) error {
			for len(current) > 0 && current[0][0].OrderID < history[0].OrderID {
				if err := yieldFirst(); err != nil {
					return err
				}
			}
			s.recent.read(slices.Clone(history))
			return yield(history)
		}, ofOrders, missing, upTo)
	}
	for err == nil && len(current) > 0 {
		err = yieldFirst()
	}
	return err
}

// ofOrders has a lateral subquery, which keeps even a cached plan on the orders' index.
// Sorting by an expression keeps a plan for a small log from reading all of that index.
const ofOrders = `
	WHERE position = ANY (ARRAY(
		SELECT e.position FROM unnest($1::text[]) AS wanted (id),
		LATERAL (SELECT position FROM orderlog.events WHERE order_id = wanted.id OFFSET 0) AS e
		WHERE e.position <= $2))
	ORDER BY order_id || '', version`

const selectStamps = `
	SELECT n, e.* FROM unnest($1::text[], $2::int[]) WITH ORDINALITY AS wanted (id, start, n), LATERAL (
		SELECT id, recorded_at FROM orderlog.events WHERE order_id = wanted.id AND version >= start ORDER BY version) AS e`

// sortOut returns the recent histories that are the log's, and the ids of the other orders.
func (s *Store) sortOut(ctx context.Context, orderIDs []string) (current []eventlog.History, missing []string, err error) {
	var (
		held    []memory
		heldIDs []string
		anchors []int32
	)
	for _, id := range orderIDs {
		if m := s.recent.get(id); m.history != nil {
			held, heldIDs, anchors = append(held, m), append(heldIDs, id), append(anchors, int32(m.anchor))
		} else {
			missing = append(missing, id)
		}
	}
	if len(held) == 0 {
		return nil, missing, nil
	}
	stamps := make([][]stamp, len(held))
	err = pgtimeout.Query(ctx, s.db.Queries, func(rows pgx.Rows) error {
		var n int64
		var r eventlog.Record
		_, err := pgx.ForEachRow(rows, []any{&n, (*[16]byte)(&r.ID), &r.RecordedAt}, func() error {
			stamps[n-1] = append(stamps[n-1], stampOf(&r))
			return nil
		})
		return err
	}, selectStamps, heldIDs, anchors)
	if err != nil {
		return nil, nil, fmt.Errorf("read events: %w", err)
	}
	for i, m := range held {
		if slices.EqualFunc(m.unconfirmed(), stamps[i], func(r eventlog.Record, found stamp) bool { return stampOf(&r) == found }) {
			current = append(current, m.history)
		} else {
			missing = append(missing, heldIDs[i])
		}
	}
	return current, missing, nil
}

// AllHistories is like Histories, for every order. It is one streaming query,
// so it holds one order at a time however long the log is.
func (s *Store) AllHistories(ctx context.Context, upTo int64, yield func(eventlog.History) error) error {
	// "+ 0" keeps the planner from reading by position and sorting the whole log.
	return s.histories(ctx, yield, "WHERE position + 0 <= $1 ORDER BY order_id, version", upTo)
}

// histories is free of the server's time limits, since its query lasts for as long as yield takes.
func (s *Store) histories(ctx context.Context, yield func(eventlog.History) error, query string, args ...any) error {
	// Cancelling spares a failed read from draining the rest of its rows.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	var history eventlog.History
	var failure error
	gather := func(record eventlog.Record) bool {
		if len(history) > 0 && record.OrderID != history[0].OrderID {
			failure, history = yield(history), nil
		}
		if history = append(history, record); failure == nil && record.Version != len(history) {
			failure = fmt.Errorf("event at position %d: order %s lacks version %d", record.Position, record.OrderID, len(history))
		}
		if failure != nil {
			cancel()
		}
		return failure == nil
	}
	err := pgtimeout.Query(ctx, s.db.Queries, func(rows pgx.Rows) error { return s.scanEach(rows, gather) }, selectEvents+query, args...)
	switch {
	case failure != nil:
		return failure
	case err != nil || len(history) == 0:
		return err
	}
	return yield(history)
}
