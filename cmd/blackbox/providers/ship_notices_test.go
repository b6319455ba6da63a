package providers_test

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
	"github.com/orderlog/orderlog/domain/order"
)

// A packing is one subtest's paid order, with three mugs, a discount and a download.
// Every tracking number starts with "1ZX".
type packing struct {
	sale
	packer
	carrier *easyPost
	mailbox *standin.Mailbox
}

func TestShippingFromSettings(t *testing.T) {
	t.Parallel()
	mailbox, err := standin.OpenMailbox(standin.MailboxOptions{})
	rig.Check(t, err)
	t.Cleanup(mailbox.Close)
	collector, traces := collectTraces(t)
	carrier := newEasyPost(t)
	node := rig.Start(t, append(carrier.settings(), "ORDERLOG_SHIPPING_URL=", "ORDERLOG_LOG_LEVEL=debug", collector,
		"ORDERLOG_SHIPSTATION_USER="+packerUser, "ORDERLOG_SHIPSTATION_PASSWORD="+packerPassword,
		"ORDERLOG_SMTP_URL=smtp://"+mailbox.Address, "ORDERLOG_MAIL_FROM=orders@example.com")...)

	for id, test := range map[string]func(*testing.T, packing){
		"from-payment-to-delivered": fromPaymentToDelivered, "copies-at-once": copiesAtOnce, "reopened": reopenedAndSentAgain,
		"cancelled": cancelledAfterThePoll, "readdressed": readdressedAfterThePoll, "unknown": unknownItemAndOrder, "refused": refusedNotices,
		"no-body-and-a-long-id" + strings.Repeat("-x", 20): noBody,
	} {
		t.Run(id, func(t *testing.T) {
			s := sale{Client: node.In(t), t: t, node: node, id: id, payment: "pay-" + id}
			s.path = s.PlacePaid(`{"id": "` + id + `", "currency": "GBP", "discount": "1.00", "customer": {"email": "buyer@example.com"},
				"shipping": ` + rig.Address("1 Old Road") + `, "lines": [{"sku": "MUG", "quantity": 3, "unit_price": "10"},
				{"sku": "BOOK", "quantity": 1, "unit_price": "2", "digital": true}]}`)
			test(t, packing{sale: s, packer: packer{t, node.In(t).As("")}, carrier: carrier, mailbox: mailbox})
		})
	}

	node.Stop() // It sends its last spans.
	for name, text := range map[string]string{"log": node.Log(), "traces": traces()} {
		rig.Contains(t, text, "/v1/providers/shipstation")
		for _, secret := range []string{"1ZX", packerPassword, easyPostKey, easyPostSecret} {
			if at := strings.Index(text, secret); at >= 0 {
				t.Errorf("the %s: %q", name, text[max(at-200, 0):at+len(secret)])
			}
		}
	}
}

func (p packing) shipments() []string {
	return rig.Map(p.order().Shipments, func(s order.Shipment) string { return fmt.Sprint(s.TrackingNumber, " ", s.Lines) })
}

// mailed reports whether the customer has been told a tracking number.
func (p packing) mailed(number string) bool {
	p.sale.node.AwaitQuiet()
	p.awaitDeliveries() // A mail waits for its tracking link.
	return slices.ContainsFunc(p.mailbox.Mails(), func(m standin.Mail) bool { return strings.Contains(m.Text, number) })
}

func fromPaymentToDelivered(t *testing.T, p packing) {
	p.id = "1001"
	path := p.Place(rig.Mugs(p.id, `"customer": {"email": "buyer@example.com"}`, `"shipping": `+rig.Address("1 Old Road")))
	rig.Equal(t, "before the payment", p.poll("1001").OrderStatus, "unpaid")
	p.Post(path+"/payments", `{"reference": "bank", "amount": "30.00"}`).OK() // The shop's last command.

	polled := p.poll("1001")
	rig.Equal(t, "after the payment", polled.OrderStatus, "paid")
	rig.Equal(t, "an element that the schema lacks", polled.CurrencyCode, nil)
	p.notify(polled.label("1ZXA"))
	status := func() order.Status { return p.Get(path).Order().Status }
	rig.Equal(t, "with a label", status(), order.StatusShipped)
	rig.Equal(t, "in the next poll", p.poll("1001").OrderStatus, "shipped")
	rig.Equal(t, "mailed", p.mailed("1ZXA"), true)
	rig.Equal(t, "registrations", p.carrier.tracker("1ZXA").registrations, 1)

	for _, step := range []struct {
		scan string
		want order.Status
	}{{"out_for_delivery", order.StatusDelivering}, {"delivered", order.StatusDelivered}} {
		p.carrier.scan("1ZXA", step.scan, time.Now())
		p.carrier.tell(p.Client, "1ZXA").OK()
		rig.Becomes(t, "after the scan", status, step.want)
	}
	afterPayment := p.History(path)[2:]
	rig.Equal(t, "what followed the payment", rig.Map(afterPayment, func(e rig.Event) string { return fmt.Sprint(e.Type, " ", e.Actor) }),
		[]string{"ShippingStarted system:shipstation", "DeliveryStarted system:tracking", "DeliveryCompleted system:tracking"})
	rig.Equal(t, "shipped ahead of time", afterPayment[0].OccurredAt.After(time.Now()), false)
}

func copiesAtOnce(t *testing.T, p packing) {
	first := p.poll(p.id).label("")
	first.Items[0].Quantity = 1
	var copies sync.WaitGroup
	for range 4 {
		copies.Go(func() {
			if answer, err := p.try(first, packerPassword, first.body()); err != nil || answer.Status != http.StatusOK {
				t.Errorf("a copy got %s, %v", answer.Body, err)
			}
		})
	}
	copies.Wait()
	rig.Equal(t, "shipments", p.shipments(), []string{" [{1 1}]"})

	second := first
	second.TrackingNumber, second.NotifyCustomer = "1ZXB", false
	p.notify(second)
	rig.Equal(t, "after a split", p.shipments(), []string{" [{1 1}]", "1ZXB [{1 1}]"})
	rig.Equal(t, "mailed", p.mailed("1ZXB"), false)
	rig.Equal(t, "notices", p.notices(), nil)
}

func reopenedAndSentAgain(t *testing.T, p packing) {
	first := p.poll(p.id).label("1ZXC")
	p.notify(first)
	p.Put(p.path+"/shipments/1/tracking", `{"tracking_number": "1ZXD"}`).OK()
	p.Post(p.path+"/shipments/1/reopen", `{"cause": "lost"}`).OK()
	p.notify(first)
	p.notify(p.poll(p.id + "~2").label("1ZXE"))
	rig.Equal(t, "shipments", p.shipments(), []string{"1ZXD []", "1ZXE [{1 3}]"})
	rig.Equal(t, "notices", p.notices(), nil)
}

func cancelledAfterThePoll(t *testing.T, p packing) {
	l := p.poll(p.id).label("1ZXF")
	p.Post(p.path+"/cancel", "").OK()
	p.notify(l)
	p.notify(l)
	rig.Equal(t, "shipments", len(p.shipments()), 0)
	rig.Equal(t, "notices", p.notices(), []string{"canceled_units_shipped"})
}

func readdressedAfterThePoll(t *testing.T, p packing) {
	l := p.poll(p.id).label("1ZXG")
	p.Put(p.path+"/shipping", rig.Address("2 New Road")).OK()
	p.notify(l)
	rig.Equal(t, "shipments", p.shipments(), []string{"1ZXG [{1 3}]"})
	rig.Equal(t, "notices", p.notices(), []string{"parcel_old_address"})
}

func unknownItemAndOrder(t *testing.T, p packing) {
	l := p.poll(p.id).label("1ZXH")
	l.Items = append(l.Items, labelItem{SKU: "PEN", Quantity: 1})
	p.notify(l)
	rig.Equal(t, "shipments", p.shipments(), []string{"1ZXH [{1 3}]"})
	rig.Equal(t, "notices", p.notices(), []string{"parcel_does_not_fit"})

	l.OrderID, p.id = "elsewhere", "elsewhere"
	p.notify(l)
	rig.Equal(t, "notices", p.notices(), []string{"parcel_unknown_order"})
	rig.Equal(t, "a tracking number in a notice", strings.Contains(p.Get("/v1/notices").OK().Body, "1ZX"), false)
	page := p.sale.node.In(t).Browser()("/admin/sign-in", url.Values{"key": {rig.AdminKey}, "next": {"/admin/notices"}})
	rig.Contains(t, page, "Unknown order for a parcel", "Names the order elsewhere", "A parcel does not fit its order", "Reopen parcel 1")
}

func refusedNotices(t *testing.T, p packing) {
	l := p.poll(p.id).label("1ZXI")
	wrong, err := p.try(l, "mistyped", l.body())
	rig.Check(t, err)
	wrong.Refused(http.StatusUnauthorized, "unauthenticated")
	p.post(l, strings.Replace(l.body(), "1ZXI", "&1ZXI;", 1)).Refused(http.StatusBadRequest, "malformed_request")
	p.post(l, strings.Replace(l.body(), "?>", "?><!DOCTYPE ShipNotice>", 1)).Refused(http.StatusBadRequest, "malformed_request")
	p.post(l, l.body()+strings.Repeat(" ", 2<<20)).Refused(http.StatusRequestEntityTooLarge, "too_large")
	rig.Equal(t, "version", p.order().Version, 2)
	rig.Equal(t, "notices", p.notices(), nil)
}

func noBody(t *testing.T, p packing) {
	l := p.poll(p.id).label("1ZXJ")
	p.post(l, "").OK()
	p.post(l, "").OK()
	rig.Equal(t, "shipments", p.shipments(), []string{"1ZXJ [{1 3}]"})
	rig.Equal(t, "notices", p.notices(), nil)
}
