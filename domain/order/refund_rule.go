package order

import (
	"cmp"
	"slices"

	"github.com/orderlog/orderlog/domain/money"
)

// A refundCauser is an event that names the cause and the reason of the refunds
// that follow it. It has no say in whether any do.
type refundCauser interface {
	refundCause() (Cause, string)
}

// A refundChooser is a command that may name the payment to refund first.
type refundChooser interface {
	refundTo() string
}

func (c *checker) refundTo(o Order, reference string) {
	if reference != "" && !slices.ContainsFunc(o.CountedPayments(), func(p Payment) bool { return p.goesBy(reference) }) {
		c.fault("/refund_to", "must be the reference of one of the order's payments")
	}
}

// A correction is an event after which refunds may have stopped being owed.
type correction interface {
	// corrects is given the order before and after the whole decision.
	corrects(before, after Order) bool
}

func (o *Order) noteCorrection() { o.corrected, o.overtaken = true, len(o.Refunds) }

// isOvertaken reports whether a refund was left to finish by a correction, and the
// order now lacks money. A credit that staff grant knowing of the balance is not.
func (o Order) isOvertaken(refundID string) bool {
	return slices.ContainsFunc(o.Refunds[:o.overtaken], func(r Refund) bool { return r.ID == refundID }) && o.shortfall().IsPositive()
}

// A draft is an order with the events that a decision has added so far.
type draft struct {
	Order
	events []Event
	err    error
}

func (d *draft) add(events ...Event) {
	if d.err == nil && len(events) > 0 {
		d.Order, d.err = Evolve(d.Order, events...)
		d.events = append(d.events, events...)
	}
}

// settleRefunds runs after every decision, and leaves the order owing what it
// should: in the end, held does not exceed due.
func settleRefunds(before Order, command Command, events []Event, occasion Occasion) ([]Event, error) {
	if _, placing := command.(Place); placing {
		return events, nil // Nothing has been paid.
	}
	d := draft{Order: before}
	d.add(events...)
	corrected := slices.ContainsFunc(events, func(event Event) bool {
		c, ok := event.(correction)
		return ok && c.corrects(before, d.Order)
	})
	statement, _ := command.(Statement)
	// The event that corrects is often the one that ends the holding back.
	stopped := func(refund Refund) bool {
		if refund.MayBeAtEndpoint() && !d.lostDispute(refund) {
			return false // Under its own key it is paid once, which nobody could say of a replacement.
		}
		was, _ := before.Refund(refund.ID)
		return (!d.GoneOut(refund) || before.HeldBack(was) != "" && !refund.Outside()) && !statement.hasLive(d.Order, refund)
	}

	// An overpayment is none if a look-up finds that the other payment has gone back.
	unfounded := func(refund Refund) bool {
		return refund.Cause == CauseOverpayment && d.HeldBack(refund) != "" && d.shortfall().IsPositive()
	}

	var changes []Event
	for _, refund := range d.Refunds {
		switch {
		case !refund.Owed():
		case d.payment(refund.Provider, refund.PaymentReference) == nil, (corrected || unfounded(refund)) && stopped(refund):
			changes = append(changes, d.withdraw(refund))
		case refund.Status == RefundStatusFailed && (d.disputed(refund) || d.hasDoubt() && !refund.approved):
			// Staff would be asked to pay a failed refund. Its next attempt waits instead.
			changes = append(changes, d.retry(refund))
		}
	}
	d.add(changes...)
	first := ""
	if chooser, ok := command.(refundChooser); ok {
		first = chooser.refundTo()
	}
	d.refundExcess(first, occasion)
	return d.events, d.err
}

// refundExcess is the one rule behind the refunds for cancellations, returns,
// overpayments and late payments.
func (d *draft) refundExcess(first string, occasion Occasion) {
	excess := d.Held().Sub(d.due())
	if !excess.IsPositive() {
		return
	}
	cause, reason := d.cause()
	// Money may be owed anew, as when a lost dispute is won after all. What was overpaid
	// must then be requested as that, so that the payments are checked first.
	anew := cause == "" || slices.ContainsFunc(d.events, func(e Event) bool { _, withdrawn := e.(RefundWithdrawn); return withdrawn })
	if anew {
		overpaid := d.overpaid().Min(excess)
		d.add(d.requestRefunds(overpaid, first, CauseOverpayment, "", occasion)...)
		excess = d.Held().Sub(d.due())
	}
	d.events = append(d.events, d.requestRefunds(excess, first, cmp.Or(cause, d.lastCause, CauseOverpayment), reason, occasion)...)
}

// cause returns the first cause that an event names, if any does.
func (d *draft) cause() (Cause, string) {
	for _, event := range d.events {
		if causer, ok := event.(refundCauser); ok {
			return causer.refundCause()
		}
	}
	return "", ""
}

// releasedUnrefunded is the value of the released units that caused no refund.
func (o Order) releasedUnrefunded() money.Amount {
	left := o.released
	if left.IsZero() {
		return left
	}
	for _, refund := range o.Refunds {
		if (refund.Cause == CauseCancellation || refund.Cause == CauseReturn) && refund.Status != RefundStatusWithdrawn {
			left = left.Sub(refund.Amount.Min(left))
		}
	}
	return left
}

// overpaid is what was paid beyond what the customer was asked for, and has no refund yet.
func (o Order) overpaid() money.Amount {
	beyond := o.paid.Sub(o.chargedBack()).Sub(o.billed).Add(o.waived.Min(o.released))
	for _, refund := range o.Refunds {
		if refund.Cause == CauseOverpayment && refund.Status != RefundStatusWithdrawn {
			beyond = beyond.Sub(refund.Amount)
		}
	}
	return beyond
}

// requestRefunds takes an amount from the payments: the one that is named first,
// and then from the newest to the oldest.
func (o Order) requestRefunds(amount money.Amount, first string, cause Cause, reason string, occasion Occasion) []Event {
	var events []Event
	payments, claimed := o.CountedPayments(), o.claimed()
	if i := slices.IndexFunc(payments, func(p Payment) bool { return p.goesBy(first) }); i >= 0 {
		payments = slices.Concat(payments[:i], payments[i+1:], payments[i:i+1])
	}
	for _, payment := range slices.Backward(payments) {
		if !amount.IsPositive() {
			break
		}
		if part := amount.Min(claimed.leftOf(payment)); part.IsPositive() {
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
