package payment

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A scriptedGateway has one payment of 30.00, and lets a test act between its
// reading its books and the caller's getting the answer.
type scriptedGateway struct {
	Gateway
	refunds []order.StatedRefund
	// meanwhile runs once, in the next look-up or refund.
	meanwhile func()
	loseReply bool
}

func (g *scriptedGateway) interleave() {
	if act := g.meanwhile; act != nil {
		g.meanwhile = nil
		act()
	}
}

func (g *scriptedGateway) Payment(context.Context, string) (GatewayPayment, error) {
	return GatewayPayment{Reference: "p", Paid: true, Amount: gbp("30"), Currency: "GBP"}, nil
}

func (g *scriptedGateway) Refunds(context.Context, string, string) ([]order.StatedRefund, error) {
	defer g.interleave()
	return slices.Clone(g.refunds), nil
}

// Refund remembers no key, so it pays as often as it is called.
func (g *scriptedGateway) Refund(_ context.Context, call RefundCall) (RefundOutcome, error) {
	reference := fmt.Sprint("re", len(g.refunds))
	g.refunds = append(g.refunds, order.StatedRefund{
		Reference: reference, RefundID: call.RefundID, Attempt: call.Attempt, Amount: call.Amount, Currency: call.Currency, Status: succeeded,
	})
	if g.interleave(); g.loseReply {
		return RefundOutcome{}, errors.New("the connection broke")
	}
	return RefundOutcome{Status: succeeded, Reference: reference}, nil
}

func gbp(text money.Text) money.Amount {
	amount, _ := money.Currency("GBP").Parse(text)
	return amount
}

// A sale is the order "1", for 3 × 10.00, paid at a scripted gateway.
type sale struct {
	*testing.T
	*Reconciler
	gateway *scriptedGateway
}

func newSale(t *testing.T) sale { return newSaleIn(t, &memstore.Store{}) }

func newSaleIn(t *testing.T, store eventlog.Store) sale {
	gateway := &scriptedGateway{}
	s := sale{t, &Reconciler{Provider: order.ProviderStripe, Gateway: gateway, Notices: &memoryNotices{}, Orders: command.NewOrders(store, command.Defaults{})}, gateway}
	s.do(order.Place{Currency: "GBP", Lines: []order.NewLine{{SKU: "MUG", Quantity: 3, UnitPrice: "10"}}})
	s.do(order.RecordPayment{Provider: order.ProviderStripe, Reference: "p", Amount: "30"})
	return s
}

func (s sale) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// do gives a command, and returns the order's last record.
func (s sale) do(c order.Command) eventlog.Record {
	s.Helper()
	_, err := s.Orders.Execute(s.Context(), command.Request{OrderID: "1", Command: c, Metadata: eventlog.Metadata{Actor: "key:shop"}})
	s.check(err)
	_, history, err := s.Orders.Get(s.Context(), "key:shop", "1")
	s.check(err)
	return history[len(history)-1]
}

func (s sale) lookUp() {
	s.Helper()
	_, _, err := s.reconcile(s.Context(), "1", "p", s.metadata())
	s.check(err)
}

func (s sale) expect(refunded, owed string) {
	s.Helper()
	o, _, err := s.Orders.Get(s.Context(), "key:shop", "1")
	if totals := o.Totals(); err != nil || totals.Refunded.String() != refunded || totals.RefundOwed.String() != owed {
		s.Fatalf("%s is refunded and %s owed, want %s and %s: %v", totals.Refunded, totals.RefundOwed, refunded, owed, err)
	}
}

var cancelOne = order.Cancel{Lines: []order.Units{{LineID: "1", Quantity: 1}}}

func TestARefundWhoseReplyWasLostIsFoundAndNotSentAgain(t *testing.T) {
	s := newSale(t)
	requested := s.do(cancelOne)
	s.gateway.loseReply = true
	if s.SendRefunds().Handle(t.Context(), requested) == nil {
		t.Fatal("the try succeeded with no reply")
	}
	s.expect("0.00", "10.00")
	s.check(s.SendRefunds().Handle(t.Context(), requested))
	s.expect("10.00", "0.00")
	if len(s.gateway.refunds) != 1 {
		t.Fatalf("the gateway paid %+v", s.gateway.refunds)
	}
}

func TestAStatementThatWasOvertakenIsNotRecorded(t *testing.T) {
	s := newSale(t)
	id := s.do(cancelOne).Event.(order.RefundRequested).RefundID
	s.gateway.refunds = []order.StatedRefund{{Reference: "re", RefundID: id, Attempt: 1, Amount: gbp("10"), Currency: "GBP", Status: succeeded}}
	s.gateway.meanwhile = func() {
		s.gateway.refunds[0].Status = failed
		s.lookUp()
	}
	command.AfterCommit(s.Orders, func(context.Context, eventlog.Record, order.RefundCompleted) { t.Error("the old success was recorded") })
	s.lookUp()
	s.expect("0.00", "10.00")
}

func TestWhoeverRecordsAStatementAsksAgain(t *testing.T) {
	s := newSale(t)
	s.gateway.refunds = []order.StatedRefund{{Reference: "dashboard", Amount: gbp("5"), Currency: "GBP", Status: succeeded}}
	s.gateway.meanwhile = func() {
		s.gateway.refunds[0].Status = failed
		s.lookUp() // It finds nothing to record.
	}
	s.lookUp()
	s.expect("0.00", "5.00")
}

func TestARefundThatAGatewayWhichIsOffCouldConfirmKeepsItsDelivery(t *testing.T) {
	s := newSale(t)
	s.do(order.VoidPayment{Reference: "p"})
	s.do(order.RecordPayment{Provider: order.ProviderToss, Reference: "p", Amount: "30"})
	requested := s.do(order.RecordPayment{Provider: order.ProviderStripe, Reference: "p", Amount: "30"})
	if waiting, ok := errors.AsType[*reaction.HandlerError](s.SendRefunds().Handle(t.Context(), requested)); !ok || !waiting.Waiting {
		t.Fatalf("the delivery ends with %v", waiting)
	}
	s.Peers = map[order.Provider]*Reconciler{order.ProviderToss: {Provider: order.ProviderToss, Gateway: s.gateway, Orders: s.Orders, Notices: s.Notices}}
	s.check(s.SendRefunds().Handle(t.Context(), requested))
	s.check(s.SendRefunds().Handle(t.Context(), s.do(order.ReleaseHolds{}))) // The last record is the approval.
	s.expect("30.00", "0.00")
}

// slowStore takes ten seconds to load an order, as with a very long one on a busy node.
type slowStore struct{ memstore.Store }

func (s *slowStore) Load(ctx context.Context, id string) (eventlog.History, error) {
	time.Sleep(10 * time.Second) // On the bubble's clock.
	return s.Store.Load(ctx, id)
}

func TestAnOutcomeHasAllOfTheHandlersTimeToBeRecorded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newSaleIn(t, &slowStore{})
		s.check(SendRefunds(s.Orders, s.Provider, s.gateway).Handle(t.Context(), s.do(cancelOne)))
		s.expect("10.00", "0.00")
	})
}
