package pollstore

import (
	"context"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/internal/warehouse"
)

// Settle waits for the commit in flight, and returns the time by the log's clock. An
// append stamps its events under the lock that it holds until it commits, so every
// event that was recorded before that time can then be read.
func (s Store) Settle(ctx context.Context) (now time.Time, err error) {
	if err := s.Pool.QueryRow(ctx, "SELECT now() FROM pg_advisory_xact_lock_shared(7400, 1)").Scan(&now); err != nil {
		return now, fmt.Errorf("wait for the commit in flight: %w", err)
	}
	return now.UTC(), nil
}

// Changed returns the orders that changed at a time. Its cost follows the events of
// that time, and not the length of the log.
func (s Store) Changed(ctx context.Context, c warehouse.Changes) (changed warehouse.Changed, err error) {
	err = s.Pool.QueryRow(ctx, `
		WITH changed AS (
			SELECT order_id, min(position) AS first FROM (
				SELECT * FROM orderlog.recorded_between($1, $2)
				UNION ALL
				SELECT * FROM orderlog.recorded_between($3, $4) WHERE version = 1
			) AS picked GROUP BY order_id)
		SELECT ARRAY(SELECT order_id FROM changed ORDER BY first OFFSET $5 LIMIT $6), (SELECT count(*) FROM changed)`,
		c.Changed.From, c.Changed.To, c.Placed.From, c.Placed.To, c.Skip, c.Limit).Scan(&changed.OrderIDs, &changed.Total)
	if err != nil {
		return changed, fmt.Errorf("find the orders that changed: %w", err)
	}
	return changed, nil
}
