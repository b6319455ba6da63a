package payment

import (
	"context"
	"errors"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
)

const noticeActor order.Actor = "system:notices"

// A noticeKeeper is a [Notices] that can end a notice along with its cause.
type noticeKeeper interface {
	// Keep raises an order's standing notices, and dismisses those that it was given
	// before and is not now. One that ended so may be raised again. One that a person
	// dismissed may not, for as long as it stands.
	Keep(ctx context.Context, orderID string, standing []Notice) error
}

// NotifyStaff returns the reaction that keeps each order's standing notices true.
// Gateways lists the providers that are switched on and can be looked up.
func NotifyStaff(orders *command.Orders, notices Notices, gateways ...order.Provider) reaction.Reaction {
	return reaction.Reaction{
		Name:      "payment-notices",
		Merged:    true,
		FromStart: true,
		Wants:     mayNeedNotice,
		Handle: func(ctx context.Context, record eventlog.Record) error {
			if err := keepNotices(ctx, orders, notices, record.OrderID, gateways); err != nil {
				return err
			}
			return reaction.ErrNothingToDo // No outside call was made.
		},
	}
}

// mayNeedNotice allows for the events of release 1.0.0, which are never marked. Their
// overpayments may now be held back, and their outside refunds put an order on hold.
func mayNeedNotice(record eventlog.Record) bool {
	requested, _ := record.Event.(order.RefundRequested)
	return record.Metadata.InQuestion || requested.Cause == order.CauseOverpayment || requested.Cause == order.CauseOutside
}

// keepNotices reads the order again after writing. Otherwise, of two workers, the one
// that read the older order could write last, and leave its notices for good.
func keepNotices(ctx context.Context, orders *command.Orders, notices Notices, orderID string, gateways []order.Provider) error {
	keeper, keeps := notices.(noticeKeeper)
	for written, rounds := 0, 0; rounds < maxStatements; rounds++ {
		o, _, err := orders.Get(ctx, noticeActor, orderID)
		if err != nil || o.Version == written {
			return err
		}
		standing := standingNotices(o, gateways)
		if written = o.Version; keeps {
			err = keeper.Keep(ctx, orderID, standing)
		} else {
			err = raiseAll(ctx, notices, standing)
		}
		if err := errors.Join(err, withdrawParcelNotice(ctx, notices, o)); err != nil {
			return err
		}
	}
	return keepsChanging(orderID)
}

func raiseAll(ctx context.Context, notices Notices, all []Notice) error {
	for _, notice := range all {
		if err := notices.Raise(ctx, notice); err != nil {
			return err
		}
	}
	return nil
}
