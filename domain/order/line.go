package order

import (
	"slices"
	"strconv"

	"github.com/orderlog/orderlog/domain/money"
)

// A PricedLine is a line as it was placed.
type PricedLine struct {
	// ID is the line's number in the order, from "1".
	ID        string       `json:"id"`
	SKU       string       `json:"sku"`
	Name      string       `json:"name"`
	Quantity  int64        `json:"quantity"`
	UnitPrice money.Amount `json:"unit_price"`
	Discount  money.Amount `json:"discount"`
	Tax       money.Amount `json:"tax"`
	TaxRate   TaxRate      `json:"tax_rate,omitzero"`
	// Total is what the whole line costs, after its share of the order's discount.
	Total money.Amount `json:"total"`
	// Digital marks units with nothing to send.
	Digital bool `json:"digital,omitzero"`
}

// A Line is a priced line, and what has become of its units.
type Line struct {
	PricedLine
	Canceled int64 `json:"canceled"`
	Shipped  int64 `json:"shipped"`
	Returned int64 `json:"returned"`
	// Credited is the money that was taken off this line.
	Credited money.Amount `json:"credited"`
	// Digital and TaxRate repeat the priced line's, so that JSON has them even where they are empty.
	Digital bool    `json:"digital"`
	TaxRate TaxRate `json:"tax_rate"`

	// reopened counts the open units that had shipped before.
	reopened int64
}

func (o *Order) addLines(priced []PricedLine) {
	o.Lines = slices.Grow(o.Lines, len(priced))
	for _, line := range priced {
		o.Lines = append(o.Lines, Line{PricedLine: line, Credited: o.Currency.Zero(), Digital: line.Digital, TaxRate: line.TaxRate})
		if line.Digital {
			o.digitalLines++
		}
		part := o.goodsAt(line.TaxRate)
		part.charged = part.charged.plus(taxed{line.Total, line.Tax})
	}
}

// Open returns how many units are still to ship.
func (l Line) Open() int64 { return l.Quantity - l.Canceled - l.Shipped }

// ToSend returns how many open units need a parcel.
func (l Line) ToSend() int64 {
	if l.Digital {
		return 0
	}
	return l.Open()
}

// released counts the units that the customer no longer pays for.
func (l Line) released() int64 { return l.Canceled + l.Returned }

func (l Line) returnable() int64 { return l.Shipped - l.Returned }

// Units names some of the units of one line.
type Units struct {
	LineID   string `json:"id"`
	Quantity int64  `json:"quantity"`
}

// line returns nil if the order has no such line.
func (o Order) line(id string) *Line {
	if i, ok := indexOf(id, len(o.Lines)); ok {
		return &o.Lines[i]
	}
	return nil
}

// indexOf turns an id that counts from "1" into an index below length.
func indexOf(id string, length int) (int, bool) {
	n, err := strconv.Atoi(id)
	return n - 1, err == nil && n >= 1 && n <= length && id[0] >= '1'
}

func (o Order) openUnits() []Units { return o.UnitsOf(Line.Open) }

// UnitsOf returns some of each line's units, and leaves out the lines with none.
func (o Order) UnitsOf(quantity func(Line) int64) (units []Units) {
	for _, line := range o.Lines {
		if n := quantity(line); n > 0 {
			units = append(units, Units{LineID: line.ID, Quantity: n})
		}
	}
	return units
}

func (o Order) allDigital() bool {
	return o.digitalLines == len(o.Lines)
}

// physical reports whether any of the units need a parcel.
func (o Order) physical(units []Units) bool {
	return slices.ContainsFunc(units, func(u Units) bool { return !o.line(u.LineID).Digital })
}

// byLine returns the quantities of some units by their line's id.
func byLine(units []Units) map[string]int64 {
	quantities := make(map[string]int64, len(units))
	for _, u := range units {
		quantities[u.LineID] += u.Quantity
	}
	return quantities
}

// requireUnits refuses units beyond those that a line has available for an action.
func (o Order) requireUnits(units []Units, available func(Line) int64, action string) error {
	for _, u := range units {
		if left := available(*o.line(u.LineID)); u.Quantity > left {
			return refuse(CodeQuantityUnavailable, "line %s has %d to %s, not %d", u.LineID, left, action, u.Quantity)
		}
	}
	return nil
}
