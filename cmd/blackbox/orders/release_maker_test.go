package orders_test

import (
	"flag"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
	"github.com/orderlog/orderlog/domain/order"
)

const tossKey = "test_sk_stand_in"

var writeRelease = flag.String("write-release", "", "write the backup, the seal and the answers to testdata as this release's, which must be the program's version")

// writeReleaseFiles has the binary that is shipped make a release's backup, and not the test's double of it.
func writeReleaseFiles(t *testing.T, version string) {
	r := rig.New(t)
	r.Program = filepath.Join(t.TempDir(), "orderlog")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", r.Program, "../../orderlog").CombinedOutput(); err != nil {
		t.Fatalf("build orderlog: %v\n%s", err, out)
	}
	rig.Equal(t, "the program's version", r.Version(), version)
	made := filepath.Join(t.TempDir(), version)
	makeRelease(t, r, made)
	for _, ending := range []string{".dump", ".seal", ".json"} {
		content, err := os.ReadFile(made + ending)
		rig.Check(t, err)
		rig.Check(t, os.WriteFile("testdata/"+version+ending, content, 0o644))
	}
}

// makeRelease writes a backup that has every type of event and rows in every table, with its seal and its answers.
func makeRelease(t *testing.T, r *rig.Rig, name string) {
	services := newOutside(t)
	node := r.Start("ORDERLOG_RETRY_ATTEMPTS=2", "ORDERLOG_TOSS_URL="+services.url, "ORDERLOG_TOSS_SECRET_KEY="+tossKey,
		"ORDERLOG_EASYPOST_URL="+services.url, "ORDERLOG_EASYPOST_API_KEY=stand-in",
		"ORDERLOG_SHIPSTATION_USER=warehouse", "ORDERLOG_SHIPSTATION_PASSWORD=stand-in-password")
	made := release{StoreKey: node.NewKey("store"), Answers: make(map[string]jsontext.Value)}
	node.As(made.StoreKey).Post("/v1/orders", keyedOrder, "Idempotency-Key: basket-1").OK()
	liveEveryEvent(t, node)
	liveEveryCorrection(node)
	liveADoubt(node, services)
	liveWithTax(node)
	liveAfterTheSale(node, "exchanged", `"pay_later": true`)

	node.PlacePaid(rig.Mugs("open", `"shipping": `+rig.Address("1 Example Street")))
	node.Post(node.Place(rig.Mugs("waiting"))+"/payments", `{"provider": "manual", "reference": "cash", "amount": "30"}`).OK()
	node.Post("/v1/orders/waiting/cancel", "").OK()
	node.Shop.Script(forOrders(map[string]standin.Reply{"dead": standin.Fail(http.StatusBadGateway, "the gateway is away")}))
	cancelPaid(node, "dead")
	node.Post(node.Place(rig.Mugs("erased", personalFields))+"/cancel", "").OK()
	node.Post("/v1/orders/erased/erase", "").OK()
	node.AwaitQuiet()
	made.RefundKey = node.Shop.Calls("dead")[0].Key
	operate(t, node)

	node.MustRun("verify", "--write-seal", name+".seal")
	rig.Equal(t, "types of event that it lacks", typesMissing(r, order.EventTypes()), "")
	for _, path := range []string{
		"/v1/events?personal=true&limit=500", "/v1/orders", "/v1/orders/full", "/v1/orders/corrected", "/v1/orders/exchanged", "/v1/orders/erased",
		"/v1/orders/doubted", "/v1/orders/taxed", "/v1/orders/tax-added", "/v1/reports/tax", "/v1/reports/refunds", "/v1/notices",
		"/v1/refunds", "/v1/reports/sales", "/v1/deliveries?state=dead", "/v1/deliveries?state=pending", "/v1/webhooks",
	} {
		made.Answers[path] = jsontext.Value(node.Get(path).OK().Body)
	}
	node.Stop()
	made.Rows = countRows(r)
	for table, count := range made.Rows {
		if count == 0 {
			t.Fatalf("the table %s has no rows", table)
		}
	}
	node.MustRun("backup", name+".dump")
	text, err := json.Marshal(made, json.Deterministic(true), jsontext.WithIndent(" "))
	rig.Check(t, err)
	rig.Check(t, os.WriteFile(name+".json", append(text, '\n'), 0o644))
}

// liveEveryEvent takes one order through all that can happen short of its end.
func liveEveryEvent(t *testing.T, node *rig.Node) {
	node.Shop.Script(func(call standin.Call) standin.Reply {
		if call.Refund != nil && call.Refund.Attempt == 1 && call.Refund.Amount.String() == "9.66" {
			return standin.Decline("card closed")
		}
		return standin.Reply{}
	})
	path := node.PlacePaid(rig.Mugs("full", `"discount": "1.00", "shipping_fee": "4.00", "locale": "ko", "shipping": `+rig.Address("1 Example Street")))
	node.Put(path+"/shipping", rig.Address("예시로 2")).OK()
	declined := node.Post(path+"/cancel", rig.Units(1, 1)).Order().Refunds[0].ID
	node.AwaitQuiet()
	for _, step := range [][2]string{
		{"/refunds/" + declined + "/retry", ""},
		{"/shipments", `{"carrier": "Post", "tracking_number": "TRACK-1"}`},
		{"/shipments/1/status", `{"status": "delivering"}`},
		{"/shipments/1/status", `{"status": "delivered"}`},
		{"/returns", `{"lines": [{"id": "1", "quantity": 1}], "reason": "chipped"}`},
		{"/refunds", `{"amount": "2.00", "reason": "arrived late"}`},
	} {
		node.Post(path+step[0], step[1], "Idempotency-Key: "+step[0]+step[1]).OK()
	}
	node.AwaitRefunded(path, "21.33")
	rig.Equal(t, "status", node.Get(path).Order().Status, order.StatusDelivered)
}

// liveEveryCorrection does the same for all that can go wrong with an order's money.
func liveEveryCorrection(node *rig.Node) {
	path := node.Place(rig.Mugs("corrected"))
	everyCorrection(node, path, func(c correction) { node.Post(path+c.route, c.body).OK() })

	path = node.Place(rig.Mugs("paid-twice"))
	node.Post(path+"/payments", `{"provider": "stripe", "reference": "pi_2", "amount": "30"}`).OK()
	refund := path + "/refunds/" + node.Post(path+"/cancel", "").Order().Refunds[0].ID
	node.Post(refund+"/outcome", `{"status": "failed"}`).OK()
	node.Post(refund+"/retry", "").OK()
	node.Post(refund+"/outcome", `{"status": "succeeded", "attempt": 2}`).OK()
	node.Post(refund+"/outcome", `{"status": "succeeded", "attempt": 1}`).OK()
}

// outside stands in for Toss Payments and EasyPost, as far as one payment and one tracker need.
type outside struct {
	url string
	// paid is set once Toss knows the payment.
	paid atomic.Bool
}

func reply(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body) // The node may have hung up.
	}
}

func newOutside(t *testing.T) *outside {
	o, mux := new(outside), http.NewServeMux()
	mux.HandleFunc("GET /v1/transactions", reply(http.StatusOK, `[{"transactionKey": "t-1", "paymentKey": "late"}]`))
	mux.HandleFunc("GET /v1/payments/late", func(w http.ResponseWriter, r *http.Request) {
		if !o.paid.Load() {
			reply(http.StatusNotFound, `{"code": "NOT_FOUND_PAYMENT", "message": "no such payment"}`)(w, r)
			return
		}
		reply(http.StatusOK, `{"version": "2022-11-16", "paymentKey": "late", "orderId": "doubted", "status": "DONE",
			"approvedAt": "2026-03-01T12:00:00+09:00", "currency": "KRW", "totalAmount": 15000, "balanceAmount": 15000}`)(w, r)
	})
	mux.HandleFunc("POST /v2/trackers", reply(http.StatusCreated, `{"id": "trk_1", "mode": "test", "status": "unknown", "public_url": "https://track.example.com/1"}`))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	o.url = server.URL
	return o
}

// liveADoubt has a payment doubted, and then confirmed by a reconciliation.
func liveADoubt(node *rig.Node, toss *outside) {
	path := node.Place(`{"id": "doubted", "currency": "KRW", "lines": [{"sku": "MUG", "quantity": 1, "unit_price": "15000"}]}`)
	node.Post(path+"/payments", `{"provider": "toss", "reference": "late", "amount": "15000"}`).OK()
	node.AwaitQuiet()
	toss.paid.Store(true)
	node.MustRun("reconcile", "--toss-url", toss.url, "--toss-secret-key", tossKey)
}

// liveWithTax leaves an order that has given back included tax at two rates, and one with tax added and a dispute open.
func liveWithTax(node *rig.Node) {
	path := node.PlacePaid(taxedOrder("taxed", "20"))
	node.Post(path+"/shipments", rig.Units(1, 3)).OK()
	node.Post(path+"/returns", rig.Units(1, 1)).OK()
	node.Post(path+"/refunds", `{"amount": "5.35", "shipping": true}`, "Idempotency-Key: postage").OK()
	node.AwaitRefunded(path, "43.58")

	path = node.PlacePaid(`{"id": "tax-added", "currency": "GBP", "shipping": ` + rig.Address("1 Example Street") + `, "lines": [
		{"sku": "A", "quantity": 1, "unit_price": "10", "tax": "2", "tax_rate": "20"}, {"sku": "B", "quantity": 1, "unit_price": "20", "tax": "1", "tax_rate": "5"}]}`)
	node.Post(path+"/disputes", `{"reference": "d-1", "payment_reference": "pay-tax-added", "amount": "33", "status": "open"}`).OK()
}

// operate leaves what an operator does: a disabled webhook, a forwarder's offset, a session and an invitation.
func operate(t *testing.T, node *rig.Node) {
	hook := node.Post("/v1/webhooks", `{"url": "https://hooks.example.com/orders", "event_types": ["OrderCanceled"]}`)
	node.Post("/v1/webhooks/"+rig.Decode[struct {
		ID string `json:"id"`
	}](hook).ID+"/disable", "").OK()
	node.MustRun("forwarders", "set", "kafka", "1")
	submit := node.Browser()
	page := submit("/admin/sign-in", url.Values{"key": {rig.AdminKey}, "next": {"/admin/keys/new"}})
	form := url.Values{"csrf": {rig.FormToken(page)}, "once": {"first"}, "name": {"helpdesk"}, "role": {"support"}}
	rig.Contains(t, submit("/admin/keys/new", form), "?token=")
}
