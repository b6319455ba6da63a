package providers_test

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
	"github.com/orderlog/orderlog/domain/order"
)

// A parcel is one test's paid order, which is shipped whole.
type parcel struct {
	sale
	easyPost *easyPost
	mailbox  *standin.Mailbox
	number   string
}

func TestEasyPostFollowsParcels(t *testing.T) {
	t.Parallel()
	easyPost := newEasyPost(t)
	mailbox, err := standin.OpenMailbox(standin.MailboxOptions{})
	rig.Check(t, err)
	t.Cleanup(mailbox.Close)
	collector, traces := collectTraces(t)
	node := rig.Start(t, append(easyPost.settings(), collector, "ORDERLOG_LOG_LEVEL=debug",
		"ORDERLOG_SMTP_URL=smtp://"+mailbox.Address, "ORDERLOG_MAIL_FROM=shop@example.com")...)
	t.Cleanup(func() {
		kept := node.Get("/v1/deliveries?limit=500").OK().Body + node.Get("/v1/notices").OK().Body
		node.Stop() // It sends its last spans.
		rig.Contains(t, traces(), "parcel-trackers")
		kept += node.Log() + traces()
		for _, secret := range []string{"NUM-", easyPostKey, easyPostSecret} {
			rig.Equal(t, secret+" is in the log, a trace, a delivery or a notice", strings.Contains(kept, secret), false)
		}
	})
	for id, test := range map[string]func(parcel){
		"delivered": isDeliveredAndLinked, "hints": takesWebhooksAsHints, "corrected": followsACorrection, "shared": sharesATracker,
		"reused": ignoresAnOldDelivery, "returned": isReturnedWithNoRefund, "reopened": ignoresReportsOnceReopened, "polled": isPolledDaily,
		"refused": becomesADeadLetter, "outage": isRegisteredAfterAnOutage, "erased": isErasedWhileBeingSaved, "mistaken": outlivesAWrongNumber,
	} {
		t.Run(id, func(t *testing.T) {
			t.Parallel()
			test(parcel{easyPost: easyPost, mailbox: mailbox, number: "NUM-" + id}.of(t, node, id))
		})
	}
}

func (p parcel) of(t *testing.T, node *rig.Node, id string) parcel {
	p.sale = sale{Client: node.In(t), t: t, node: node, id: id, payment: "pay-" + id}
	p.path = p.PlacePaid(rig.Mugs(id, `"customer": {"email": "`+id+`@example.com"}`))
	return p
}

func (p parcel) send() {
	p.Post(p.path+"/shipments", `{"carrier": "Royal Mail", "tracking_number": `+rig.Quote(p.number)+`}`).OK()
}

// ship also waits for the registration.
func (p parcel) ship() {
	p.send()
	p.awaitRegistrations(1)
}

func (p parcel) awaitRegistrations(count int) {
	rig.Becomes(p.t, "registrations", func() int { return len(p.Deliveries("handler=parcel-trackers&state=done&order_id=" + p.id)) }, count)
}

// scanned has the carrier scan the parcel now, and requires the status that follows the webhook.
func (p parcel) scanned(scan string, want order.Status) {
	p.t.Helper()
	p.easyPost.scan(p.number, scan, time.Now())
	p.easyPost.tell(p.Client, p.number).OK()
	rig.Equal(p.t, "after "+scan, p.status(), want)
}

func (p parcel) status() order.Status { return p.order().Shipments[0].Status }

func (p parcel) rows() int {
	return rig.Query[int](p.node.Rig, "SELECT count(*) FROM orderlog.trackers WHERE order_id = $1", p.id)
}

func (p parcel) page() string {
	return p.node.In(p.t).Browser()("/admin/sign-in", url.Values{"key": {rig.AdminKey}, "next": {"/admin/orders/" + p.id}})
}

func (p parcel) awaitMail(subject string) (found standin.Mail) {
	rig.Eventually(p.t, "there is a mail about "+subject, func() bool {
		return slices.ContainsFunc(p.mailbox.Mails(), func(mail standin.Mail) bool {
			found = mail
			return mail.Recipients[0] == p.id+"@example.com" && strings.Contains(mail.Subject, subject)
		})
	})
	return found
}

func isDeliveredAndLinked(p parcel) {
	p.ship()
	link := p.easyPost.tracker(p.number).PublicURL
	mail := p.awaitMail("has shipped")
	rig.Contains(p.t, mail.Text, "Track your parcel: "+link)
	rig.Contains(p.t, mail.HTML, `href="`+link+`"`)
	p.scanned("in_transit", order.StatusShipped)
	p.scanned("out_for_delivery", order.StatusDelivering)
	p.easyPost.scan(p.number, "delivered", time.Now().Add(9*time.Hour))
	p.easyPost.tell(p.Client, p.number).OK()
	p.easyPost.tell(p.Client, p.number).OK()
	history := p.History(p.path)
	rig.Equal(p.t, "events", p.EventTypes(p.path)[3:], []string{"DeliveryStarted", "DeliveryCompleted"})
	rig.Equal(p.t, "delivered in the future", history[4].OccurredAt.After(time.Now()), false)
	rig.Equal(p.t, "look-ups, which end with the delivery", p.easyPost.tracker(p.number).lookUps, 3)
	rig.Contains(p.t, p.page(), `href="`+link+`"`)

	p.Post(p.path+"/erase", "").OK()
	rig.Equal(p.t, "trackers once erased", p.rows(), 0)
}

func takesWebhooksAsHints(p parcel) {
	p.ship()
	delivered := trackerEvent("trk_"+p.number, "delivered")
	postAsEasyPost(p.Client, easyPostSecret, delivered).OK()
	rig.Equal(p.t, "on the message's word alone", p.status(), order.StatusShipped)

	p.easyPost.scan(p.number, "delivered", time.Now())
	rig.Contains(p.t, postAsEasyPost(p.Client, "another secret", delivered).Refused(http.StatusBadRequest, "malformed_request").Detail, "signature")
	p.Post(easyPostWebhook, delivered).Refused(http.StatusBadRequest, "malformed_request")
	postAsEasyPost(p.Client, easyPostSecret, `{"description": "batch.updated", "result": {"id": "trk_`+p.number+`"}}`).OK()
	postAsEasyPost(p.Client, easyPostSecret, trackerEvent("trk_NUM-foreign", "delivered")).OK()
	rig.Equal(p.t, "look-ups of another's tracker", p.easyPost.tracker("NUM-foreign").lookUps, 0)
	p.easyPost.with(p.number, func(t *easyPostTracker) { t.down = true })
	p.easyPost.tell(p.Client, p.number).Refused(http.StatusServiceUnavailable, "unavailable")
	rig.Equal(p.t, "after all those", p.status(), order.StatusShipped)

	p.easyPost.with(p.number, func(t *easyPostTracker) { t.down = false })
	p.scanned("delivered", order.StatusDelivered)
}

func followsACorrection(p parcel) {
	p.ship()
	right := p
	right.number += "-right"
	// The correction comes while the wrong number's delivery is being looked up.
	p.easyPost.with(p.number, func(t *easyPostTracker) {
		t.during = func() {
			if _, err := p.Try(http.MethodPut, p.path+"/shipments/1/tracking", `{"tracking_number": "`+right.number+`"}`); err != nil {
				p.t.Error(err)
			}
		}
	})
	p.scanned("delivered", order.StatusShipped)
	p.awaitRegistrations(2)
	p.scanned("delivered", order.StatusShipped)
	link := p.easyPost.tracker(right.number).PublicURL
	rig.Contains(p.t, p.awaitMail("New tracking details").Text, link)
	rig.Contains(p.t, p.page(), `href="`+link+`"`)
	right.scanned("delivered", order.StatusDelivered)

	p.Put(p.path+"/shipments/1/tracking", `{"tracking_number": ""}`).OK()
	rig.Equal(p.t, "linked with no number", strings.Contains(p.page(), link), false)
}

func outlivesAWrongNumber(p parcel) {
	p.ship()
	p.scanned("delivered", order.StatusDelivered)
	p.number += "-right"
	p.Put(p.path+"/shipments/1/tracking", `{"tracking_number": "`+p.number+`"}`).OK()
	p.awaitRegistrations(2)
	p.scanned("out_for_delivery", order.StatusDelivered)
	rig.Equal(p.t, "notices while all goes well", p.notices(), nil)
	p.scanned("failure", order.StatusDelivered)
	p.scanned("return_to_sender", order.StatusDelivered)
	rig.Equal(p.t, "notices", p.notices(), []string{"delivery_failed"})
	rig.Equal(p.t, "refunds", p.refunds(), nil)
	rig.Contains(p.t, p.page(), "By its corrected tracking", "/reopen")
}

func sharesATracker(p parcel) {
	other := p.of(p.t, p.node, p.id+"-too")
	p.ship()
	other.ship()
	p.scanned("delivered", order.StatusDelivered)
	rig.Equal(p.t, "the other order", other.status(), order.StatusDelivered)
}

func ignoresAnOldDelivery(p parcel) {
	p.easyPost.scan(p.number, "delivered", time.Now().AddDate(0, -2, 0))
	p.ship()
	p.easyPost.tell(p.Client, p.number).OK()
	rig.Equal(p.t, "with an earlier parcel's delivery", p.status(), order.StatusShipped)
	p.scanned("delivered", order.StatusDelivered)
}

func isReturnedWithNoRefund(p parcel) {
	p.ship()
	p.scanned("return_to_sender", order.StatusFailed)
	p.scanned("delivered", order.StatusFailed)
	rig.Becomes(p.t, "notices", p.notices, []string{"delivery_failed"})
	rig.Equal(p.t, "refunds", p.refunds(), nil)
}

func ignoresReportsOnceReopened(p parcel) {
	p.ship()
	p.Post(p.path+"/shipments/1/reopen", `{"cause": "lost"}`).OK()
	p.scanned("delivered", order.StatusReopened)
	p.scanned("failure", order.StatusReopened)
	rig.Equal(p.t, "look-ups", p.easyPost.tracker(p.number).lookUps, 1)
}

func isPolledDaily(p parcel) {
	old, fresh := p.of(p.t, p.node, p.id+"-old"), p.of(p.t, p.node, p.id+"-fresh")
	old.number, fresh.number = "NUM-"+old.id, "NUM-"+fresh.id
	for _, each := range []parcel{p, old, fresh} {
		each.ship()
		p.easyPost.scan(each.number, "out_for_delivery", time.Now())
	}
	// The old one is due first, but its 60 days are over.
	p.node.SQL("UPDATE orderlog.trackers SET next_poll_at = now() - interval '1 hour', poll_until = poll_until - interval '61 days' WHERE order_id = $1", old.id)
	p.node.SQL("UPDATE orderlog.trackers SET next_poll_at = next_poll_at - interval '1 day' WHERE order_id = $1", p.id)
	rig.Becomes(p.t, "status", p.status, order.StatusDelivering)
	rig.Eventually(p.t, "the next poll is a day away", func() bool {
		return rig.Query[bool](p.node.Rig, "SELECT next_poll_at > now() + interval '23 hours' FROM orderlog.trackers WHERE order_id = $1", p.id)
	})
	rig.Equal(p.t, "look-ups", rig.Map([]parcel{p, old, fresh}, func(each parcel) int { return p.easyPost.tracker(each.number).lookUps }), []int{1, 0, 0})
}

func becomesADeadLetter(p parcel) {
	p.number = "BAD-" + p.number
	p.send()
	rig.Contains(p.t, p.AwaitDelivery("handler=parcel-trackers&state=dead&order_id="+p.id).LastError, "422 TRACKER.CREATE.ERROR", "check the parcel's carrier")
}

func isRegisteredAfterAnOutage(p parcel) {
	p.easyPost.with(p.number, func(t *easyPostTracker) { t.down = true })
	p.send()
	rig.Contains(p.t, p.AwaitDelivery("handler=parcel-trackers&state=retrying&order_id="+p.id).LastError, "EasyPost answered 503")
	p.easyPost.with(p.number, func(t *easyPostTracker) { t.down = false })
	p.awaitRegistrations(1)
	p.scanned("delivered", order.StatusDelivered)
}

// isErasedWhileBeingSaved stops the save, with a row in its way, after it has found the order not erased.
func isErasedWhileBeingSaved(p parcel) {
	inTheWay, err := p.node.Connect().Begin(p.t.Context())
	rig.Check(p.t, err)
	_, err = inTheWay.Exec(p.t.Context(), "INSERT INTO orderlog.trackers VALUES ($1, '1', 0, '', '', false, now(), now())", p.id)
	rig.Check(p.t, err)
	waits := func(event, query string) bool {
		return rig.Query[bool](p.node.Rig,
			"SELECT count(*) > 0 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = $1 AND query LIKE $2", event, query)
	}
	p.send()
	rig.Eventually(p.t, "the save waits", func() bool { return waits("transactionid", "%INSERT INTO orderlog.trackers%") })
	erased := make(chan rig.Answer, 1)
	go func() {
		answer, _ := p.Try(http.MethodPost, p.path+"/erase", "") // With no answer there is no 2xx.
		erased <- answer
	}()
	rig.Eventually(p.t, "the erasure waits or ends", func() bool { return len(erased) > 0 || waits("advisory", "%lock(7409%") })
	rig.Check(p.t, inTheWay.Rollback(p.t.Context()))
	rig.Equal(p.t, "the erasure's answer", (<-erased).Status, http.StatusOK)
	p.awaitRegistrations(1)
	rig.Equal(p.t, "trackers", p.rows(), 0)

	// Here the whole erasure comes while EasyPost is answering.
	late := p.of(p.t, p.node, p.id+"-late")
	p.easyPost.with(p.number, func(t *easyPostTracker) {
		t.during = func() {
			answer, _ := p.Try(http.MethodPost, late.path+"/erase", "")
			erased <- answer
		}
	})
	late.ship()
	rig.Equal(p.t, "the erasure's answer", (<-erased).Status, http.StatusOK)
	rig.Equal(p.t, "trackers", late.rows(), 0)
}
