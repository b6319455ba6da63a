package shipstation

import (
	"errors"
	"net/url"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/warehouse"
)

const fullNotice = `
<ShipNotice xmlns:xsd="http://www.w3.org/2001/XMLSchema">
  <OrderNumber>shown</OrderNumber><OrderID>1001</OrderID>
  <NotifyCustomer>False</NotifyCustomer>
  <LabelCreateDate>10/19/2026 13:56</LabelCreateDate><ShipDate>10/21/2026</ShipDate>
  <Carrier>UPS</Carrier><Service>Ground</Service><TrackingNumber> 1ZSECRET </TrackingNumber>
  <Recipient><Name><![CDATA[Zoë <&>]]></Name><Address1>1 Way</Address1><Address2>Back</Address2>
    <City>Reno</City><State>NV</State><PostalCode>89501</PostalCode><Country>US</Country></Recipient>
  <Items>
    <Item><SKU>MUG</SKU><Name>Mug</Name><Quantity>2</Quantity><LineItemID>1</LineItemID></Item>
    <Item><SKU>POT</SKU><Quantity>1.00</Quantity></Item>
    <Item><SKU>LID</SKU><Quantity>0</Quantity></Item>
    <Item><SKU>OFF</SKU><Quantity>1</Quantity><Adjustment>true</Adjustment></Item>
    <Item><SKU/><Name>Discount</Name><Quantity>1</Quantity><LineItemID/></Item>
  </Items>
</ShipNotice>
`

var noticeQuery = url.Values{"order_number": {"7"}, "carrier": {"DHL"}, "service": {"Air"}, "tracking_number": {"JD\x00\xff1"}}

func encodedNotices(t testing.TB) map[string]string {
	in := func(e encoding.Encoding, declared string) string {
		text, err := e.NewEncoder().String(`<?xml version="1.0" encoding="` + declared + `"?>` + fullNotice)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	return map[string]string{
		"undeclared":              fullNotice,
		"UTF-8":                   in(unicode.UTF8, "utf-8"),
		"UTF-8 with a mark":       in(unicode.UTF8BOM, "utf-8"),
		"falsely declared UTF-16": in(unicode.UTF8, "utf-16"),
		"UTF-16LE":                in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "utf-16"),
		"UTF-16BE":                in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"),
		"unmarked UTF-16LE":       in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "utf-16"),
		"unmarked UTF-16BE":       in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "utf-16"),
		"Latin-1":                 in(charmap.ISO8859_1, "iso-8859-1"),
	}
}

func TestANoticeReadsTheSameInEveryEncoding(t *testing.T) {
	want := warehouse.Report{
		OrderID: "1001", Carrier: "UPS", Service: "Ground", TrackingNumber: "1ZSECRET", Silent: true,
		LabeledAt: time.Date(2026, 10, 19, 13, 56, 0, 0, time.UTC),
		Items:     []warehouse.Item{{LineID: "1", SKU: "MUG", Quantity: 2}, {SKU: "POT", Quantity: 1}},
		To: order.Shipping{
			Receiver: order.Receiver{Name: "Zoë <&>"},
			Address:  order.Address{Line1: "1 Way", Line2: "Back", City: "Reno", Region: "NV", PostalCode: "89501", Country: "US"},
		},
	}
	for name, body := range encodedNotices(t) {
		if got, err := readNotice(noticeQuery, strings.NewReader(body)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestANoticeWithNoItemsOrNoBodyIsForEverything(t *testing.T) {
	want := warehouse.Report{OrderID: "7", Carrier: "DHL", Service: "Air", TrackingNumber: "JD \ufffd1", Everything: true}
	for _, body := range []string{"", "\r\n", "<ShipNotice/>", "<ShipNotice><NotifyCustomer/><LabelCreateDate>soon</LabelCreateDate><Items/></ShipNotice>"} {
		if got, err := readNotice(noticeQuery, strings.NewReader(body)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", body, got, err)
		}
	}
}

func TestALabelsTimeIsReadOnEitherClock(t *testing.T) {
	for _, text := range []string{"02/08/2026 13:05", "2/8/2026 1:05 PM", "2/8/2026 1:05:00 PM"} {
		if got, _ := readDate(text); !got.Equal(time.Date(2026, 2, 8, 13, 5, 0, 0, time.UTC)) {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func withQuantity(quantity string) string {
	return "<ShipNotice><Items><Item><Quantity>" + quantity + "</Quantity></Item></Items></ShipNotice>"
}

var badNotices = []struct{ body, cause string }{
	{`<!DOCTYPE ShipNotice [<!ENTITY a "1ZSECRET">]><ShipNotice>&a;</ShipNotice>`, "DOCTYPE"},
	{`<ShipNotice/><!DOCTYPE a>`, "DOCTYPE"},
	{"<ShipNotice>\n<TrackingNumber>&SECRET;</TrackingNumber></ShipNotice>", "well-formed XML: see line 2"},
	{"<ShipNotice><SECRET></ShipNotice>", "well-formed"},
	{"<ShipNotice><OrderID>1</OrderID>", "well-formed"},
	{"<ShipNotice/><ShipNotice/>", "well-formed"},
	{"<ShipNotice/>SECRET", "well-formed"},
	{"<ShipNotice>\xff</ShipNotice>", "well-formed"},
	{`<?xml version="1.0" encoding="SECRET"?><ShipNotice>` + "\xff</ShipNotice>", "well-formed"},
	{`<?xml version="1.0"?>`, "well-formed"},
	{`{"tracking_number": "SECRET"}`, "well-formed"},
	{"<SECRET/>", "root element"},
	{strings.Repeat("<a>", 100), "nested"},
	{withQuantity("-1"), "Quantity of item 1"},
	{withQuantity("1.5"), "Quantity of item 1"},
	{withQuantity(""), "Quantity of item 1"},
	{withQuantity("SECRET"), "Quantity of item 1"},
	{withQuantity("9223372036854775807"), "Quantity of item 1"},
}

func TestABadNoticeIsRefusedWithItsCauseAndNoneOfItsText(t *testing.T) {
	refused := func(query url.Values, body, cause string) {
		t.Helper()
		_, err := readNotice(query, strings.NewReader(body))
		if !errors.As(err, new(*order.Refusal)) || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "SECRET") {
			t.Errorf("%.80q: got %v, want %q", body, err, cause)
		}
	}
	for _, bad := range badNotices {
		refused(noticeQuery, bad.body, bad.cause)
	}
	refused(nil, "<ShipNotice/>", "name its order")
	refused(noticeQuery, fullNotice+strings.Repeat(" ", maxNoticeBytes), "at most 2 MiB")
}

func FuzzReadNotice(f *testing.F) {
	for _, body := range encodedNotices(f) {
		f.Add(body, "")
	}
	for _, bad := range badNotices {
		f.Add(bad.body, "1ZSECRET")
	}
	f.Add("", "\x00\xff")
	f.Fuzz(func(t *testing.T, body, number string) {
		report, err := readNotice(url.Values{"order_number": {"7"}, "tracking_number": {number}}, strings.NewReader(body))
		if err != nil {
			if !errors.As(err, new(*order.Refusal)) || strings.Contains(err.Error(), "SECRET") {
				t.Fatalf("got %v", err)
			}
			return
		}
		for _, text := range []string{report.OrderID, report.Carrier, report.TrackingNumber} {
			if !utf8.ValidString(text) || strings.ContainsRune(text, 0) || utf8.RuneCountInString(text) > 1_000 {
				t.Errorf("an order cannot keep %q", text)
			}
		}
		for _, item := range report.Items {
			if item.Quantity < 1 || item.Quantity >= 1e10 || report.Everything {
				t.Errorf("got %+v", report)
			}
		}
	})
}
