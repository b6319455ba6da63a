package console_test

import (
	"net/http"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
)

func TestDeadLettersAreRetriedOrDiscarded(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	node.Shop.Script(func(standin.Call) standin.Reply { return standin.Fail(http.StatusBadRequest, "no such depot") })
	ids := []string{"a", "b", "c", "d", "e"}
	for _, id := range ids {
		node.Place(rig.Mugs(id, `"shipping": `+rig.Address("1 Example Street")))
	}
	v := signIn(t, node, rig.AdminKey)
	v.awaitText("/admin", "5 dead letters")
	node.Shop.Script(nil)
	of := func(id string) page {
		return v.open("/admin/deliveries").press("Filter", "order_id", id).shows("no such depot")
	}

	v.open("/admin/orders/a").shows("Shipping sync Dead letter 1 attempt").press("Retry").at("/admin/orders/a")
	twice := of("b")
	twice.press("Discard").shows("Discarded.")
	twice.press("Discard").shows("dealt with already")
	of("c").follow("Discard all").shows("for order c").press("Discard them").shows("Discarded 1 dead letter.").
		press("Retry all").shows("Retrying 2 dead letters.", "There are no dead letters")
	node.AwaitQuiet()
	rig.Equal(t, "calls accepted", rig.Map(ids, func(id string) int { return len(node.Shop.Syncs(id)) }), []int{1, 0, 0, 1, 1})
}

func TestRefundWhoseCallWasDiscardedComesBackToAttention(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	node.Shop.Script(func(standin.Call) standin.Reply { return standin.Fail(http.StatusBadRequest, "no such payment") })
	node.Post(node.PlacePaid(rig.Mugs("1001"))+"/cancel", `{"occurred_at": "2020-01-01T00:00:00Z"}`).OK()
	v := signIn(t, node, rig.AdminKey)

	v.awaitText("/admin/deliveries", "no such payment").press("Discard")
	v.awaitText("/admin", "A refund has been owed for over a week").lacks("dead letter")
}

func TestProjectionsShowLagFaultsAndRebuilds(t *testing.T) {
	t.Parallel()
	node := rig.Start(t, "ORDERLOG_ROLE=api")
	node.Place(rig.Mugs("1001"))
	v := signIn(t, node, rig.AdminKey)

	// With no worker, only the rebuild can bring the order into the list.
	projections := v.open("/admin/projections").shows("orders Live 0 1 event")
	projections.press("Rebuild").shows("Started to rebuild orders")
	v.awaitText("/admin/projections", "orders Live 1 0 events")
	v.open("/admin/orders").shows("1001")

	// A real rebuild of so short a log is over before it can be seen.
	node.SQL("INSERT INTO orderlog.rebuilds VALUES ('sales', 1500, 4000, now() + interval '1 hour', '')")
	v.open("/admin/projections").shows("sales Rebuilding 1,500 of 4,000 events")

	node.SQL(`INSERT INTO orderlog.events SELECT 2, gen_random_uuid(), occurred_at, now() - interval '1 minute', 2, 1, order_id, 'Unknown', metadata, '{}'
		FROM orderlog.events`)
	v.open("/admin").shows("The orders read model is 1 event behind")
	node.Start("ORDERLOG_ROLE=worker")
	v.awaitText("/admin", "The orders read model is stuck after position 1")
	v.open("/admin/projections").shows("orders Stuck After position 1", "position 2")
}
