package csvfile

import (
	"context"
	"math"

	"github.com/orderlog/orderlog/application"
)

// Histories loads many orders in one query, as the event store does.
type Histories interface {
	// Histories passes yield the history of each of the orders that exists, up to a position.
	Histories(ctx context.Context, orderIDs []string, upTo int64, yield func(application.History) error) error
}

func loadMany(ctx context.Context, from Histories, ids []string) (map[string]application.History, error) {
	histories := map[string]application.History{}
	err := from.Histories(ctx, ids, math.MaxInt64, func(history application.History) error {
		histories[history[0].OrderID] = history
		return nil
	})
	return histories, err
}
