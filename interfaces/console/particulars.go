package console

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orderlog/orderlog/domain/order"
)

const maxNamedLines = 3

// particulars adds to an event's story: which goods, which payment, where to.
// The order is as it stood after the event.
func particulars(event order.Event, o order.Order) string {
	switch e := event.(type) {
	case order.Placed:
		return goods(o, unitsOf(o, func(line order.Line) int64 { return line.Quantity }))
	case order.PaymentReceived:
		return join(" · ", label(e.Provider), e.Reference)
	case order.ShippingInfoChanged:
		return join(", ", e.Shipping.Receiver.Name, oneLine(e.Shipping.Address))
	case order.LinesCanceled:
		return goods(o, releasedUnits(e.Release))
	case order.Canceled:
		return goods(o, releasedUnits(e.Release))
	case order.LinesReturned:
		return goods(o, releasedUnits(e.Release))
	case order.ShippingStarted:
		return join(" · ", goods(o, e.Lines), e.Carrier, e.TrackingNumber)
	case order.RefundRequested:
		return join(" · ", label(e.Provider), "back to "+e.PaymentReference)
	case order.RefundCompleted:
		return e.Reference
	case order.RefundFailed:
		return e.Reference
	}
	return ""
}

// reasonOf returns what someone gave as an event's reason.
func reasonOf(event order.Event) string {
	if e, requested := event.(order.RefundRequested); requested && e.Cause != order.CauseOutside {
		return "" // It repeats that of the event before.
	}
	_, personal := order.Split(event)
	return personal.Reason
}

// goods lists units as "2 × Mug, 1 × Teapot and 4 more lines".
func goods(o order.Order, units []order.Units) string {
	var named []string
	for _, u := range units[:min(len(units), maxNamedLines)] {
		number, _ := strconv.Atoi(u.LineID) // The order could not be replayed with a line that it lacks.
		named = append(named, fmt.Sprintf("%s × %s", formatNumber(u.Quantity), lineName(o.Lines[number-1])))
	}
	if more := len(units) - len(named); more > 0 {
		return strings.Join(named, ", ") + " and " + formatCount(more, "more line")
	}
	return strings.Join(named, ", ")
}

// unitsOf returns some of each line's units, leaving out the lines with none.
func unitsOf(o order.Order, quantity func(order.Line) int64) (units []order.Units) {
	for _, line := range o.Lines {
		if n := quantity(line); n > 0 {
			units = append(units, order.Units{LineID: line.ID, Quantity: n})
		}
	}
	return units
}

func lineName(line order.Line) string { return cmp.Or(line.Name, line.SKU) }

func oneLine(a order.Address) string {
	return join(", ", a.Line1, a.Line2, a.City, a.Region, a.PostalCode, a.Country)
}

// join leaves out the parts that are empty.
func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}
