package providers_test

import (
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

var printedDay = regexp.MustCompile(`orderlog reconcile --from ([\d-]+)`)

// snapshot copies a database's files, as a disk's snapshot would: nothing in the copy says that it is one.
func snapshot(t *testing.T, databaseURL string) string {
	name := func(address string) string {
		parsed, err := url.Parse(address)
		rig.Check(t, err)
		return path.Base(parsed.Path)
	}
	copied, admin := pgtest.NewDatabase(t), rig.New(t)
	admin.SQL("DROP DATABASE " + name(copied))
	admin.SQL("CREATE DATABASE " + name(copied) + " TEMPLATE " + name(databaseURL))
	return copied
}

func TestTheRecoveryRunbook(t *testing.T) {
	t.Parallel()
	pgtest.Program(t, "curl")
	stripe, dir := newStripe(t), t.TempDir()
	stripe.publish()
	before := rig.New(t, stripe.settings()...)

	// No worker runs before the backup, and so the orders are overdue in it, and not expired.
	node := before.Start(noWorkers)
	const mugs = `"currency": "KRW", "lines": [{"sku": "MUG", "quantity": 3, "unit_price": "10000"}]`
	for _, id := range []string{"1001", "1002", "1003", "1005", "abandoned"} {
		node.Place(fmt.Sprintf(`{"id": %q, %s, "shipping": %s, %s}`, id, mugs, rig.Address("1 Example Street"), timeField("pay_by", time.Now())))
	}
	node.Post("/v1/orders/1005/cancel", `{}`).OK()
	node.MustRun("backup", filepath.Join(dir, "orders.dump"))
	node.Stop()
	copied := snapshot(t, before.DatabaseURL)

	node = before.Start(noWorkers)
	node.Place(`{"id": "1004", ` + mugs + `}`)
	node.Post("/v1/orders/1005/reinstate", `{}`).OK()
	paid := []string{"1001", "1002", "1003", "1004", "1005"}
	for _, id := range paid {
		stripe.open(account{id: "pi_" + id, orderID: id, currency: "KRW", amount: 30000})
		stripe.tell(node.Client, "pi_"+id).OK()
	}
	node.Post("/v1/orders/1001/shipments", `{"tracking_number": "T-1"}`).OK()
	node.Post("/v1/orders/1002/cancel", rig.Units(1, 1)).OK()
	node.Post("/v1/orders/1003/refunds", `{"amount": "5000"}`, "Idempotency-Key: credit").OK()
	worker := before.Start("ORDERLOG_ROLE=worker")
	node.AwaitRefunded("/v1/orders/1002", "10000")
	node.AwaitRefunded("/v1/orders/1003", "5000")
	before.AwaitQuiet()
	worker.Stop()
	node.Stop()

	commands := rig.Map(rig.Steps(rig.ReadDoc(t, "recovery.md")), func(step rig.Step) string { return step.Command })
	for first, database := range map[string]string{commands[0]: pgtest.NewDatabase(t), commands[1]: copied} {
		t.Run(first, func(t *testing.T) {
			t.Parallel()
			o := rig.NewOn(t, database, append(stripe.settings(), "ORDERLOG_PAY_WITHIN=1h")...).NewTerminal()
			o.Dir = dir
			restored := o.Enter(first)
			rig.Contains(t, restored, "holds 6 events", "Paused: no order from before now expires", "back to position 6")
			o.Enter("KEY=" + rig.AdminKey + " DAY=" + printedDay.FindStringSubmatch(restored)[1])
			var list string
			for _, command := range commands[2 : len(commands)-1] {
				if o.Node != nil {
					o.Enter("URL=" + o.Node.URL)
				}
				list = o.Enter(command)
			}
			rig.Equal(t, "unpaid orders", regexp.MustCompile(`(?m)^\w+ +20`).FindAllString(list, -1), []string{"abandoned     20"})
			o.AwaitQuiet()
			states := func() []string {
				return rig.Map(append(paid, "abandoned"), func(id string) string {
					got := o.Node.Get("/v1/orders/" + id).Order()
					return fmt.Sprint(got.Status, ", paid ", got.Totals.Paid, ", refunded ", got.Totals.Refunded, ", owed ", got.Totals.RefundOwed)
				})
			}
			want := []string{
				"shipped, paid 30000, refunded 0, owed 0", "preparing, paid 30000, refunded 10000, owed 0",
				"preparing, paid 30000, refunded 5000, owed 0", "preparing, paid 30000, refunded 0, owed 0",
				"preparing, paid 30000, refunded 0, owed 0", "payment_waiting, paid 0, refunded 0, owed 0",
			}
			rig.Equal(t, "orders", states(), want)
			rig.Contains(t, o.MustRun("status"), "do not expire")
			rig.Equal(t, "an order that is placed now", expiresAtOnce(o.Node), true)
			for _, told := range o.Shop.Syncs("1001") {
				rig.Equal(t, "lines that the warehouse is to ship again", len(told.Lines), 0)
			}
			old, again := before.Shop.Syncs("1002"), o.Shop.Syncs("1002")
			rig.Equal(t, "the sequence has risen", again[0].Sequence > old[len(old)-1].Sequence, true)

			o.Enter(commands[len(commands)-1])
			want[5] = "canceled, paid 0, refunded 0, owed 0"
			rig.Becomes(t, "orders after the pause", states, want)
			o.AwaitQuiet()
			rig.Equal(t, "paid back at Stripe", rig.Map(paid, func(id string) []int64 { return stripe.paidBack("pi_" + id) }),
				[][]int64{nil, {10000}, {5000}, nil, nil})
		})
	}
}

func expiresAtOnce(node *rig.Node) bool {
	path := node.Place(rig.Mugs("new", timeField("pay_by", time.Now())))
	node.AwaitQuiet()
	return node.Get(path).Order().Status == order.StatusCanceled
}

func TestAPromotedStandbyPausesExpiry(t *testing.T) {
	t.Parallel()
	primary := pgtest.NewCluster(t)
	standby := primary.NewStandby()
	node := rig.NewOn(t, primary.URL()).Start(noWorkers)
	path := node.Place(rig.Mugs("1001", timeField("pay_by", time.Now())))
	rig.Contains(t, node.MustRun("recovery"), "No restore is known")
	node.Stop()
	standby.Promote()

	node = rig.NewOn(t, standby.URL()).Start()
	node.AwaitQuiet()
	rig.Contains(t, node.MustRun("recovery"), "held 1 event, with any that were new since")
	rig.Equal(t, "status", node.Get(path).Order().Status, order.StatusPaymentWaiting)
	submit := node.In(t).Browser()
	open := func(path string) string {
		return submit("/admin/sign-in", url.Values{"key": {rig.AdminKey}, "next": {path}})
	}
	rig.Contains(t, open("/admin"), "Expiry is paused", `href="/admin/recovery"`)
	page := open("/admin/recovery")
	rig.Contains(t, page, `href="/admin/orders/1001"`, "Let them all expire")
	rig.Contains(t, submit("/admin/recovery/finish", url.Values{"csrf": {rig.FormToken(page)}}), "Nothing is paused.")
	awaitExpiry(t, node, path)
}
