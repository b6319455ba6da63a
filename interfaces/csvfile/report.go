package csvfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/csvfile/internal/reading"
)

// A Report says what an import found and did.
type Report struct {
	// Refused is set where faults kept every order out.
	Refused bool `json:"refused"`
	DryRun  bool `json:"dry_run"`
	// Valid counts the orders with no fault. Of those, Imported were added by
	// this run, and Present were there already.
	Valid    int `json:"valid"`
	Imported int `json:"imported"`
	Present  int `json:"present"`
	Invalid  int `json:"invalid"`
	// Totals sums up the valid orders.
	Totals []Total  `json:"totals"`
	Faults []Remark `json:"faults"`
	// Notes say where a valid order is not quite what its rows state.
	Notes []Remark `json:"notes"`
	Files []File   `json:"files"`
}

// A Total sums up the orders in one currency.
type Total struct {
	Currency money.Currency `json:"currency"`
	Orders   int            `json:"orders"`
	Total    money.Amount   `json:"total"`
	Paid     money.Amount   `json:"paid"`
	Refunded money.Amount   `json:"refunded"`
}

// A File says how one file was read.
type File struct {
	Name      string `json:"name"`
	Shopify   bool   `json:"shopify"`
	Encoding  string `json:"encoding"`
	Delimiter string `json:"delimiter"`
	Rows      int    `json:"rows"`
	// Columns holds FIELD=HEADER for each column that was read.
	Columns []string `json:"columns"`
	Unread  []string `json:"unread"`
}

// A Remark is a fault or a note, and the place that it is about.
type Remark struct {
	File string `json:"file"`
	// Row counts as a spreadsheet does. It is 0 for a whole file.
	Row    int    `json:"row,omitempty"`
	Column string `json:"column,omitempty"`
	Order  string `json:"order,omitempty"`
	Cause  string `json:"cause"`
	// Stops is set on a fault that skipping invalid orders does not get past.
	Stops bool `json:"stops,omitempty"`
}

// String quotes whatever came from a file, so that none of it can steer a terminal.
func (r Remark) String() string {
	var text strings.Builder
	text.WriteString(r.File)
	if r.Row > 0 {
		fmt.Fprintf(&text, ", row %d", r.Row)
	}
	if r.Column != "" {
		fmt.Fprintf(&text, ", column %q", r.Column)
	}
	if order.ValidID(r.Order) {
		fmt.Fprintf(&text, " (order %s)", r.Order)
	}
	return text.String() + ": " + r.Cause
}

// count adds a valid order to the totals, or with n = -1 takes it off again.
func (r *Report) count(o order.Order, n int) {
	i, found := slices.BinarySearchFunc(r.Totals, o.Currency, func(t Total, c money.Currency) int { return cmp.Compare(t.Currency, c) })
	if !found {
		r.Totals = slices.Insert(r.Totals, i, Total{Currency: o.Currency})
	}
	sum, totals := &r.Totals[i], o.Totals()
	r.Valid, sum.Orders = r.Valid+n, sum.Orders+n
	sum.Total = sum.Total.Add(totals.Total.Times(int64(n)))
	sum.Paid = sum.Paid.Add(totals.Paid.Times(int64(n)))
	sum.Refunded = sum.Refunded.Add(totals.Refunded.Times(int64(n)))
}

func describe(name string, file *reading.File) File {
	described := File{
		Name: name, Shopify: file.Shopify, Encoding: file.Encoding, Delimiter: file.Delimiter, Rows: file.Rows,
		Unread: append([]string{}, file.Unread...),
	}
	for _, column := range file.Columns {
		described.Columns = append(described.Columns, column.Field.String()+"="+column.Header)
	}
	return described
}

// listRemarks sorts remarks by their place. Of the values that one flag settles
// it lists a file's first, since the rest would only bury the other faults.
func listRemarks(remarks []reading.Remark, paths []string) []Remark {
	slices.SortStableFunc(remarks, func(a, b reading.Remark) int { return cmp.Or(a.File-b.File, a.Row-b.Row) })
	listed, asked := make([]Remark, 0, len(remarks)), map[reading.Remark]bool{}
	for _, r := range slices.Compact(remarks) {
		if r.Flag != "" {
			question := reading.Remark{File: r.File, Flag: r.Flag}
			if asked[question] {
				continue
			}
			asked[question] = true
		}
		listed = append(listed, Remark{File: paths[r.File], Row: r.Row, Column: r.Column, Order: r.Order, Cause: r.Text, Stops: r.Flag != "" || r.Fatal})
	}
	return listed
}
