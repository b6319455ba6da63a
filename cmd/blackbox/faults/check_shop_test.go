package faults_test

import (
	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
)

// checkMoney holds what the shop moved, and what the service says that it
// moved, against what the model says is owed.
func (a *audit) checkMoney() {
	moved := make(map[string]pence)
	for _, refund := range a.fleet.Shop.Refunds("") {
		var amount pence
		rig.Check(a.t, amount.UnmarshalText([]byte(refund.Amount.String())))
		moved[refund.OrderID] += amount
	}
	for orderID := range a.orders {
		node, _ := a.fleet.anyBut(-1)
		client := a.fleet.nodes[node].Unchecked()
		want, shown := a.latest(orderID), rig.Decode[orderJSON](client.Get("/v1/orders/"+orderID))
		owed := want.HeldBack
		if paidByHand(orderID) {
			owed = want.Refunds
		}
		if int(moved[orderID]) != want.Refunds-owed {
			a.report("money: %s is owed %d pence, and the shop moved %d", orderID, want.Refunds-owed, moved[orderID])
		}
		if shown.picture() != want.picture || int(shown.Totals.Owed) != owed {
			a.report("money: %s shows %+v with %d pence still owed, and should be %+v", orderID, shown.picture(), shown.Totals.Owed, want.picture)
		}
		delete(moved, orderID)
	}
	for orderID, amount := range moved {
		a.report("money: the shop moved %d pence for %s, which is not in the log", amount, orderID)
	}
}

// concernsShipping reports whether the shipping service is promised a change.
func concernsShipping(before, after model) bool {
	statusChanged := after.Status != before.Status && after.OpenDownloads == before.OpenDownloads
	return after.openMugs() != before.openMugs() || after.OpenJugs != before.OpenJugs || after.toSend() > 0 &&
		(statusChanged || after.Address != before.Address || after.Holds != before.Holds || after.Ready != before.Ready)
}

// checkShipping requires each order's last accepted call to be true of its
// version, with no change after that version that shipping should know of.
func (a *audit) checkShipping() {
	last := make(map[string]standin.Sync)
	for _, sync := range a.fleet.Shop.Syncs("") {
		last[sync.OrderID] = sync
	}
	for orderID, states := range a.orders {
		sync := last[orderID]
		then := a.at(orderID, sync.Version)
		for _, state := range states {
			if state.version > sync.Version && state.shippingMustKnow {
				a.report("shipping: it has version %d of %s, and lacks version %d (erased: %t)", sync.Version, orderID, state.version, a.latest(orderID).Erased)
			}
		}
		open := 0
		for _, line := range sync.Lines {
			open += int(line.Quantity)
		}
		if string(sync.Status) != then.Status || sync.Shipping.Address.Line1 != then.Address || open != then.toSend() || sync.ReadyToShip != then.Ready {
			a.report("shipping: it has %+v, and the order was %+v", sync, then.picture)
		}
	}
}
