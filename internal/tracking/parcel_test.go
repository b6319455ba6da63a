package tracking

import (
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
)

func TestWhatScansSayAboutAParcel(t *testing.T) {
	hour := func(n int) time.Time { return time.Date(2026, 3, 1, n, 0, 0, 0, time.UTC) }
	shipped, now := hour(0), hour(100)
	for name, c := range map[string]struct {
		scans []Scan
		want  finding
	}{
		"none":                         {nil, finding{}},
		"out for delivery":             {[]Scan{{Underway, hour(1)}, {Delivering, hour(2)}}, finding{order.StatusDelivering, hour(2), false}},
		"a failure may yet arrive":     {[]Scan{{Failed, hour(2)}}, finding{order.StatusFailed, hour(2), false}},
		"delivered at the second try":  {[]Scan{{Failed, hour(2)}, {Delivered, hour(30)}}, finding{order.StatusDelivered, hour(30), true}},
		"delivered back to the shop":   {[]Scan{{Returning, hour(2)}, {Delivered, hour(30)}}, finding{order.StatusFailed, hour(2), true}},
		"dated ahead":                  {[]Scan{{Delivered, hour(109)}}, finding{order.StatusDelivered, now, true}},
		"dated in a zone behind":       {[]Scan{{Delivered, hour(-8)}}, finding{order.StatusDelivered, shipped, true}},
		"an earlier parcel's delivery": {[]Scan{{Delivered, hour(-25)}}, finding{}},
		"an earlier parcel's return":   {[]Scan{{Returning, hour(-900)}, {Delivered, hour(30)}}, finding{order.StatusDelivered, hour(30), true}},
	} {
		if got := (parcel{shippedAt: shipped}).read(Tracker{Scans: c.scans}, now); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestOnlyWebPagesAreLinked(t *testing.T) {
	const page = "https://example.com/track?id=1&x=%22"
	if got := webLink(page); got != page {
		t.Errorf("%q became %q", page, got)
	}
	for _, link := range []string{
		"javascript:alert(1)", "data:text/html,x", "//example.com", "/admin", "https://", "ftp://example.com",
		"https://shop@example.com", page + " and more", page + "\nand more", page + "\u202e", page + strings.Repeat("x", maxLinkLength),
	} {
		if webLink(link) != "" {
			t.Errorf("%q is linked", link)
		}
	}
}

func TestOnlyATrackersWordFromBeforeACorrectionIsInherited(t *testing.T) {
	by := func(who order.Actor, event order.Event) eventlog.Record {
		return eventlog.Record{Event: event, Metadata: eventlog.Metadata{Actor: who}}
	}
	failed, delivered := order.DeliveryFailed{ShipmentID: "1"}, order.DeliveryCompleted{ShipmentID: "1"}
	corrected := by("staff", order.TrackingCorrected{ShipmentID: "1", TrackingNumber: "right"})
	o := order.Order{Shipments: []order.Shipment{{ID: "1", TrackingNumber: "right"}}}
	for name, c := range map[string]struct {
		history eventlog.History
		want    bool
	}{
		"delivered, then corrected": {eventlog.History{by(actor, delivered), corrected}, true},
		"failed, then corrected":    {eventlog.History{by(actor, failed), corrected}, true},
		"corrected, then failed":    {eventlog.History{corrected, by(actor, failed)}, false},
		"delivered since":           {eventlog.History{by(actor, failed), corrected, by(actor, delivered)}, false},
		"on the word of staff":      {eventlog.History{by(actor, failed), by("staff", delivered), corrected}, false},
	} {
		if got := parcelsOf(o, c.history)["1"].inherited; got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
