package tracking

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

type registered struct {
	Store
	all []Registration
}

func (r registered) OfOrder(context.Context, string) ([]Registration, error) { return r.all, nil }

type outbox []policy.News

func (o *outbox) Send(_ context.Context, news policy.News) error {
	*o = append(*o, news)
	return nil
}

func TestAMailWaitsForItsLinkButNotForEver(t *testing.T) {
	orders := command.NewOrders(&memstore.Store{}, command.Defaults{})
	to := order.Shipping{Receiver: order.Receiver{Name: "Ann Lee"}, Address: order.Address{Line1: "1 High Street", City: "Leeds", Country: "GB"}}
	for _, c := range []order.Command{
		order.Place{ID: "1", Currency: "GBP", Shipping: &to, Lines: []order.NewLine{{SKU: "MUG", Quantity: 1, UnitPrice: "10"}}},
		order.RecordPayment{Provider: order.ProviderManual, Reference: "bank", Amount: "10"},
		order.Ship{TrackingNumber: "wrong"},
		order.CorrectTracking{ShipmentID: "1", TrackingNumber: new("right")},
	} {
		if _, err := orders.Execute(t.Context(), command.Request{OrderID: "1", Command: c}); err != nil {
			t.Fatal(err)
		}
	}
	const link = "https://example.com/track"
	at := func(version int) []Registration {
		return []Registration{{ShipmentID: "1", Version: version, Link: link}}
	}
	// An age below zero stays within the wait, however slowly the test runs.
	const fresh = -time.Hour
	for name, c := range map[string]struct {
		registrations []Registration
		told          order.Shipment
		age           time.Duration
		waits         bool
		link          string
	}{
		"registered":                  {at(4), order.Shipment{TrackingNumber: "right"}, fresh, false, link},
		"not yet":                     {nil, order.Shipment{TrackingNumber: "right"}, fresh, true, ""},
		"in an outage":                {nil, order.Shipment{TrackingNumber: "right"}, linkWait, false, ""},
		"only the wrong number is":    {at(3), order.Shipment{TrackingNumber: "right"}, linkWait, false, ""},
		"corrected since it was made": {at(4), order.Shipment{TrackingNumber: "wrong"}, linkWait, true, ""},
		"a failure":                   {nil, order.Shipment{TrackingNumber: "right", Status: order.StatusFailed}, fresh, false, ""},
		"no number":                   {nil, order.Shipment{}, fresh, false, ""},
	} {
		var sent outbox
		c.told.ID = "1"
		err := Parcels{Orders: orders, Store: registered{all: c.registrations}}.WithLinks(&sent).Send(t.Context(), policy.News{
			Record: eventlog.Record{OrderID: "1", RecordedAt: time.Now().Add(-c.age)}, Mail: policy.Mail{Parcel: c.told},
		})
		asked, _ := errors.AsType[*reaction.HandlerError](err)
		switch {
		case c.waits && (asked == nil || !asked.Waiting || sent != nil):
			t.Errorf("%s: got %v and %d mails, want a wait", name, err, len(sent))
		case !c.waits && (err != nil || len(sent) != 1 || sent[0].TrackingLink != c.link):
			t.Errorf("%s: got %v and %+v, want one mail with the link %q", name, err, sent, c.link)
		}
	}
}
