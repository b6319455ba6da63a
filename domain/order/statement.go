package order

import (
	"slices"

	"github.com/orderlog/orderlog/domain/money"
)

// A Statement is a provider's own list of one payment's refunds. As a command it
// brings the order into line with that list, so it does not matter which of the
// provider's messages came first, came twice or never came.
//
// It must be newer than the order that it is decided on. What it cannot record
// it leaves to [Statement.Discrepancies].
type Statement struct {
	Provider         Provider
	PaymentReference string
	// Refunds are oldest first.
	Refunds []StatedRefund
}

// A StatedRefund is a refund as its provider sees it.
type StatedRefund struct {
	Reference string
	// RefundID and Attempt are set where Orderlog asked for the refund.
	RefundID string
	Attempt  int
	Amount   money.Amount
	Currency money.Currency
	Status   RefundStatus
	// Reason says why it failed.
	Reason string
}

// live reports whether the money has moved, or is on its way.
func (stated StatedRefund) live() bool { return stated.Status != RefundStatusFailed }

func (stated StatedRefund) isFor(refund Refund) bool {
	return stated.RefundID == refund.ID || refund.Reference != "" && stated.Reference == refund.Reference
}

// Pays reports whether the provider has paid a refund, or may be about to. While
// it does, the refund must not be sent, whichever attempt it has reached.
func (s Statement) Pays(o Order, refund Refund) bool {
	return slices.ContainsFunc(s.Refunds, func(stated StatedRefund) bool {
		_, known := stated.on(o)
		maySettle := !known && stated.Status == RefundStatusPending && stated.Amount.Equal(refund.Amount)
		return maySettle || stated.live() && stated.isFor(refund)
	})
}

// Awaits reports whether the provider has yet to say how a refund ends.
func (s Statement) Awaits(refund Refund) bool {
	return slices.ContainsFunc(s.Refunds, func(stated StatedRefund) bool {
		return stated.Status == RefundStatusPending && stated.isFor(refund)
	})
}

func (s Statement) decide(o Order, occasion Occasion) ([]Event, error) {
	var all []Event
	for _, stated := range s.Refunds {
		// A refusal is one refund that does not fit, and must not hold up the others.
		events, _ := s.record(o, stated, occasion)
		if len(events) == 0 {
			continue
		}
		var err error
		if o, err = Evolve(o, events...); err != nil {
			return nil, err
		}
		all = append(all, events...)
	}
	return all, nil
}

func (s Statement) record(o Order, stated StatedRefund, occasion Occasion) ([]Event, error) {
	refund, known := stated.on(o)
	outcome := RecordRefundOutcome{RefundID: refund.ID, Status: stated.Status, Reference: stated.Reference, Reason: stated.Reason}
	switch {
	case !known:
		return s.recordOutside(o, stated, occasion)
	case stated.Status == RefundStatusSucceeded:
		outcome.Attempt = refund.Attempt // An earlier attempt's money pays this one too.
		return outcome.decide(o, occasion)
	case stated.Status == RefundStatusFailed && s.fails(refund, stated):
		return outcome.decide(o, occasion)
	}
	return nil, nil
}

// fails reports whether a failure is of the money that the refund relies on: not
// that of an earlier attempt, nor one that a person has since made good.
func (s Statement) fails(refund Refund, failed StatedRefund) bool {
	return failed.Reference == refund.Reference ||
		refund.Status == RefundStatusPending && failed.Attempt == refund.Attempt && !s.hasLive(refund)
}

func (s Statement) recordOutside(o Order, stated StatedRefund, occasion Occasion) ([]Event, error) {
	if _, same := s.settledByHand(o, stated); same || !stated.live() {
		return nil, nil
	}
	if stated.Currency != o.Currency {
		return nil, Invalid(Fault{"/currency", "must be the order's"})
	}
	outside := RecordOutsideRefund{
		Provider: s.Provider, PaymentReference: s.PaymentReference, Reference: stated.Reference,
		Amount: money.Text(stated.Amount.String()), pending: stated.Status == RefundStatusPending,
	}
	for _, refund := range o.Refunds {
		if s.hasLive(refund) {
			outside.sent = append(outside.sent, refund.ID)
		}
	}
	return outside.decide(o, occasion)
}

func (s Statement) hasLive(refund Refund) bool {
	return slices.ContainsFunc(s.Refunds, func(stated StatedRefund) bool { return stated.live() && stated.isFor(refund) })
}

// on returns the order's refund that this one is an attempt at.
func (stated StatedRefund) on(o Order) (Refund, bool) {
	if i := slices.IndexFunc(o.Refunds, stated.isFor); i >= 0 {
		return o.Refunds[i], true
	}
	return Refund{}, false
}
