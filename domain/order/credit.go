package order

import (
	"fmt"

	"github.com/orderlog/orderlog/domain/money"
)

// GrantCredit gives money back as goodwill, with no goods coming back. It
// lowers what is due, and refunds the same amount.
type GrantCredit struct {
	Amount money.Text `json:"amount"`
	Reason string     `json:"reason"`
	// LineID or Shipping makes it money off that part, which later releases only what remains.
	LineID   string `json:"line_id"`
	Shipping bool   `json:"shipping"`
	// RefundTo is the reference of the payment to refund first.
	RefundTo string `json:"refund_to"`
}

// CreditGranted says that the shop has given up part of what was due.
type CreditGranted struct {
	Amount money.Amount `json:"amount"`
	// Tax is the tax that this gives back. Only events of release 1.0.0 have none: see [StateTax].
	Tax      *money.Amount  `json:"tax,omitempty"`
	Currency money.Currency `json:"currency"`
	// LineID or OffShipping says what it came off, unless that is the whole order.
	LineID      string `json:"line_id,omitempty"`
	OffShipping bool   `json:"off_shipping,omitzero"`
	Reason      string `json:"reason,omitempty"`
}

// Type implements [Event].
func (CreditGranted) Type() string { return "CreditGranted" }

func (e CreditGranted) split() (_ Event, p Personal) {
	p.Reason, e.Reason = e.Reason, ""
	return e, p
}

func (credit GrantCredit) decide(o Order, occasion Occasion) ([]Event, error) {
	var c checker
	amount := c.positiveAmount("/amount", credit.Amount, o.Currency)
	c.text("/reason", credit.Reason)
	c.refundTo(o, credit.RefundTo)
	atMost := func(left money.Amount, part string) {
		if amount.Exceeds(left) {
			c.fault("/amount", "must not exceed the %s that is left of %s", left, part)
		}
	}
	switch {
	case credit.Shipping && credit.LineID != "":
		c.fault("/shipping", "cannot be combined with line_id")
	case credit.Shipping:
		atMost(o.ShippingLeft(), "shipping")
	case credit.LineID != "" && c.lineID(o, "/line_id", credit.LineID):
		atMost(o.ValueLeft(*o.line(credit.LineID)), "line "+credit.LineID)
	}
	if err := c.err(); err != nil {
		return nil, err
	}
	if held := o.Held(); amount.Exceeds(held) {
		if !held.IsPositive() { // A chargeback can take more than was left.
			held = o.Currency.Zero()
		}
		return nil, refuse(CodeRefundExceedsPaid, "at most %s %s can be credited, not %s", held, o.Currency, amount)
	}
	// The refund rule would pay nothing to a customer who has a balance, and a credit is money back.
	granted := CreditGranted{Amount: amount, Currency: o.Currency, LineID: credit.LineID, OffShipping: credit.Shipping, Reason: credit.Reason}
	return append([]Event{granted}, o.requestRefunds(amount, credit.RefundTo, CauseCredit, credit.Reason, occasion)...), nil
}

// A creditTarget is the part of an order that a credit came off. The zero value is the whole order.
type creditTarget struct {
	lineID   string
	shipping bool
}

func (e CreditGranted) apply(o *Order) error {
	o.lastCredit, o.paidFor = creditTarget{lineID: e.LineID, shipping: e.OffShipping}, o.taxedDue()
	return o.credit(o.lastCredit, e.Amount)
}

// credit takes an amount off a part of the order. A negative one puts it back.
func (o *Order) credit(target creditTarget, amount money.Amount) error {
	o.credited = o.credited.Add(amount)
	switch line := o.line(target.lineID); {
	case target.shipping:
		o.postage.credited = o.postage.credited.Add(amount)
	case line != nil && line.released() < line.Quantity:
		return o.revalueLine(line.ID, func(line *Line) {
			line.Credited = line.Credited.Add(amount)
			o.repricings = append(o.repricings, repricing{
				lineID: line.ID, units: line.released(), released: o.valueOfFirst(*line, line.released()), rest: o.ValueLeft(*line).Sub(amount),
			})
		})
	case target.lineID != "":
		return fmt.Errorf("line %q has no unit to take money off", target.lineID)
	}
	return nil
}

// goodwill is the credits that came off no particular part.
func (o Order) goodwill() money.Amount {
	general := o.credited.Add(o.released).Sub(o.postage.credited).Sub(o.postage.released())
	for _, part := range o.goods {
		general = general.Sub(part.back.value)
	}
	return general
}

// creditStanding returns how much of the credits on a part can be taken back. None
// can once that part has been released at the lower price.
func (o Order) creditStanding(target creditTarget) money.Amount {
	line := o.line(target.lineID)
	switch {
	case target.shipping && o.postage.released().IsZero() && !o.shippingCanceled():
		return o.postage.credited
	case target.shipping:
		return o.Currency.Zero()
	case line == nil:
		return o.goodwill().Sub(o.advanced)
	}
	for _, r := range o.repricings {
		if r.lineID == line.ID && r.units < line.released() {
			return o.Currency.Zero()
		}
	}
	return line.Credited
}
