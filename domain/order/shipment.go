package order

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Shipment is one parcel, or downloads that were handed over together.
type Shipment struct {
	// ID is the shipment's number in the order, from "1".
	ID             string `json:"id"`
	Carrier        string `json:"carrier"`
	TrackingNumber string `json:"tracking_number"`
	// Status is shipped, delivering, delivered, failed or reopened.
	Status Status `json:"status"`
	// Lines are the units that count as shipped by it, and Reopened those that no longer do.
	Lines    []Units `json:"lines"`
	Reopened []Units `json:"reopened"`

	// tookAll is set where it left no unit open.
	tookAll bool
}

// Ship hands units to a carrier: all open units, unless Lines names some.
// An unpaid order may ship, for shops that invoice or take cash on delivery.
// A report with the tracking number and the units of an earlier one changes nothing.
type Ship struct {
	Carrier        string  `json:"carrier"`
	TrackingNumber string  `json:"tracking_number"`
	Lines          []Units `json:"lines"`
}

// ShippingStarted says that a parcel has left.
type ShippingStarted struct {
	ShipmentID     string  `json:"shipment_id"`
	Carrier        string  `json:"carrier,omitempty"`
	TrackingNumber string  `json:"tracking_number,omitempty"`
	Lines          []Units `json:"lines"`
	// Digital is set where there was nothing to send. It is then delivered at once.
	Digital bool `json:"digital,omitzero"`
}

// Type implements [Event].
func (ShippingStarted) Type() string { return "ShippingStarted" }

func (e ShippingStarted) split() (_ Event, p Personal) {
	p.TrackingNumber, e.TrackingNumber = e.TrackingNumber, ""
	return e, p
}

func (ship Ship) decide(o Order, _ Occasion) ([]Event, error) {
	var c checker
	c.text("/carrier", ship.Carrier)
	c.text("/tracking_number", ship.TrackingNumber)
	if ship.Lines != nil {
		c.units(o, "/lines", ship.Lines)
	}
	switch {
	case c.err() != nil:
		return nil, c.err()
	case slices.ContainsFunc(o.Shipments, ship.repeats):
		return nil, nil
	case o.canceled():
		return nil, errAlreadyCanceled
	case ship.Lines == nil && !o.hasOpenUnits():
		return nil, refuse(CodeAlreadyShipped, "no unit is left to ship")
	case ship.Lines == nil:
		ship.Lines = o.openUnits()
	}
	if err := o.requireUnits(ship.Lines, Line.Open, "ship"); err != nil {
		return nil, err
	}
	started := ShippingStarted{
		ShipmentID: strconv.Itoa(len(o.Shipments) + 1), Carrier: ship.Carrier, TrackingNumber: ship.TrackingNumber,
		Lines: slices.Clone(ship.Lines), Digital: !o.physical(ship.Lines),
	}
	if started.Digital {
		return []Event{started, DeliveryCompleted{ShipmentID: started.ShipmentID}}, nil
	}
	return []Event{started}, nil
}

func (ship Ship) repeats(earlier Shipment) bool {
	number := strings.TrimSpace(ship.TrackingNumber)
	if number == "" || !strings.EqualFold(number, strings.TrimSpace(earlier.TrackingNumber)) || earlier.Status == StatusReopened {
		return false
	}
	return ship.Lines == nil && earlier.tookAll || maps.Equal(byLine(ship.Lines), byLine(slices.Concat(earlier.Lines, earlier.Reopened)))
}

func (e ShippingStarted) apply(o *Order) error {
	for _, units := range e.Lines {
		if err := o.changeLine(units.LineID, func(line *Line) { line.Shipped += units.Quantity }); err != nil {
			return err
		}
	}
	o.Shipments = append(o.Shipments, Shipment{
		ID: e.ShipmentID, Carrier: e.Carrier, TrackingNumber: e.TrackingNumber, Status: StatusShipped,
		Lines: slices.Clone(e.Lines), tookAll: !o.hasOpenUnits(),
	})
	return nil
}

var errNoSuchShipment = refuse(CodeNotFound, "the order has no such shipment")

// shipment returns nil if the order has no such shipment.
func (o Order) shipment(id string) *Shipment {
	if i, ok := indexOf(id, len(o.Shipments)); ok {
		return &o.Shipments[i]
	}
	return nil
}

// changeShipment applies a change to the shipment that an event names.
func (o *Order) changeShipment(id string, change func(*Shipment)) error {
	shipment := o.shipment(id)
	if shipment == nil {
		return fmt.Errorf("there is no shipment %q", id)
	}
	change(shipment)
	return nil
}
