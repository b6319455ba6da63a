package operations_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/twmb/franz-go/pkg/kfake"

	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
	"github.com/orderlog/orderlog/domain/order"
)

// The orders that the old release leaves unfinished.
const (
	// Every call for this one meets an outage.
	retryingOrder = "left-retrying"
	// Its refund and its mails are refused for good.
	deadOrder = "left-dead"
	// The shop has its refund, and will report the outcome later.
	pendingOrder = "left-pending"
)

const topic = "events"

// ownLanguage starts the subject of each mail in the shop's own language.
const ownLanguage = "[de] "

// outside is the mail server, a webhook's receiver and a stand-in for Kafka. Until it
// is mended, the first two and the shop fail the unfinished orders.
type outside struct {
	mended  atomic.Bool
	mailbox *standin.Mailbox
	hookURL string
	brokers []string

	mu sync.Mutex
	// mails and hooks count those that were taken, by their event's id.
	mails, hooks map[string]int
}

func newOutside(t *testing.T) *outside {
	o := &outside{mails: make(map[string]int), hooks: make(map[string]int)}
	var err error
	o.mailbox, err = standin.OpenMailbox(standin.MailboxOptions{Refuse: o.answerMail})
	rig.Check(t, err)
	t.Cleanup(o.mailbox.Close)
	receiver := httptest.NewServer(http.HandlerFunc(o.answerWebhook))
	t.Cleanup(receiver.Close)
	kafka, err := kfake.NewCluster(kfake.SeedTopics(1, topic))
	rig.Check(t, err)
	t.Cleanup(kafka.Close)
	o.hookURL, o.brokers = receiver.URL, kafka.ListenAddrs()
	return o
}

func (o *outside) settings() []string {
	return []string{
		"ORDERLOG_SMTP_URL=smtp://" + o.mailbox.Address, "ORDERLOG_MAIL_FROM=orders@example.com", "ORDERLOG_WEBHOOK_ALLOW_NETWORKS=127.0.0.1",
		"ORDERLOG_KAFKA_BROKERS=" + strings.Join(o.brokers, ","), "ORDERLOG_KAFKA_TOPIC=" + topic,
	}
}

func (o *outside) fails(text, id string) bool { return !o.mended.Load() && strings.Contains(text, id) }

func (o *outside) take(counts map[string]int, eventID string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	counts[eventID]++
}

func (o *outside) answerMail(mail standin.Mail) (code int) {
	switch {
	case o.fails(mail.Subject, retryingOrder):
		return 451
	case o.fails(mail.Subject, deadOrder):
		return 550
	}
	id, _, _ := strings.Cut(strings.TrimPrefix(mail.Header.Get("Message-ID"), "<"), "@")
	o.take(o.mails, id)
	return 0
}

func (o *outside) answerWebhook(w http.ResponseWriter, r *http.Request) {
	var call struct {
		Data rig.Event `json:"data"`
	}
	if err := json.UnmarshalRead(r.Body, &call); err != nil || o.fails(call.Data.OrderID, retryingOrder) {
		w.WriteHeader(http.StatusServiceUnavailable)
		return
	}
	o.take(o.hooks, r.Header.Get("Webhook-Id"))
}

func (o *outside) answerAsShop(call standin.Call) standin.Reply {
	switch {
	case o.fails(call.OrderID, retryingOrder):
		return standin.Fail(http.StatusServiceUnavailable, "back soon")
	case call.Refund != nil && o.fails(call.OrderID, deadOrder):
		return standin.Fail(http.StatusForbidden, "wrong account")
	case call.Refund != nil && call.OrderID == pendingOrder:
		return standin.Reply{Outcome: payment.RefundOutcome{Status: order.RefundStatusPending}}
	}
	return standin.Reply{}
}

// addLanguage makes a language of the old release's English, and keeps all its other files too.
func (u *upgrade) addLanguage() {
	u.old.MustRun("mail", "templates", u.templates)
	own := filepath.Join(u.templates, "de")
	rig.Check(u.t, os.CopyFS(own, os.DirFS(filepath.Join(u.templates, "en"))))
	files, err := filepath.Glob(filepath.Join(own, "*.txt"))
	rig.Check(u.t, err)
	for _, file := range files {
		const subject = `{{define "subject"}}`
		text, err := os.ReadFile(file)
		rig.Check(u.t, err)
		rig.Check(u.t, os.WriteFile(file, []byte(strings.Replace(string(text), subject, subject+ownLanguage, 1)), 0o600))
	}
}

// leftovers are what callers still hold from the old release.
type leftovers struct {
	browser *http.Client
	// cursor leads to the order nextID.
	cursor, nextID string
}

func (u *upgrade) leaveWork(old *rig.Node) (left leftovers) {
	old.Post("/v1/webhooks", `{"url": `+rig.Quote(u.outside.hookURL)+`}`).OK()
	var position string
	for _, id := range []string{retryingOrder, deadOrder, pendingOrder} {
		position = old.Post(old.PlacePaid(orderInOwnLanguage(id))+"/cancel", "").Position()
	}
	const open = `SELECT coalesce(string_agg(DISTINCT split_part(handler, '-', 1), ' '), '') FROM orderlog.deliveries WHERE state = $1 AND order_id = $2`
	rig.Becomes(u.t, "handlers that retry", func() string { return rig.Query[string](u.old, open, "retrying", retryingOrder) }, "mail refund shipping webhook")
	rig.Becomes(u.t, "handlers with dead letters", func() string { return rig.Query[string](u.old, open, "dead", deadOrder) }, "mail refund")
	rig.Eventually(u.t, "the list is current", func() bool { return old.Get("/v1/orders?min_position="+position).Status == http.StatusOK })
	left.cursor = rig.Decode[rig.Page[listed]](old.Get("/v1/orders?limit=10")).NextCursor
	left.nextID = rig.List[listed](old.Get("/v1/orders?cursor=" + left.cursor))[0].ID

	jar, err := cookiejar.New(nil)
	rig.Check(u.t, err)
	left.browser = &http.Client{Jar: jar}
	response, err := left.browser.PostForm(old.URL+"/admin/sign-in", url.Values{"key": {u.old.NewKey("admin")}})
	rig.Check(u.t, err)
	rig.Check(u.t, response.Body.Close())
	return left
}

type listed struct {
	ID string `json:"id"`
}

func (u *upgrade) finishWork(node *rig.Node) {
	const page = "/admin/orders/" + deadOrder
	response, err := u.left.browser.Get(node.URL + page)
	rig.Check(u.t, err)
	body, err := io.ReadAll(response.Body)
	rig.Check(u.t, err)
	rig.Check(u.t, response.Body.Close())
	rig.Equal(u.t, "the page that the session opens", response.Request.URL.Path, page)
	rig.Contains(u.t, string(body), "wrong account")
	rig.Equal(u.t, "the order after an old cursor", rig.List[listed](node.Get("/v1/orders?cursor=" + u.left.cursor))[0].ID, u.left.nextID)

	for _, dead := range node.Deliveries("state=dead&order_id=" + deadOrder) {
		node.Post(fmt.Sprintf("/v1/deliveries/%d/retry", dead.ID), "").OK()
	}
	const path = "/v1/orders/" + pendingOrder
	refund := node.Get(path).Order().Refunds[0]
	rig.Equal(u.t, "the refund that the shop has", refund.Status, order.RefundStatusPending)
	node.Post(path+"/refunds/"+refund.ID+"/outcome", `{"status": "succeeded", "attempt": 1}`).OK()
	for _, id := range []string{retryingOrder, deadOrder, pendingOrder} {
		node.AwaitRefunded("/v1/orders/"+id, "30.00")
	}
}

// checkNewMail causes a kind of mail that the shop's language may lack.
func (u *upgrade) checkNewMail(node *rig.Node) {
	path := node.Place(orderInOwnLanguage("reinstated"))
	node.Post(path+"/cancel", "").OK()
	node.Post(path+"/reinstate", "{}").OK()
	u.new.AwaitQuiet()
	var subjects string
	for _, mail := range u.outside.mailbox.Mails() {
		subjects += mail.Subject + "\n"
	}
	rig.Contains(u.t, subjects, "Your order reinstated is reinstated")
}
