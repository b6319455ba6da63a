package order

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/orderlog/orderlog/domain/money"
)

// RefundStatus says whether a refund's money has moved.
type RefundStatus string

// The statuses of a refund. A pending or failed refund is still owed.
const (
	RefundStatusPending   RefundStatus = "pending"
	RefundStatusSucceeded RefundStatus = "succeeded"
	RefundStatusFailed    RefundStatus = "failed"
)

// A Cause says why a refund is owed.
type Cause string

// The causes of a refund.
const (
	CauseCancellation Cause = "cancellation"
	CauseReturn       Cause = "return"
	CauseCredit       Cause = "credit"
	// CauseOverpayment includes a payment that arrives after cancellation.
	CauseOverpayment Cause = "overpayment"
	// CauseOutside is a refund that had already been made somewhere else.
	CauseOutside Cause = "outside"
)

// A Refund is money going back to one payment.
type Refund struct {
	// ID is unique across orders.
	ID               string
	Provider         Provider
	PaymentReference string
	Amount           money.Amount
	Cause            Cause
	Status           RefundStatus
	// Attempt counts from 1, and goes up when a failed refund is retried.
	Attempt int
	// Reference is the provider's name for the refund, once it has given one.
	Reference string

	requestReason, failureReason string
	// The latest reports, which let a repeated one be told from a new one.
	lastSuccess, lastFailure pastReport
}

// Reason says why a failed refund failed, and why any other was requested.
func (r Refund) Reason() string {
	if r.Status == RefundStatusFailed {
		return cmp.Or(r.failureReason, r.requestReason)
	}
	return r.requestReason
}

// Refund returns the order's refund with the given id.
func (o Order) Refund(id string) (Refund, bool) {
	if refund := o.refund(id); refund != nil {
		return *refund, true
	}
	return Refund{}, false
}

// refund looks at the newest refunds first, since events mostly concern those.
func (o Order) refund(id string) *Refund {
	for i := len(o.Refunds) - 1; i >= 0; i-- {
		if o.Refunds[i].ID == id {
			return &o.Refunds[i]
		}
	}
	return nil
}

// RefundRequested says that the shop owes money back to one payment.
type RefundRequested struct {
	RefundID         string         `json:"refund_id"`
	Provider         Provider       `json:"provider"`
	PaymentReference string         `json:"payment_reference"`
	Amount           money.Amount   `json:"amount"`
	Currency         money.Currency `json:"currency"`
	Cause            Cause          `json:"cause"`
	Reason           string         `json:"reason,omitempty"`
	// Reference is set where the provider already has the refund under way.
	Reference string `json:"reference,omitempty"`
}

// Type implements [Event].
func (RefundRequested) Type() string { return "RefundRequested" }

func (e RefundRequested) apply(o *Order) error {
	payment := o.payment(e.Provider, e.PaymentReference)
	if payment == nil {
		return fmt.Errorf("refund %s is for a payment that the order does not have", e.RefundID)
	}
	payment.held = payment.held.Sub(e.Amount)
	o.owed = o.owed.Add(e.Amount)
	if e.Cause == CauseOutside {
		o.advance(e.Amount)
	}
	o.Refunds = append(o.Refunds, Refund{
		ID: e.RefundID, Provider: e.Provider, PaymentReference: e.PaymentReference, Amount: e.Amount,
		Cause: e.Cause, Status: RefundStatusPending, Attempt: 1, Reference: e.Reference, requestReason: e.Reason,
	})
	return nil
}

// refundExcess is the one rule behind the refunds for cancellations, returns,
// overpayments and late payments: after the events, held must not exceed due.
func refundExcess(o Order, events []Event, occasion Occasion) ([]Event, error) {
	var cause Cause
	var reason string
	switch e := events[0].(type) {
	case Canceled:
		cause, reason = CauseCancellation, e.Reason
	case LinesCanceled:
		cause, reason = CauseCancellation, e.Reason
	case LinesReturned:
		cause, reason = CauseReturn, e.Reason
	case PaymentReceived:
		cause = CauseOverpayment
	default:
		return events, nil // Nothing else raises held or lowers due by more than it refunds.
	}
	after, err := Evolve(o, events...)
	if err != nil {
		return nil, err
	}
	return append(events, after.requestRefunds(after.Held().Sub(after.due()), cause, reason, occasion)...), nil
}

// requestRefunds takes an amount from the payments, newest first.
func (o Order) requestRefunds(amount money.Amount, cause Cause, reason string, occasion Occasion) []Event {
	var events []Event
	for _, payment := range slices.Backward(o.Payments) {
		if part := amount.Min(payment.held); part.IsPositive() {
			events = append(events, o.requestRefund(payment, part, cause, reason, occasion))
			amount = amount.Sub(part)
		}
	}
	return events
}

func (o Order) requestRefund(from Payment, amount money.Amount, cause Cause, reason string, occasion Occasion) RefundRequested {
	return RefundRequested{
		RefundID: occasion.NewID(), Provider: from.Provider, PaymentReference: from.Reference,
		Amount: amount, Currency: o.Currency, Cause: cause, Reason: reason,
	}
}
