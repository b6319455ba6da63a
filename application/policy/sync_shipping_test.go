package policy_test

import (
	"context"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/domain/order"
)

type warehouse []string

func (w *warehouse) Sync(_ context.Context, _ string, o order.Order) error {
	var units int64
	for _, line := range o.Lines {
		units += line.ToSend()
	}
	told := fmt.Sprintf("v%d %s, %d to %s", o.Version, o.Status(), units, o.Shipping.Address.Line1)
	for _, hold := range o.Holds() {
		told += ", " + string(hold)
	}
	if o.ReadyToShip() {
		told += ", ready"
	}
	*w = append(*w, told)
	return nil
}

func TestShippingIsSyncedWhenAnyStepChangedWhatItIsTold(t *testing.T) {
	type commands = []order.Command
	undoPayment := order.RecordOutsideRefund{Provider: order.ProviderManual, PaymentReference: "p", Reference: "r", Amount: "30"}
	payPart := order.RecordPayment{Reference: "part", Amount: "10"}
	shipped := commands{threeMugs, payInFull, order.Ship{}}
	mixed := placing(func(p *order.Place) {
		p.Lines = append([]order.NewLine{{SKU: "MUG", Quantity: 2, UnitPrice: "10"}}, download...)
	})
	later := placing(func(p *order.Place) { p.PayLater = true })
	downloadOnly := placing(func(p *order.Place) { p.Lines = download })
	for name, c := range map[string]struct {
		earlier, merged commands
		want            warehouse
	}{
		"placing":            {nil, commands{threeMugs}, warehouse{"v1 payment_waiting, 3 to A"}},
		"nowhere to ship to": {commands{anonymous}, commands{payInFull}, nil},
		"a part payment":     {commands{threeMugs}, commands{payPart}, nil},
		"an overpayment":     {commands{threeMugs, payInFull}, commands{payPart}, nil},
		"a full payment":     {commands{threeMugs}, commands{payInFull}, warehouse{"v2 preparing, 3 to A, ready"}},
		"a payment undone":   {commands{threeMugs, payInFull}, commands{undoPayment}, warehouse{"v5 payment_waiting, 3 to A, refunded_outside"}},
		"a later step":       {commands{threeMugs}, commands{payPart, cancelOne}, warehouse{"v3 payment_waiting, 2 to A"}},
		"paid and undone":    {commands{threeMugs}, commands{payInFull, undoPayment}, warehouse{"v5 payment_waiting, 3 to A, refunded_outside"}},
		"a hold":             {commands{threeMugs, payInFull}, commands{order.PlaceHold{}}, warehouse{"v3 preparing, 3 to A, staff"}},
		"a release":          {commands{threeMugs, payInFull, order.PlaceHold{}}, commands{order.ReleaseHolds{}}, warehouse{"v4 preparing, 3 to A, ready"}},
		"a dispute":          {commands{threeMugs, payInFull}, commands{dispute(order.DisputeOpen)}, warehouse{"v3 preparing, 3 to A, dispute"}},
		"a void":             {commands{threeMugs, payInFull}, commands{order.VoidPayment{Reference: "p"}}, warehouse{"v3 payment_waiting, 3 to A"}},
		"a write-off":        {commands{threeMugs}, commands{order.WriteOff{}}, warehouse{"v2 payment_waiting, 3 to A, ready"}},
		"a part write-off":   {commands{threeMugs}, commands{order.WriteOff{Amount: "1"}}, nil},
		"a reinstatement":    {commands{threeMugs, cancelOne}, commands{order.Reinstate{}}, warehouse{"v3 payment_waiting, 3 to A"}},
		"a parcel":           {commands{threeMugs, payInFull}, commands{order.Ship{}}, warehouse{"v3 shipped, 0 to A"}},
		"a swap": {
			commands{threeMugs, payInFull}, commands{order.Edit{Add: teapot, Remove: cancelOne.Lines}}, warehouse{"v4 preparing, 3 to A, ready"},
		},
		"one more to pay for": {commands{threeMugs, payInFull}, commands{order.Edit{Add: teapot}}, warehouse{"v3 payment_waiting, 4 to A"}},
		"an exchange":         {shipped, commands{order.Return{Lines: cancelOne.Lines, Add: teapot}}, warehouse{"v5 partially_shipped, 1 to A, ready"}},
		"a return":            {shipped, commands{order.Return{Lines: cancelOne.Lines}}, nil},
		"a return that clears the balance": {
			commands{threeMugs, order.RecordPayment{Reference: "p", Amount: "20"}, order.Ship{Lines: cancelOne.Lines}},
			commands{order.Return{Lines: cancelOne.Lines}}, warehouse{"v4 partially_shipped, 2 to A, ready"},
		},
		"a lost parcel": {shipped, commands{reopen(order.ReopenLost)}, warehouse{"v4 preparing, 3 to A, ready"}},
		"a new address for reopened units": {
			append(shipped, reopen(order.ReopenDamaged, cancelOne.Lines...)), commands{order.ChangeShipping(address("B"))},
			warehouse{"v5 partially_shipped, 1 to B, ready"},
		},
		"pay later":                 {nil, commands{later}, warehouse{"v1 payment_waiting, 3 to A, ready"}},
		"a download among mugs":     {nil, commands{mixed}, warehouse{"v1 payment_waiting, 2 to A"}},
		"a download cancelled":      {commands{mixed, payInFull}, commands{order.Cancel{Lines: lineTwo}}, nil},
		"a download swapped":        {commands{mixed, payInFull}, commands{order.Edit{Add: download, Remove: lineTwo}}, nil},
		"a download fulfilled":      {commands{mixed, payInFull}, commands{payPart, order.Ship{Lines: lineTwo}}, nil},
		"a download left to pay":    {commands{threeMugs, payInFull}, commands{order.Edit{Add: download}}, warehouse{"v3 payment_waiting, 3 to A"}},
		"a download alone":          {nil, commands{downloadOnly, payPart, order.PlaceHold{}, order.Ship{}}, nil},
		"a teapot after a download": {commands{downloadOnly}, commands{order.Edit{Add: teapot}}, warehouse{"v2 payment_waiting, 1 to A"}},
		"moved and moved back": {
			commands{threeMugs}, commands{order.ChangeShipping(address("B")), order.ChangeShipping(address("A"))},
			warehouse{"v3 payment_waiting, 3 to A"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newShop(t)
			if c.earlier != nil {
				s.run("a", c.earlier...)
			}
			var got warehouse
			if s.deliver(policy.SyncShipping(s.orders, &got), s.run("a", c.merged...)) == nil {
				t.Fatal("no event reached the handler")
			}
			equal(t, "syncs", got, c.want)
		})
	}
}

func TestRefundsCarriersReportsAndOrdersWithNoAddressCostShippingNoDelivery(t *testing.T) {
	s := newShop(t)
	s.run("a", threeMugs, payInFull, order.Ship{})
	records := s.run("a", order.ReportDelivery{ShipmentID: "1", Status: order.StatusDelivered}, order.GrantCredit{Amount: "1"},
		order.RequestReturn{Lines: cancelOne.Lines}, order.AddNote{Text: "Rang"}, order.CorrectTracking{ShipmentID: "1", Carrier: new("Post")})
	records = append(records, s.run("a", s.refundOutcome("a", order.RefundStatusSucceeded))...)
	records = append(records, s.run("b", anonymous)...)
	equal(t, "wanted", s.deliver(policy.SyncShipping(s.orders, new(warehouse)), records), nil)
}

type sequences struct {
	policy.ShippingService
	got []int64
}

func (s *sequences) SyncInSequence(_ context.Context, _ string, sequence int64, _ order.Order) error {
	s.got = append(s.got, sequence)
	return nil
}

func TestTheShippingSequenceRisesWhileTheClockStandsAndAcrossARestore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var service sequences
		before, restored, start := newShop(t), newShop(t), time.Now().UnixMicro()
		restored.run("a", threeMugs)
		for _, c := range []order.Command{threeMugs, payInFull, cancelOne} {
			before.deliver(policy.SyncShipping(before.orders, &service), before.run("a", c))
		}
		time.Sleep(time.Second)
		restored.deliver(policy.SyncShipping(restored.orders, &service), restored.run("a", cancelOne))
		equal(t, "sequences", service.got, []int64{start, start + 1, start + 3, start + 1e6})
	})
}
