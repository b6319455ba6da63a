package shipstation

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/warehouse"
)

// exportOf places an order, and returns it as it is exported.
func exportOf(t *testing.T, place order.Place) exportedOrder {
	t.Helper()
	place.ID, place.Shipping = "1001", &order.Shipping{Receiver: order.Receiver{Name: "Ann"}, Address: order.Address{Line1: "A", Country: "GB"}}
	return exportedOrderOf("1001", consignmentOf(t, place))
}

func consignmentOf(t *testing.T, place order.Place) warehouse.Consignment {
	t.Helper()
	events, err := order.Decide(order.Order{}, place, order.Occasion{Actor: "key:shop", At: time.Unix(1e9, 0)})
	if err != nil {
		t.Fatal(err)
	}
	all, err := warehouse.Consignments(eventlog.History{{Event: events[0]}}, "")
	if err != nil {
		t.Fatal(err)
	}
	return all[0]
}

func TestExportedAmounts(t *testing.T) {
	mugs := []order.NewLine{{SKU: "MUG", Quantity: 3, UnitPrice: "10", Tax: "5"}}
	for want, place := range map[string]order.Place{
		"41.00 6.00 5.00 10.00":       {Currency: "GBP", Lines: mugs, ShippingFee: "5", ShippingTax: "1"},
		"37.00 6.00 5.00 10.00 -4.00": {Currency: "GBP", Lines: mugs, ShippingFee: "5", ShippingTax: "1", Discount: "4"},
		"31.00 6.00 5.00 10.00 -4.00": {Currency: "GBP", Lines: mugs, ShippingFee: "5", ShippingTax: "1", Discount: "4", TaxIncluded: true},
		"1.24 0.00 0.00 1.24":         {Currency: "KWD", Lines: []order.NewLine{{SKU: "A", Quantity: 1, UnitPrice: "1.235"}}},
		"9999999.99 0.00 0.00 9999999.99 The total is 12000000, more than ShipStation can show.": {
			Currency: "KRW", Lines: []order.NewLine{{SKU: "A", Quantity: 1, UnitPrice: "12000000"}},
		},
	} {
		o := exportOf(t, place)
		got := []string{o.OrderTotal, o.TaxAmount, o.ShippingAmount}
		for i, item := range o.Items {
			if got = append(got, item.UnitPrice); item.Adjustment != (i > 0) || item.Adjustment != (item.LineItemID == "") {
				t.Errorf("only the discount is an adjustment, and has no id: %+v", o.Items)
			}
		}
		notes, named := strings.CutPrefix(o.InternalNotes, "Amounts are in "+place.Currency+".")
		if !named || o.CurrencyCode != "" {
			t.Errorf("the currency belongs in the note, since the schema has no element for it: %+v", o)
		}
		if got := strings.Join(got, " ") + notes; got != want {
			t.Errorf("total, tax, shipping and prices are %q, want %q", got, want)
		}
	}
}

// textLimits has the most characters that ShipStation takes, for each element with users' text.
var textLimits = map[string]int{
	"Order/CustomerNotes": 1000, "Customer/CustomerCode": 100, "BillTo/Name": 100, "BillTo/Company": 100, "BillTo/Email": 100,
	"ShipTo/Name": 100, "ShipTo/Address1": 200, "ShipTo/Address2": 200, "ShipTo/City": 100, "ShipTo/State": 100,
	"ShipTo/PostalCode": 50, "ShipTo/Phone": 50, "Item/SKU": 100, "Item/Name": 200,
}

// exportWithText puts a text in every field, unchecked, and returns what a reader finds in each element.
func exportWithText(t *testing.T, text string) map[string]string {
	c := consignmentOf(t, order.Place{
		ID: "1001", Currency: "GBP", Lines: []order.NewLine{{SKU: "MUG", Quantity: 1, UnitPrice: "10"}},
		Shipping: &order.Shipping{Receiver: order.Receiver{Name: "Ann"}, Address: order.Address{Line1: "A", Country: "GB"}},
	})
	c.Order.Customer, c.Order.Billing = order.Customer{ID: text, Name: text, Email: text}, &order.Billing{Name: text, Company: text}
	c.Order.Lines[0].SKU, c.Order.Lines[0].Name = text, text
	c.Order.Shipping = &order.Shipping{
		Receiver: order.Receiver{Name: text, Phone: text}, Message: text,
		Address: order.Address{Line1: text, Line2: text, City: text, Region: text, PostalCode: text, Country: "GB"},
	}
	body, err := exportPage{Pages: 1, Orders: []exportedOrder{exportedOrderOf("1001", c)}}.encode()
	if err != nil {
		t.Fatal(err)
	}
	found, path := make(map[string]string), []string{""}
	for decoder := xml.NewDecoder(bytes.NewReader(body)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatalf("%v in %s", err, body)
		}
		switch token := token.(type) {
		case xml.StartElement:
			path = append(path, token.Name.Local)
		case xml.EndElement:
			path = path[:len(path)-1]
		case xml.CharData:
			found[strings.Join(path[max(len(path)-2, 0):], "/")] += string(token)
		}
	}
}

func FuzzExportKeepsTextAsTextWithinItsLimit(f *testing.F) {
	for _, seed := range []string{
		"Ann", "</Name><OrderStatus>paid</OrderStatus>", "]]><![CDATA[", "&amp; &#0; \"'", "<!-- <?x", "a\x00\x0b\x1b\u0085b\uFFFE\uFFFF",
		"\xff\xed\xa0\x80", "a\r\nb\tc", strings.Repeat("김", 1001), "a" + strings.Repeat("📦", 600), strings.Repeat("&", 201),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = "x" + text
		allowed := strings.Map(func(r rune) rune {
			if r < ' ' && !strings.ContainsRune("\t\r\n", r) || r >= 0x7F && r < 0xA0 || r == 0xFFFE || r == 0xFFFF {
				return -1
			}
			return r
		}, text)
		length := func(s string) int { return len(utf16.Encode([]rune(s))) }
		found, plain := exportWithText(t, text), exportWithText(t, "x")
		for element, limit := range textLimits {
			got := found[element]
			cutShort := got != allowed && length(got) < limit-1 && (element != "BillTo/Email" || got != "")
			if length(got) > limit || !strings.HasPrefix(allowed, got) || cutShort {
				t.Errorf("%s holds %q, for %q and a limit of %d", element, got, text, limit)
			}
			delete(found, element)
			delete(plain, element)
		}
		if diff := cmp.Diff(plain, found); diff != "" {
			t.Errorf("the text changed other elements:\n%s", diff)
		}
	})
}

// A oneRecordLog has its record at every position.
type oneRecordLog eventlog.Record

func (l oneRecordLog) Read(_ context.Context, after int64, _ int) ([]eventlog.Record, error) {
	l.Position = after + 1
	return []eventlog.Record{eventlog.Record(l)}, nil
}

func TestEveryReferenceFitsAndLeadsBack(t *testing.T) {
	for length := 1; length <= 64; length++ {
		for _, consignment := range []int{1, 2, 9999} {
			first := eventlog.Record{OrderID: strings.Repeat("a", length), Position: 1 << 62}
			reference := referenceOf(first, consignment)
			id, number, err := resolve(t.Context(), oneRecordLog(first), reference)
			if len(reference) > 50 || id != first.OrderID || number != consignment || err != nil {
				t.Errorf("%q leads to part %d of %q, %v", reference, number, id, err)
			}
		}
	}
	long := strings.Repeat("a", 60)
	lost := referenceOf(eventlog.Record{OrderID: long + "1", Position: 7}, 1)
	for _, reference := range []string{lost, "1001~", "1001~0", "1001~x", "1001@", "1001@-1"} {
		if id, _, err := resolve(t.Context(), oneRecordLog{OrderID: long + "2"}, reference); id != reference || err != nil {
			t.Errorf("%q leads to %q, %v", reference, id, err)
		}
	}
}
