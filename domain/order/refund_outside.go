package order

import (
	"slices"

	"github.com/orderlog/orderlog/domain/money"
)

// RecordOutsideRefund notes a refund that was made without Orderlog, such as in
// the provider's dashboard, so that the same money is not paid back again.
//
// If a failed refund of the same amount is owed to that payment, a person has
// paid it by other means, and it is settled. Otherwise the money counts as a
// credit. Where too little is held for that, it settles a pending refund of the
// same amount.
type RecordOutsideRefund struct {
	Provider         Provider
	PaymentReference string
	// Reference is the provider's name for the refund. A repeat changes nothing.
	Reference string
	Amount    money.Text
	Reason    string
}

func (outside RecordOutsideRefund) decide(o Order, occasion Occasion) ([]Event, error) {
	var c checker
	c.requiredText("/reference", outside.Reference)
	c.text("/reason", outside.Reason)
	amount := c.positiveAmount("/amount", outside.Amount, o.Currency)
	if err := c.err(); err != nil {
		return nil, err
	}
	payment := o.payment(outside.Provider, outside.PaymentReference)
	if payment == nil {
		return nil, refuse(CodeNotFound, "the order has no such payment")
	}
	if slices.ContainsFunc(o.Refunds, func(r Refund) bool { return r.goesTo(*payment) && r.Reference == outside.Reference }) {
		return nil, nil
	}

	owed, found := o.refundOf(amount, *payment, RefundStatusFailed)
	if !found && amount.Exceeds(payment.held) {
		if owed, found = o.refundOf(amount, *payment, RefundStatusPending); !found {
			return nil, refuse(CodeRefundExceedsPaid, "the payment has %s %s left to refund, not %s", payment.held, o.Currency, amount)
		}
	}
	if found {
		return []Event{o.complete(owed, owed.Attempt, outside.Reference)}, nil
	}
	requested := o.requestRefund(*payment, amount, CauseOutside, outside.Reason, occasion)
	return []Event{
		CreditGranted{Amount: amount, Currency: o.Currency, Reason: outside.Reason},
		requested,
		o.complete(Refund{ID: requested.RefundID, Amount: amount}, 1, outside.Reference),
	}, nil
}

func (o Order) refundOf(amount money.Amount, payment Payment, status RefundStatus) (Refund, bool) {
	for _, refund := range o.Refunds {
		if refund.Status == status && refund.goesTo(payment) && refund.Amount.Equal(amount) {
			return refund, true
		}
	}
	return Refund{}, false
}

func (r Refund) goesTo(payment Payment) bool {
	return r.Provider == payment.Provider && r.PaymentReference == payment.Reference
}
