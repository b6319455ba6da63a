package application

import (
	"context"
	"time"

	"github.com/orderlog/orderlog/domain/order"
)

// ExpireOrders returns the reaction that cancels orders which are not paid in
// time. The wait is a stored job, so it outlives restarts and runs on any node.
func ExpireOrders(orders *Orders) Reaction {
	return Reaction{
		Name:      "expiry",
		FromStart: true,
		Wants:     func(record Record) bool { return !payBy(record).IsZero() },
		NotBefore: payBy,
		Handle: func(ctx context.Context, record Record) error {
			if wait := time.Until(payBy(record)); wait > 0 {
				return Later(wait) // This node's clock is behind the database's.
			}
			_, err := orders.Execute(ctx, Request{
				OrderID: record.OrderID, Command: order.Expire{}, Metadata: caused(record, "system:expiry"),
			})
			if err != nil {
				return err
			}
			return ErrNothingToDo // No outside call was made; the history tells the rest.
		},
	}
}

func payBy(record Record) time.Time {
	placed, _ := record.Event.(order.Placed)
	return placed.PayBy
}
