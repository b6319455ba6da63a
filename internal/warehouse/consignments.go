package warehouse

import (
	"cmp"
	"slices"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/domain/order"
)

// A Consignment is one order in a warehouse's tool. Such a tool never opens an order
// again once it is shipped or cancelled, so units that are to be sent after that go into
// a further consignment. Only an order's last one can be open, and it holds all open units.
type Consignment struct {
	// Number counts an order's consignments from 1.
	Number int
	Status ConsignmentStatus
	// Order is the order now, or as it was when the consignment closed.
	Order order.Order
	// Units keeps those that the warehouse itself has shipped, since its tool takes them
	// off by itself. A closed one of which it shipped nothing keeps the units that it last had.
	Units []order.Units
	// Offered is set once it is closed, to the units that it had until then, shipped or not.
	Offered []order.Units
	// OpenedAt is the order's version that opened it.
	OpenedAt int
	// ChangedAt is when the log last took an event for it.
	ChangedAt time.Time
}

// A ConsignmentStatus tells the warehouse what to do. Only a paid consignment is to be sent.
type ConsignmentStatus string

// The statuses of a consignment. The last two are final.
const (
	ConsignmentUnpaid    ConsignmentStatus = "unpaid"
	ConsignmentPaid      ConsignmentStatus = "paid"
	ConsignmentOnHold    ConsignmentStatus = "on_hold"
	ConsignmentShipped   ConsignmentStatus = "shipped"
	ConsignmentCancelled ConsignmentStatus = "cancelled"
)

// Consignments returns what a whole history comes to for a warehouse, whose own
// shipments are those of the given actor. An erased order has none, and nor has one
// that never had goods and an address. Imported events open none.
func Consignments(history eventlog.History, warehouse order.Actor) (all []Consignment, err error) {
	var before, after order.Order
	var open *openConsignment
	for i, record := range history {
		before = after
		if after, err = history[i : i+1].ReplayOnto(before); err != nil {
			return nil, err
		}
		if open != nil {
			if shipped, ok := record.Event.(order.ShippingStarted); ok && open.labeled(record.Metadata, warehouse) {
				open.ship(after, shipped.Lines)
			}
			// The tool may have closed an order with its first label, so it gets no more units.
			if toSend(after) == 0 || len(open.shipped) > 0 && gainedUnits(before, after) {
				all, open = append(all, open.close(before, after, record.RecordedAt)), nil
			}
		}
		live := record.Metadata.Origin != eventlog.OriginImport
		if open == nil && live && after.Shipping != nil && toSend(after) > 0 && !policy.SameForShipping(before, after) {
			open = &openConsignment{number: len(all) + 1, openedAt: after.Version, earlierShipments: len(after.Shipments), shipped: make(map[string]int64)}
		}
	}
	if open != nil {
		all = append(all, Consignment{Number: open.number, Status: openStatus(after), Order: after, Units: open.units(after), OpenedAt: open.openedAt})
	}
	if after.Erased || all == nil {
		return nil, nil
	}
	all[len(all)-1].ChangedAt = history[len(history)-1].RecordedAt
	return all, nil
}

func toSend(o order.Order) (units int64) {
	for _, line := range o.Lines {
		units += line.ToSend()
	}
	return units
}

// gainedUnits reports whether any line has more to send, even if others have less.
func gainedUnits(before, after order.Order) bool {
	for i, line := range after.Lines {
		var had int64
		if i < len(before.Lines) {
			had = before.Lines[i].ToSend()
		}
		if line.ToSend() > had {
			return true
		}
	}
	return false
}

func openStatus(o order.Order) ConsignmentStatus {
	switch {
	case o.ReadyToShip():
		return ConsignmentPaid
	case o.Holds() != nil:
		return ConsignmentOnHold
	}
	return ConsignmentUnpaid
}

type openConsignment struct {
	number, openedAt, earlierShipments int
	// shipped counts what the warehouse has shipped of it, by line.
	shipped map[string]int64
}

// labeled reports whether the tool made a shipment's label for this consignment, and so
// takes its units off. It does not for a late label of an earlier one.
func (c *openConsignment) labeled(shipment eventlog.Metadata, warehouse order.Actor) bool {
	return shipment.Actor == warehouse && cmp.Or(shipment.Consignment, c.number) == c.number
}

func (c *openConsignment) ship(o order.Order, units []order.Units) {
	for _, u := range units {
		if isGoods(o, u) {
			c.shipped[u.LineID] += u.Quantity
		}
	}
}

func isGoods(o order.Order, u order.Units) bool {
	return slices.ContainsFunc(o.Lines, func(line order.Line) bool { return line.ID == u.LineID && !line.Digital })
}

func (c *openConsignment) units(o order.Order) []order.Units {
	return o.UnitsOf(func(line order.Line) int64 { return line.ToSend() + c.shipped[line.ID] })
}

func (c *openConsignment) close(before, after order.Order, at time.Time) Consignment {
	offered := c.units(before)
	closed := Consignment{Number: c.number, Status: ConsignmentCancelled, Order: after, Units: offered, Offered: offered, OpenedAt: c.openedAt, ChangedAt: at}
	if len(c.shipped) > 0 {
		closed.Status, closed.Units = ConsignmentShipped, after.UnitsOf(func(line order.Line) int64 { return c.shipped[line.ID] })
	}
	for _, shipment := range after.Shipments[c.earlierShipments:] {
		if slices.ContainsFunc(shipment.Lines, func(u order.Units) bool { return isGoods(after, u) }) {
			closed.Status = ConsignmentShipped
		}
	}
	return closed
}
