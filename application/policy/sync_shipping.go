package policy

import (
	"cmp"
	"context"
	"slices"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
)

// A ShippingService is told what is to ship, and where.
type ShippingService interface {
	// Sync sends the order as it stands. The key is the same for the same version.
	Sync(ctx context.Context, key string, o order.Order) error
}

// A sequencedService is a [ShippingService] that passes on a number which, unlike
// the order's version, also rises across a restore.
type sequencedService interface {
	SyncInSequence(ctx context.Context, key string, sequence int64, o order.Order) error
}

// sequenceOf is when the last event was recorded, in microseconds. Each event adds at
// least one, since several share a commit and a clock can be set back.
func sequenceOf(history eventlog.History) (sequence int64) {
	for _, record := range history {
		sequence = max(sequence+1, record.RecordedAt.UnixMicro())
	}
	return sequence
}

// SyncShipping returns the reaction that keeps a shipping service up to date.
// Deliveries are not ordered, so it sends the order's current state and never
// the event: with one call in flight per order, the version cannot go back.
func SyncShipping(orders *command.Orders, service ShippingService) reaction.Reaction {
	return reaction.Reaction{
		Name:   "shipping",
		Merged: true,
		Wants:  mayConcernShipping,
		Handle: func(ctx context.Context, record eventlog.Record) error {
			o, history, err := orders.Get(ctx, "system:shipping", record.OrderID)
			if err != nil {
				return err
			}
			if o.Shipping == nil {
				return reaction.ErrNothingToDo
			}
			changed, err := shippingChangedSince(history, record.Version)
			if err != nil {
				return err
			}
			if !changed {
				return reaction.ErrNothingToDo
			}
			key := history[len(history)-1].ID.String()
			if sequenced, ok := service.(sequencedService); ok {
				return sequenced.SyncInSequence(ctx, key, sequenceOf(history), o)
			}
			return service.Sync(ctx, key, o)
		},
	}
}

// mayConcernShipping spares most events a delivery. It sees no order, so it lets
// through whatever might matter, and shippingChangedSince decides.
func mayConcernShipping(record eventlog.Record) bool {
	if record.Metadata.InQuestion {
		return true // Even a refund's outcome may then move the balance.
	}
	switch e := record.Event.(type) {
	case order.Placed:
		return e.Shipping != nil && slices.ContainsFunc(e.Lines, func(line order.PricedLine) bool { return !line.Digital })
	case order.RefundRequested:
		return e.Cause == order.CauseOutside // It may undo the payment.
	case order.PaymentReceived, order.ShippingInfoChanged, order.LinesCanceled, order.Canceled, order.LinesReinstated,
		order.PaymentVoided, order.PaymentDoubted, order.PaymentConfirmed, order.DisputeRecorded, order.BalanceWrittenOff,
		order.CreditWithdrawn, order.RefundWithdrawn, order.RefundPaidTwice, order.HoldPlaced, order.HoldsReleased,
		order.LinesAdded, order.ShipmentReopened:
		return true
	case order.LinesReturned:
		return true // It may clear the balance that the other units wait for.
	case order.ShippingStarted:
		return !e.Digital // Staff may have shipped it themselves, and the warehouse must not send it again.
	case order.DeliveryStarted, order.DeliveryCompleted, order.DeliveryFailed, order.TrackingCorrected, order.CreditGranted,
		order.RefundCompleted, order.RefundFailed, order.RefundRetried, order.RefundApproved, order.PersonalDataErased,
		order.ReturnRequested, order.ReturnApproved, order.ReturnRefused, order.ReturnWithdrawn, order.CustomerChanged, order.NoteAdded:
		// These leave what is to ship as it was.
	}
	return false
}

// shippingChangedSince reports whether any command, from a version on, changed what
// the service is told. Comparing only the two ends would lose this race:
//
//  1. The address changes from A to B. The service takes B, but its answer is lost.
//  2. The address changes back to A, and that event joins the open delivery.
//  3. The retry finds A at both ends and sends nothing, so the parcel goes to B.
func shippingChangedSince(history eventlog.History, version int) (bool, error) {
	start, _ := decisionAround(history, version-1)
	before, err := history[:start].Replay()
	if err != nil {
		return false, err
	}
	for start < len(history) {
		_, end := decisionAround(history, start)
		after, err := history[start:end].ReplayOnto(before)
		if err != nil {
			return false, err
		}
		if !SameForShipping(before, after) {
			return true, nil
		}
		before, start = after, end
	}
	return false, nil
}

// SameForShipping compares what a [ShippingService] is told: the units to send and, while there
// are any, the address, the holds, whether to ship, and the status unless a download moved it.
func SameForShipping(a, b order.Order) bool {
	toSend := a.UnitsOf(order.Line.ToSend)
	if same := slices.Equal(toSend, b.UnitsOf(order.Line.ToSend)); !same || toSend == nil {
		return same
	}
	var none order.Shipping
	downloadsChanged := !slices.Equal(a.UnitsOf(order.Line.Open), b.UnitsOf(order.Line.Open))
	return (a.Status() == b.Status() || downloadsChanged) && *cmp.Or(a.Shipping, &none) == *cmp.Or(b.Shipping, &none) &&
		slices.Equal(a.Holds(), b.Holds()) && a.ReadyToShip() == b.ReadyToShip()
}
