// Package policy holds what the service does beyond single commands, in one short
// file for each: expire orders, sync shipping, send mail, and erase people.
package policy

import (
	"context"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
)

const (
	// ExpiryHandler names the reaction of [ExpireOrders].
	ExpiryHandler             = "expiry"
	expiryActor   order.Actor = "system:expiry"
)

// ExpireOrders returns the reaction that cancels orders which are not paid in
// time. The wait is a stored job, so it outlives restarts and runs on any node.
func ExpireOrders(orders *command.Orders) reaction.Reaction {
	return reaction.Reaction{
		Name:      ExpiryHandler,
		FromStart: true,
		Wants:     func(record eventlog.Record) bool { return !payBy(record).IsZero() },
		NotBefore: payBy,
		Handle: func(ctx context.Context, record eventlog.Record) error {
			if wait := time.Until(payBy(record)); wait > 0 {
				return reaction.Later(wait) // This node's clock is behind the database's.
			}
			// A payment may race with this. If it is stored first, Expire is decided on
			// the paid order and does nothing. If it comes second, it is refunded.
			_, err := orders.Execute(ctx, command.Request{
				OrderID: record.OrderID, Command: order.Expire{}, Metadata: eventlog.CausedBy(record, expiryActor),
			})
			if err != nil {
				return err
			}
			return reaction.ErrNothingToDo // No outside call was made; the history tells the rest.
		},
	}
}

func payBy(record eventlog.Record) time.Time {
	placed, _ := record.Event.(order.Placed)
	return placed.PayBy
}
