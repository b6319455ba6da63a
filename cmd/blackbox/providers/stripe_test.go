package providers_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/order"
)

func TestStripe(t *testing.T) {
	t.Parallel()
	stripe := newStripe(t)
	runStories(t, rig.Start(t, stripe.settings()...), order.ProviderStripe, stripe, map[string]func(story){
		"charge-then-intent": func(s story) {
			s.record(s.name, chargeOf(s.payment))
			s.webhook()
			s.paid("30000")
			paysOnceDespite(loseReplyAndKey)(s.trial)
		},
		"intent-then-charge": func(s story) {
			s.webhook()
			sendEvent(s.Client, "charge.succeeded", s.read(s.payment).stripeCharge()).OK()
			s.record(s.name, chargeOf(s.payment))
			s.paid("30000")
		},
		"both-recorded-by-the-shop": func(s story) {
			s.record(s.name, s.payment)
			s.record(s.name, chargeOf(s.payment))
			rig.Contains(s.t, s.AwaitDelivery("state=dead&order_id="+s.id).LastError, "one payment that is recorded twice")
			s.moved()
		},
		"paid-twice": func(s story) {
			s.record(s.name, "pi_second")
			s.open(account{id: "pi_second", currency: "KRW", amount: 30000})
			s.webhook()
			s.awaitRefunds("30000 succeeded")
		},
		"checkout-session": func(s story) {
			session := jsontext.Value(fmt.Sprintf(`{"id": "cs_1", "payment_intent": %q, "metadata": {"order_id": %q}}`, s.payment, s.id))
			s.change(func(a *account) { a.orderID, a.unpaid = "", true })
			sendEvent(s.Client, "checkout.session.completed", session).OK()
			s.paid("0")
			s.change(func(a *account) { a.unpaid = false })
			s.webhook()
			sendEvent(s.Client, "checkout.session.async_payment_succeeded", session).OK()
			s.paid("30000")
			rig.Becomes(s.t, "notices", s.notices, nil)
		},
		"old-api-version": func(s story) {
			intent := s.read(s.payment).stripeIntent()
			intent.LatestCharge = ""
			sendEvent(s.Client, "payment_intent.succeeded", intent).OK()
			s.record(s.name, chargeOf(s.payment))
			rig.Equal(s.t, "payments", rig.Map(s.order().Payments, func(p order.Payment) string { return p.Reference }), []string{s.payment})
		},
		"partly-captured": func(s story) {
			s.change(func(a *account) { a.uncaptured = 5000 })
			s.refundInDashboard(s.payment, 5000, succeeded)
			s.webhook()
			s.paid("30000")
			rig.Equal(s.t, "refunds", s.refunds(), nil)
		},
		"stored-500-of-a-whole-refund": func(s story) {
			s.webhook()
			s.plan(s.payment, failBeforePaying)
			s.cancel(3)
			s.awaitRefunds("30000 succeeded")
			s.moved(30000)
		},
		"stored-500-of-a-part": func(s story) {
			s.webhook()
			s.plan(s.payment, failBeforePaying)
			s.cancel(1)
			rig.Eventually(s.t, "it was sent thrice", func() bool { return len(s.read(s.payment).keys) >= 3 })
			s.change(func(a *account) { // Stripe carries the request out after all.
				a.add(entry{amount: 10000, status: succeeded, metadata: map[string]string{"orderlog_refund_id": a.keys[0][:36], "orderlog_attempt": "1"}})
			})
			s.awaitRefunds("10000 succeeded")
			s.moved(10000)
			rig.Equal(s.t, "keys", len(slices.Compact(slices.Clone(s.read(s.payment).keys))), 1)
		},
		"units":        countsInStripesUnits,
		"bad-webhooks": refusesWhatStripeDidNotSign,
	})
}

func countsInStripesUnits(s story) {
	for _, c := range []struct {
		currency, price string
		units           int64
	}{{"GBP", "12.34", 1234}, {"JPY", "80", 80}, {"KWD", "18.600", 18600}, {"ISK", "500", 50000}, {"UGX", "500", 50000}, {"MGA", "700.00", 700}, {"HUF", "99.50", 9950}} {
		path := s.Place(fmt.Sprintf(`{"id": %q, "currency": %[1]q, "lines": [{"sku": "MUG", "quantity": 1, "unit_price": %q}]}`, c.currency, c.price))
		s.open(account{id: "pi_" + c.currency, orderID: c.currency, currency: c.currency, amount: c.units})
		s.tell(s.Client, "pi_"+c.currency).OK()
		s.Post(path+"/cancel", "").OK()
		s.AwaitRefunded(path, c.price)
		rig.Equal(s.t, c.currency, s.gateway.paidBack("pi_"+c.currency), []int64{c.units})
	}
}

func refusesWhatStripeDidNotSign(s story) {
	body, stranger := eventBody("payment_intent.succeeded", s.read(s.payment).stripeIntent()), s.As("")
	for _, header := range []string{
		"X-Unsigned: 1",
		signature("whsec_other", time.Now(), body),
		signature(stripeSecret, time.Now().Add(-10*time.Minute), body),
		signature(stripeSecret, time.Now(), body+" "),
	} {
		stranger.Post(stripeRoute, body, header).Refused(http.StatusBadRequest, "malformed_request")
	}
	stranger.Post(stripeRoute, strings.Repeat(" ", 1<<20+1)).Refused(http.StatusRequestEntityTooLarge, "too_large")
	stranger.Post(tossRoute, "{}").Refused(http.StatusNotFound, "not_found")
	sendEvent(s.Client, "customer.created", jsontext.Value(`{"id": "cus_1", "charge": 5}`)).OK()
	connected := strings.Replace(body, "{", `{"account": "acct_1", `, 1)
	stranger.Post(stripeRoute, connected, signature(stripeSecret, time.Now(), connected)).OK()
	s.paid("0")

	now := time.Now() // While a secret is rolled, Stripe signs with both.
	_, current, _ := strings.Cut(signature(stripeSecret, now, body), ",")
	stranger.Post(stripeRoute, body, signature("whsec_other", now, body)+","+current).OK()
	s.paid("30000")
}
