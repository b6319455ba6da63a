package order

import "slices"

// A ReopenCause says why shipped units are to ship again, or be cancelled.
type ReopenCause string

// The causes of reopening.
const (
	// ReopenMistake is a shipment that was entered, and never left.
	ReopenMistake          ReopenCause = "mistake"
	ReopenLost             ReopenCause = "lost"
	ReopenReturnedToSender ReopenCause = "returned_to_sender"
	ReopenDamaged          ReopenCause = "damaged"
	ReopenWrongItem        ReopenCause = "wrong_item"
)

// ReopenCauses lists every cause of reopening.
func ReopenCauses() []ReopenCause {
	return []ReopenCause{ReopenMistake, ReopenLost, ReopenReturnedToSender, ReopenDamaged, ReopenWrongItem}
}

// Reopen makes a shipment's units open again: all of them, unless Lines names some.
// No money moves.
type Reopen struct {
	ShipmentID string      `json:"-"`
	Cause      ReopenCause `json:"cause"`
	Lines      []Units     `json:"lines"`
	Reason     string      `json:"reason"`
}

// ShipmentReopened says that some of a shipment's units no longer count as shipped.
type ShipmentReopened struct {
	ShipmentID string      `json:"shipment_id"`
	Cause      ReopenCause `json:"cause"`
	Lines      []Units     `json:"lines"`
	Reason     string      `json:"reason,omitempty"`
}

// Type implements [Event].
func (ShipmentReopened) Type() string { return "ShipmentReopened" }

func (e ShipmentReopened) split() (_ Event, p Personal) {
	p.Reason, e.Reason = e.Reason, ""
	return e, p
}

func (r Reopen) decide(o Order, _ Occasion) ([]Event, error) {
	shipment := o.shipment(r.ShipmentID)
	if shipment == nil {
		return nil, errNoSuchShipment
	}
	var c checker
	if !slices.Contains(ReopenCauses(), r.Cause) {
		c.fault("/cause", "must be mistake, lost, returned_to_sender, damaged or wrong_item")
	}
	c.text("/reason", r.Reason)
	if r.Lines != nil {
		c.units(o, "/lines", r.Lines)
	} else {
		r.Lines = shipment.Lines
	}
	if c.err() != nil || len(r.Lines) == 0 {
		return nil, c.err()
	}
	inShipment := byLine(shipment.Lines)
	if err := o.requireUnits(r.Lines, func(line Line) int64 { return inShipment[line.ID] }, "reopen in this shipment"); err != nil {
		return nil, err
	}
	// A unit that has come back was refunded, and must not be sent or refunded again.
	if err := o.requireReturnable(r.Lines, "", "reopen, since the rest has come back"); err != nil {
		return nil, err
	}
	return []Event{ShipmentReopened{ShipmentID: shipment.ID, Cause: r.Cause, Lines: slices.Clone(r.Lines), Reason: r.Reason}}, nil
}

func (e ShipmentReopened) apply(o *Order) error {
	for _, units := range e.Lines {
		err := o.changeLine(units.LineID, func(line *Line) {
			line.Shipped, line.reopened = line.Shipped-units.Quantity, line.reopened+units.Quantity
		})
		if err != nil {
			return err
		}
	}
	if o.advanced.Exceeds(o.unexplained) {
		o.unexplained = o.advanced // A dashboard refund may have been for these very units.
	}
	return o.changeShipment(e.ShipmentID, func(shipment *Shipment) {
		shipment.Lines, shipment.Reopened = addUnits(shipment.Lines, -1, e.Lines), addUnits(shipment.Reopened, +1, e.Lines)
		if shipment.Lines == nil {
			shipment.Status = StatusReopened
		}
	})
}

// addUnits adds or takes away units, and leaves out the lines with none. It reads only
// what it is given, so that a replay does not go through the whole order for each parcel.
func addUnits(units []Units, sign int64, change []Units) (sum []Units) {
	pending := byLine(change)
	for _, u := range units {
		u.Quantity += sign * pending[u.LineID]
		if delete(pending, u.LineID); u.Quantity > 0 {
			sum = append(sum, u)
		}
	}
	for _, u := range change {
		if sign*pending[u.LineID] > 0 {
			sum = append(sum, u)
		}
	}
	return sum
}
