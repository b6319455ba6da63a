package order

import (
	"slices"

	"github.com/orderlog/orderlog/domain/money"
)

// Cancel calls off units that have not shipped. The orderer and staff may
// cancel. Without Lines it means the whole order, and is refused once anything
// has shipped.
type Cancel struct {
	Reason string  `json:"reason"`
	Lines  []Units `json:"lines"`
	// RefundTo is the reference of the payment to refund first. Only staff choose it.
	RefundTo string `json:"refund_to"`
}

// LinesCanceled says that some units were cancelled, and others remain.
type LinesCanceled struct {
	Release
	// ShippingReleased is set where only downloads remain. Released includes it.
	ShippingReleased money.Amount `json:"shipping_released,omitzero"`
}

// Canceled says that the last of an order's units were cancelled.
type Canceled struct {
	Release
	// ShippingReleased is the part of Released that was the cost of shipping.
	ShippingReleased money.Amount `json:"shipping_released"`
	// Expired is set where the order was not paid in time.
	Expired bool `json:"expired,omitzero"`
}

// Type implements [Event].
func (LinesCanceled) Type() string { return "LinesCanceled" }

func (e LinesCanceled) split() (_ Event, p Personal) {
	p.Reason, e.Reason = e.Reason, ""
	return e, p
}

func (e LinesCanceled) refundCause() (Cause, string) { return CauseCancellation, e.Reason }

// Type implements [Event].
func (Canceled) Type() string { return "OrderCanceled" }

func (e Canceled) split() (_ Event, p Personal) {
	if !e.Expired { // Nobody typed the reason of an expiry.
		p.Reason, e.Reason = e.Reason, ""
	}
	return e, p
}

func (e Canceled) refundCause() (Cause, string) { return CauseCancellation, e.Reason }

func (cancel Cancel) refundTo() string { return cancel.RefundTo }

func (cancel Cancel) decide(o Order, occasion Occasion) ([]Event, error) {
	var c checker
	if _, isCustomer := occasion.Actor.CustomerID(); isCustomer && cancel.RefundTo != "" {
		c.fault("/refund_to", "may be sent only by the shop")
	} else {
		c.refundTo(o, cancel.RefundTo)
	}
	c.text("/reason", cancel.Reason)
	if cancel.Lines != nil {
		c.units(o, "/lines", cancel.Lines)
	}
	switch {
	case c.err() != nil:
		return nil, c.err()
	case o.canceled():
		return nil, errAlreadyCanceled
	case cancel.Lines == nil && o.hasShipped():
		return nil, refuse(CodeAlreadyShipped, "the order has shipped; cancel the lines that have not, or record a return")
	case cancel.Lines == nil:
		return []Event{o.cancelLast(o.openUnits(), cancel.Reason)}, nil
	}

	if err := o.requireUnits(cancel.Lines, Line.Open, "cancel"); err != nil {
		return nil, err
	}
	return []Event{o.cancel(cancel.Lines, cancel.Reason)}, nil
}

// cancel cancels open units. The shipping goes with the last that need a parcel,
// unless a parcel has left.
func (o Order) cancel(units []Units, reason string) Event {
	if !o.hasShipped() && count(units) == count(o.openUnits()) {
		return o.cancelLast(units, reason)
	}
	e, canceled := LinesCanceled{Release: o.release(units, reason)}, byLine(units)
	stillToSend := slices.ContainsFunc(o.Lines, func(line Line) bool { return line.ToSend() > canceled[line.ID] })
	if !stillToSend && o.physical(units) && !o.hasParcel() {
		e.ShippingReleased = o.ShippingLeft()
		e.Released = e.Released.Add(e.ShippingReleased)
	}
	return e
}

// cancelLast cancels the order's last units, which releases the shipping too.
func (o Order) cancelLast(units []Units, reason string) Canceled {
	release, shipping := o.release(units, reason), o.ShippingLeft()
	release.Released = release.Released.Add(shipping)
	return Canceled{Release: release, ShippingReleased: shipping}
}

// shippingCanceled reports whether the shipping has gone with a cancellation,
// even if credits had left nothing of it to release.
func (o Order) shippingCanceled() bool {
	toSend := slices.ContainsFunc(o.Lines, func(line Line) bool { return line.ToSend() > 0 })
	neededParcel := slices.ContainsFunc(o.Lines, func(line Line) bool { return !line.Digital })
	return o.canceled() || neededParcel && !toSend && !o.hasParcel()
}

func count(units []Units) (sum int64) {
	for _, u := range units {
		sum += u.Quantity
	}
	return sum
}

func (e LinesCanceled) apply(o *Order) error {
	o.postage.cancel(e.ShippingReleased)
	return e.applyTo(o, CauseCancellation, cancelUnits)
}

func (e Canceled) apply(o *Order) error {
	o.expired = o.expired || e.Expired
	o.postage.cancel(e.ShippingReleased)
	return e.applyTo(o, CauseCancellation, cancelUnits)
}

func cancelUnits(line *Line, quantity int64) { line.Canceled += quantity }
