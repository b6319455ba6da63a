package order

import "github.com/orderlog/orderlog/domain/money"

// Reinstate takes back a cancellation or an expiry: of all cancelled units, unless
// Lines names some. They are open again, and due again at what they released.
type Reinstate struct {
	Reason string  `json:"reason"`
	Lines  []Units `json:"lines"`
}

// LinesReinstated says that cancelled units are to ship after all.
type LinesReinstated struct {
	Lines []ReinstatedUnits `json:"lines"`
	// Reinstated is the lines' value, and the shipping's where that was released.
	Reinstated         money.Amount `json:"reinstated"`
	ShippingReinstated money.Amount `json:"shipping_reinstated"`
	// Tax is the part of Reinstated that is tax, and had been given back.
	Tax      money.Amount   `json:"tax"`
	Currency money.Currency `json:"currency"`
	Reason   string         `json:"reason,omitempty"`
}

// ReinstatedUnits are units that are open again, with their value.
type ReinstatedUnits struct {
	Units
	Reinstated money.Amount `json:"reinstated"`
}

// Type implements [Event].
func (LinesReinstated) Type() string { return "LinesReinstated" }

func (e LinesReinstated) split() (_ Event, p Personal) {
	p.Reason, e.Reason = e.Reason, ""
	return e, p
}

func (LinesReinstated) corrects(_, _ Order) bool { return true }

func (r Reinstate) decide(o Order, _ Occasion) ([]Event, error) {
	var c checker
	canceled := func(line Line) int64 { return line.Canceled }
	c.text("/reason", r.Reason)
	if r.Lines != nil {
		c.units(o, "/lines", r.Lines)
	} else {
		r.Lines = o.UnitsOf(canceled)
	}
	switch {
	case c.err() != nil:
		return nil, c.err()
	case r.Lines == nil:
		return nil, refuse(CodeInvalidTransition, "no unit of the order is cancelled")
	case o.Erased:
		return nil, errErased
	}
	if err := o.requireUnits(r.Lines, canceled, "reinstate"); err != nil {
		return nil, err
	}

	e := LinesReinstated{ShippingReinstated: o.Currency.Zero(), Currency: o.Currency, Reason: r.Reason}
	// The shipping comes back where cancelling these units again would release it.
	if o.physical(r.Lines) && !o.hasUnitsToSend() && !o.hasParcel() || o.allDigital() && o.canceled() {
		e.ShippingReinstated = e.ShippingReinstated.Add(o.postage.canceled)
	}
	e.Reinstated = e.ShippingReinstated
	for _, u := range r.Lines {
		// The units come back at what cancelling them again would release.
		line := *o.line(u.LineID)
		line.Canceled -= u.Quantity
		value := o.valueOfNext(line, u.Quantity)
		e.Lines, e.Reinstated = append(e.Lines, ReinstatedUnits{Units: u, Reinstated: value}), e.Reinstated.Add(value)
	}
	return []Event{e}, nil
}

func (e LinesReinstated) apply(o *Order) error {
	for _, units := range e.Lines {
		if err := o.revalueLine(units.LineID, func(line *Line) { line.Canceled -= units.Quantity }); err != nil {
			return err
		}
	}
	o.postage.canceled = o.postage.canceled.Sub(e.ShippingReinstated)
	o.released = o.released.Sub(e.Reinstated)
	o.noteCorrection()
	return nil
}
