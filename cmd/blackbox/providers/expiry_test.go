package providers_test

import (
	"fmt"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/order"
)

func timeField(name string, at time.Time) string {
	return fmt.Sprintf("%q: %q", name, at.UTC().Format(time.RFC3339Nano))
}

func awaitExpiry(t *testing.T, node *rig.Node, path string) {
	t.Helper()
	rig.Becomes(t, "history", func() []string { return node.EventTypes(path) }, []string{"OrderPlaced", "OrderCanceled"})
	canceled := node.History(path)[1]
	rig.Contains(t, string(canceled.Data), `"reason":"expired"`)
	rig.Equal(t, "actor", canceled.Actor, "system:expiry")
	rig.Equal(t, "early", canceled.OccurredAt.Before(*node.Get(path).Order().PayBy), false)
}

func TestAnOrderExpiresOnAnotherNodeAfterARestart(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	api := r.Start("ORDERLOG_ROLE=api")
	rig.Equal(t, "pay_by with no setting", api.Post("/v1/orders", rig.Mugs("for-ever")).Order().PayBy, nil)
	overdue := timeField("pay_by", time.Now())
	paid, shipped := api.PlacePaid(rig.Mugs("paid", overdue)), api.Place(rig.Mugs("shipped", overdue))
	api.Post(shipped+"/shipments", rig.Units(1, 1)).OK()
	unseen := api.Place(rig.Mugs("unseen", overdue))

	worker := r.Start("ORDERLOG_ROLE=worker")
	awaitExpiry(t, api, unseen)
	waiting := api.Place(rig.Mugs("waiting", timeField("pay_by", time.Now().Add(4*time.Second))))
	r.AwaitQuiet()
	worker.Stop()
	r.Start("ORDERLOG_ROLE=worker")
	awaitExpiry(t, api, waiting)

	r.AwaitQuiet()
	statuses := rig.Map([]string{"/v1/orders/for-ever", paid, shipped}, func(path string) order.Status { return api.Get(path).Order().Status })
	rig.Equal(t, "statuses", statuses, []order.Status{order.StatusPaymentWaiting, order.StatusPreparing, order.StatusPartiallyShipped})
	rig.Equal(t, "refund calls", r.Shop.Calls("unseen"), nil)
}

func TestThePeriodMayBeDays(t *testing.T) {
	t.Parallel()
	const period = 72 * time.Hour
	node := rig.Start(t, "ORDERLOG_PAY_WITHIN=3d")
	fresh := node.Post("/v1/orders", rig.Mugs("fresh")).Order()
	rig.Equal(t, "period", fresh.PayBy.Sub(fresh.PlacedAt), period)
	own := time.Date(2999, 1, 1, 0, 0, 0, 0, time.UTC)
	rig.Equal(t, "its own pay_by", *node.Post("/v1/orders", rig.Mugs("own", timeField("pay_by", own))).Order().PayBy, own)
	dayOld := node.Place(rig.Mugs("day-old", timeField("occurred_at", time.Now().Add(-25*time.Hour))))

	awaitExpiry(t, node, node.Place(rig.Mugs("old", timeField("occurred_at", time.Now().Add(time.Second-period)))))
	node.AwaitQuiet()
	rig.Equal(t, "a day-old order", node.Get(dayOld).Order().Status, order.StatusPaymentWaiting)
	rig.Equal(t, "the stored wait", *node.AwaitDelivery("handler=expiry&order_id=fresh").NextTryAt, *fresh.PayBy)
}

// Each order is overdue at once, so its expiry runs on one node while another
// takes its payment, each a little later than the one before.
func TestAPaymentThatRacesExpiryIsKeptOrRefunded(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	node := r.Start("ORDERLOG_ROLE=api")
	r.Start("ORDERLOG_ROLE=worker")
	var payments sync.WaitGroup
	const orders = 30
	for i := range orders {
		path := node.Place(rig.Mugs(strconv.Itoa(i), timeField("pay_by", time.Now())))
		payments.Go(func() {
			<-time.After(time.Duration(i*i) * time.Millisecond / 2)
			if answer, err := node.Try("POST", path+"/payments", `{"reference": "p", "amount": "30.00"}`); err != nil || answer.Status != 200 {
				t.Errorf("pay %s: %v %s", path, err, answer.Body)
			}
		})
	}
	payments.Wait()
	r.AwaitQuiet()

	endings := make(map[string]int)
	for i := range orders {
		o := node.Get("/v1/orders/" + strconv.Itoa(i)).Order()
		endings[fmt.Sprintf("%s, %s refunded in %d", o.Status, o.Totals.Refunded, len(r.Shop.Refunds(o.ID)))]++
	}
	t.Log(endings)
	rig.Equal(t, fmt.Sprint("right endings in ", endings), endings["preparing, 0.00 refunded in 0"]+endings["canceled, 30.00 refunded in 1"], orders)
}

func TestAPaymentAfterExpiryIsRefundedOnce(t *testing.T) {
	t.Parallel()
	node := rig.Start(t, "ORDERLOG_PAY_WITHIN=1ms")
	path := node.Place(rig.Mugs("1001"))
	awaitExpiry(t, node, path)
	for range 2 {
		rig.Equal(t, "status", node.Post(path+"/payments", `{"reference": "p", "amount": "30.00"}`).Order().Status, order.StatusCanceled)
	}
	node.AwaitRefunded(path, "30.00")
	node.AwaitQuiet()
	rig.Equal(t, "refunds made", len(node.Shop.Refunds("1001")), 1)
}
