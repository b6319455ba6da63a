package warehouse

import (
	"slices"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
)

// A scope is the part of an order that a report's consignment can speak of.
type scope struct {
	// after is the version up to which the order's parcels are those of earlier consignments.
	after int
	// room returns how many of a line's units the parcel can hold.
	room func(order.Line) int64
}

// scopeIn is the whole order, unless that has become several in the tool.
func (r Report) scopeIn(history eventlog.History, tool order.Actor) (scope, error) {
	s := scope{room: order.Line.ToSend}
	all, err := Consignments(history, tool)
	if err != nil || r.Consignment < 1 || r.Consignment > len(all) {
		return s, err
	}
	c := all[r.Consignment-1]
	if c.Number > 1 {
		s.after = c.OpenedAt
	}
	// A label that lists nothing cannot hold goods that only a later consignment has.
	if r.Everything && c.Number < len(all) {
		s.room = func(line order.Line) int64 {
			if i := slices.IndexFunc(c.Offered, func(u order.Units) bool { return u.LineID == line.ID }); i >= 0 {
				return min(line.ToSend(), c.Offered[i].Quantity)
			}
			return 0
		}
	}
	return s, nil
}
