package console

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/wording"
)

const linesPerForm = 100

// A quantity counts some of a line's units.
type quantity func(order.Line) int64

// ofLine is for an action whose units depend on nothing but the line.
func ofLine(q quantity) func(order.Order, string) quantity {
	return func(order.Order, string) quantity { return q }
}

// among counts a line's units in a list.
func among(units []order.Units) quantity {
	byLine := make(map[string]int64, len(units))
	for _, u := range units {
		byLine[u.LineID] += u.Quantity
	}
	return func(line order.Line) int64 { return byLine[line.ID] }
}

func has(o order.Order, q quantity) bool {
	return slices.ContainsFunc(o.Lines, func(line order.Line) bool { return q(line) > 0 })
}

// A picker chooses all of the units that an action can take, or some.
type picker struct {
	part[pickedLine]
	Pool string
	// Optional heads a picker that starts with no units chosen, and may stay so.
	Optional string
	Units    int64
	Some     bool
	// Long is set where the lines do not fit one page, and can be searched.
	Long bool
	Find string
	// Elsewhere holds the lines with units typed that are not on this page. They stay in sight.
	Elsewhere []pickedLine
}

type pickedLine struct {
	order.Line
	Available int64
	Typed     string
}

func (a actionOn) picker(v *visit, typed url.Values) *picker {
	available := a.available(a.Order, typed.Get("of"))
	all := a.Order.UnitsOf(available)
	if all == nil && a.mayPickNone != "" {
		return nil
	}
	p := &picker{
		Pool: cmp.Or(a.pool, "left"), Optional: a.mayPickNone, Units: wording.CountUnits(all),
		Long: len(all) > linesPerForm, Find: typed.Get("find"), Some: typed.Has("find") || typed.Has("lines"),
	}
	if typed.Has("scope") {
		p.Some = typed.Get("scope") != "all"
	}
	var found, chosen []pickedLine
	sought := strings.ToLower(strings.TrimSpace(p.Find))
	for _, line := range a.Order.Lines {
		picked := pickedLine{Line: line, Available: available(line), Typed: typed.Get(unitsField(line))}
		if picked.Available > 0 && strings.Contains(strings.ToLower(line.SKU+"\n"+line.Name), sought) {
			found = append(found, picked)
		}
		if picked.Available > 0 && strings.TrimSpace(picked.Typed) != "" {
			chosen = append(chosen, picked)
		}
	}
	p.part = partOf(v, "lines", found, linesPerForm, 1)
	p.Elsewhere = slices.DeleteFunc(chosen, func(line pickedLine) bool {
		return slices.ContainsFunc(p.Items, func(shown pickedLine) bool { return shown.ID == line.ID })
	})
	return p
}

func unitsField(line order.Line) string { return "line " + line.ID }

// picked returns the units that the picker was given.
func (a actionOn) picked(in input) []order.Units {
	if in.typed.Get("scope") == "all" {
		return a.Order.UnitsOf(a.available(a.Order, in.of))
	}
	units := a.Order.UnitsOf(func(line order.Line) int64 { return in.countIn(unitsField(line), in.Text(unitsField(line)), 0) })
	if units == nil && in.Err() == nil && a.mayPickNone == "" {
		in.Fault("", "choose at least one unit") // No units at all would mean every unit.
	}
	return units
}
