package eventstore

import (
	"slices"

	"github.com/orderlog/orderlog/domain/order"
)

// upcasters holds, for each event type, the steps that bring older stored
// events up to date on reading: the first turns schema version 1 into 2, and so
// on. A type's current version is one more than its number of steps. To change
// a format, add a step and a golden file, and keep the old golden files.
var upcasters = map[string][]upcaster{
	order.Placed{}.Type():        {onlyAddsFields},
	order.LinesReturned{}.Type(): {onlyAddsFields},
	order.CreditGranted{}.Type(): {onlyAddsFields},
	order.RefundRetried{}.Type(): {onlyAddsFields},
}

// An upcaster must accept a payload whose personal part has been erased.
type upcaster func(payload) (payload, error)

func onlyAddsFields(p payload) (payload, error) { return p, nil }

// versionOf returns the schema version under which an event is stored.
//
// During an upgrade, nodes of 1.0.0 still take commands. They skip a field that they do
// not know, and would then decide wrongly: one that misses a return's fee refunds it with
// the next return. So an event with such a field has version 2, which they refuse to read.
// Any other keeps version 1, and they can go on serving its order.
func (c codec) versionOf(event order.Event) int16 {
	current := int16(len(c.upcasters[event.Type()]) + 1)
	if current == 2 && fitsVersion1(event) {
		return 1
	}
	return current
}

// fitsVersion1 need not look at a field that changes no decision of 1.0.0, such as a tax
// rate, or at one that only follows an event which 1.0.0 refuses, such as a return's request.
func fitsVersion1(event order.Event) bool {
	//nolint:gochecksumtype // Any other type is stored under its current version.
	switch e := event.(type) {
	case order.Placed:
		return !e.PayLater && !slices.ContainsFunc(e.Lines, func(line order.PricedLine) bool { return line.Digital })
	case order.LinesReturned:
		return e.Fee.IsZero() && e.ShippingReleased.IsZero()
	case order.CreditGranted:
		return e.LineID == "" && !e.OffShipping
	case order.RefundRetried:
		return e.Reference == ""
	default:
		return false
	}
}
