package providers_test

import (
	"net/http"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/order"
)

func TestToss(t *testing.T) {
	t.Parallel()
	toss := newToss(t)
	runStories(t, rig.Start(t, toss.settings()...), order.ProviderToss, toss, map[string]func(story){
		"virtual-account": func(s story) {
			deposit := `{"secret": "s", "status": "DONE", "orderId": "` + s.id + `"}`
			s.change(func(a *account) { a.virtual, a.unpaid = true, true })
			s.As("").Post(tossRoute, deposit).OK()
			s.paid("0")
			s.change(func(a *account) { a.unpaid = false })
			s.As("").Post(tossRoute, deposit).OK()
			s.paid("30000")

			s.cancel(1)
			s.awaitRefunds("10000 failed")
			rig.Contains(s.t, s.order().Refunds[0].Reason, "needs the customer's bank account")
			s.refundInDashboard(s.payment, 10000, succeeded)
			s.webhook()
			rig.Equal(s.t, "refunds", s.refunds(), []string{"10000 succeeded"})
			rig.Equal(s.t, "requests", s.read(s.payment).keys, nil)
		},
		"called-off-before-the-deposit": func(s story) {
			s.change(func(a *account) { a.virtual, a.unpaid = true, true })
			s.refundInDashboard(s.payment, 30000, succeeded)
			s.webhook()
			s.paid("0")
			s.noticed()
		},
		"deposit-taken-back": func(s story) {
			s.webhook()
			s.change(func(a *account) { a.virtual, a.unpaid = true, true })
			s.webhook()
			s.noticed("payment_unconfirmed")
		},
		"tax-free": func(s story) {
			s.change(func(a *account) { a.taxFree = 30000 })
			s.webhook()
			paysOnceDespite()(s.trial)
			rig.Equal(s.t, "tax-free part", s.read(s.payment).refunds[0].taxFree, 10000)
		},
		"partly-tax-free": func(s story) {
			s.change(func(a *account) { a.taxFree = 10000 })
			s.webhook()
			s.cancel(1)
			s.awaitRefunds("10000 failed")
			rig.Contains(s.t, s.order().Refunds[0].Reason, "partly tax-free")
		},
		"bad-webhooks": func(s story) {
			s.tell(s.Client, "made-up").OK()
			s.As("").Post(tossRoute, `{"eventType": "METHOD_UPDATED", "data": {"customerKey": "c"}}`).OK()
			s.tell(s.Client, "orders/"+s.id).Refused(http.StatusBadRequest, "malformed_request")
			s.As("").Post(tossRoute, "<xml/>").Refused(http.StatusBadRequest, "malformed_request")
			s.paid("0")
		},
	})
}
