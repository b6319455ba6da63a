package eventstore

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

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
const ofOrders = `
	WHERE position = ANY (ARRAY(
		SELECT e.position FROM unnest($1::text[]) AS wanted (id),
		LATERAL (SELECT position FROM orderlog.events WHERE order_id = wanted.id OFFSET 0) AS e
		WHERE e.position <= $2))
	ORDER BY order_id, version`

// sortOut returns the recent histories that end as the log's do, and the ids of the other orders.
func (s *Store) sortOut(ctx context.Context, orderIDs []string) (current []eventlog.History, missing []string, err error) {
	var heldIDs []string
	for _, id := range orderIDs {
		if history := s.recent.get(id); history != nil {
			current, heldIDs = append(current, history), append(heldIDs, id)
		} else {
			missing = append(missing, id)
		}
	}
	if len(current) == 0 {
		return nil, missing, nil
	}
	var lastIDs []pgtype.UUID
	err = pgtimeout.Query(ctx, s.db.Queries, func(rows pgx.Rows) (err error) {
		lastIDs, err = pgx.CollectRows(rows, pgx.RowTo[pgtype.UUID])
		return err
	}, `SELECT (SELECT id FROM orderlog.events WHERE order_id = wanted.id ORDER BY version DESC LIMIT 1)
		FROM unnest($1::text[]) WITH ORDINALITY AS wanted (id, n) ORDER BY n`, heldIDs)
	if err != nil {
		return nil, nil, fmt.Errorf("read events: %w", err)
	}
	confirmed := current[:0]
	for i, history := range current {
		if history[len(history)-1].ID == lastIDs[i].Bytes {
			confirmed = append(confirmed, history)
		} else {
			missing = append(missing, heldIDs[i])
		}
	}
	return confirmed, missing, nil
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
