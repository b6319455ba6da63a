package warehouse

import (
	"strings"

	"github.com/orderlog/orderlog/domain/order"
)

// A fit is a report's items, sorted by what the order makes of them.
type fit struct {
	// units can be recorded. Beyond those, canceled were called off, and surplus were never open or have shipped.
	units, canceled, surplus []order.Units
	// unknown counts the units of items that match no line with goods to send.
	unknown int64
}

func (f fit) whole() bool { return f.canceled == nil && f.surplus == nil && f.unknown == 0 }

// fit shares the items out among the order's lines, each of which has room for some units.
func (r Report) fit(o order.Order, room func(order.Line) int64) (f fit) {
	var asked map[string]int64
	if r.Everything {
		asked = everything(o, room)
	} else {
		asked, f.unknown = r.match(o, room)
	}
	add := func(list *[]order.Units, line order.Line, most int64) {
		if n := min(asked[line.ID], most); n > 0 {
			*list = append(*list, order.Units{LineID: line.ID, Quantity: n})
			asked[line.ID] -= n
		}
	}
	for _, line := range o.Lines {
		add(&f.units, line, room(line))
		add(&f.canceled, line, line.Canceled)
		add(&f.surplus, line, asked[line.ID])
	}
	return f
}

// everything asks for the open units. If no goods are open and none have shipped,
// the parcel can only hold those that were cancelled.
func everything(o order.Order, room func(order.Line) int64) map[string]int64 {
	open, canceled, allCanceled := make(map[string]int64), make(map[string]int64), true
	for _, line := range o.Lines {
		if !line.Digital {
			open[line.ID], canceled[line.ID] = room(line), line.Canceled
			allCanceled = allCanceled && line.Canceled == line.Quantity
		}
	}
	if allCanceled {
		return canceled
	}
	return open
}

// match returns the units asked of each line. Items that name their line go first,
// so that one with only a SKU takes what they leave.
func (r Report) match(o order.Order, room func(order.Line) int64) (asked map[string]int64, unknown int64) {
	asked, bySKU := make(map[string]int64), make(map[string][]order.Line)
	skuKey := func(sku string) string { return strings.ToLower(strings.TrimSpace(sku)) }
	for _, line := range o.Lines {
		if !line.Digital {
			asked[line.ID] = 0
			bySKU[skuKey(line.SKU)] = append(bySKU[skuKey(line.SKU)], line)
		}
	}
	loose := make(map[string]int64)
	for _, item := range r.Items {
		if _, named := asked[item.LineID]; named {
			asked[item.LineID] += item.Quantity
		} else {
			loose[skuKey(item.SKU)] += item.Quantity
		}
	}
	for sku, quantity := range loose {
		lines := bySKU[sku]
		if sku == "" || lines == nil {
			unknown += quantity
			continue
		}
		for _, limit := range []func(order.Line) int64{room, func(line order.Line) int64 { return room(line) + line.Canceled }} {
			for _, line := range lines {
				n := min(quantity, max(limit(line)-asked[line.ID], 0))
				asked[line.ID] += n
				quantity -= n
			}
		}
		asked[lines[0].ID] += quantity
	}
	return asked, unknown
}
