package layout_test

import (
	"strings"
	"testing"

	"github.com/orderlog/orderlog/interfaces/csvfile/internal/layout"
)

func match(header string, pairs ...string) (*layout.Layout, error) {
	choices, err := layout.ParseChoices(pairs)
	if err != nil {
		return nil, err
	}
	return layout.Match(strings.Split(header, ","), choices)
}

func TestWhichHeaderHoldsAField(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		header string
		pairs  []string
		field  layout.Field
		want   string
	}{
		{"ID,Order ID,SKU,Qty,Price", nil, layout.ID, "Order ID"},
		{"id,Name,Product,Qty,Price", nil, layout.Name, "Product"},
		{"id,sku,qty,Price EUR", nil, layout.UnitPrice, "Price EUR"},
		{"id,sku,qty,price,Discount %", nil, layout.Discount, ""},
		{"Id,Name,Lineitem sku,Lineitem quantity,Lineitem price", nil, layout.ID, "Name"},
		{"Id,Name,Lineitem sku,Lineitem quantity,Lineitem price", []string{"id=Id"}, layout.ID, "Id"},
		{"id,sku,qty,price,status", []string{"status="}, layout.Status, ""},
		{"id,sku,qty,price,Total", []string{"line-total= TOTAL"}, layout.Total, ""},
	} {
		l, err := match(c.header, c.pairs...)
		if err != nil {
			t.Fatalf("%s: %v", c.header, err)
		}
		got := ""
		if i, ok := l.Place(c.field); ok {
			got = l.Columns[i].Header
		}
		if got != c.want {
			t.Errorf("%s: %s = %q, want %q", c.header, c.field, got, c.want)
		}
	}
}

func TestErrorsSayHowToMapAColumn(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		header string
		pairs  []string
		want   string
	}{
		{"Ticket,sku,qty,price", nil, `add --column id=HEADER (the header has ["Ticket" "sku" "qty" "price"])`},
		{"id,sku,qty,Price,price", nil, "columns 4 and 5 are both"},
		{"id,sku,qty,price", []string{"name=Title"}, "--column name=Title names no column"},
		{"id,sku,qty,price", []string{"colour=Title"}, `"colour" is not a field; the fields are id, sku`},
		{"id,sku,qty,price", []string{"Title"}, "FIELD=HEADER"},
	} {
		if _, err := match(c.header, c.pairs...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: error = %v, want %q", c.header, err, c.want)
		}
	}
}
