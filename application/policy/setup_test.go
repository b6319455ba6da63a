package policy_test

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

type shop struct {
	t      *testing.T
	orders *command.Orders
}

func newShop(t *testing.T) shop {
	return shop{t, command.NewOrders(new(memstore.Store), command.Defaults{})}
}

// run gives commands to an order, and returns the records that they add.
func (s shop) run(id string, commands ...order.Command) eventlog.History {
	s.t.Helper()
	_, before, _ := s.orders.Get(s.t.Context(), "key:shop", id) // It may not have been placed yet.
	for _, c := range commands {
		_, err := s.orders.Execute(s.t.Context(), command.Request{OrderID: id, Command: c})
		check(s.t, err)
	}
	_, after := s.get(id)
	return after[len(before):]
}

func (s shop) get(id string) (order.Order, eventlog.History) {
	s.t.Helper()
	o, history, err := s.orders.Get(s.t.Context(), "key:shop", id)
	check(s.t, err)
	return o, history
}

// refundOutcome reports on an order's first refund.
func (s shop) refundOutcome(id string, status order.RefundStatus) order.Command {
	o, _ := s.get(id)
	return order.RecordRefundOutcome{RefundID: o.Refunds[0].ID, Status: status}
}

// deliver handles the records that a reaction wants, as the queue would, and returns their types.
func (s shop) deliver(r reaction.Reaction, records eventlog.History) (wanted []string) {
	s.t.Helper()
	for _, record := range records {
		if !r.Wants(record) {
			continue
		}
		if wanted = append(wanted, record.Event.Type()); r.Merged && len(wanted) > 1 {
			continue
		}
		if err := r.Handle(s.t.Context(), record); !errors.Is(err, reaction.ErrNothingToDo) {
			check(s.t, err)
		}
	}
	return wanted
}

func address(line1 string) order.Shipping {
	return order.Shipping{Receiver: order.Receiver{Name: "Ann"}, Address: order.Address{Line1: line1, Country: "GB"}}
}

var (
	threeMugs = order.Place{
		Currency: "GBP", Lines: []order.NewLine{{SKU: "MUG", Quantity: 3, UnitPrice: "10"}},
		Customer: order.Customer{ID: "ann", Email: "ann@example.com"}, Shipping: new(address("A")),
	}
	anonymous = order.Place{Currency: "GBP", Lines: threeMugs.Lines}
	payInFull = order.RecordPayment{Reference: "p", Amount: "30"}
	cancelOne = order.Cancel{Lines: []order.Units{{LineID: "1", Quantity: 1}}}
	teapot    = []order.NewLine{{SKU: "POT", Quantity: 1, UnitPrice: "10"}}
	download  = []order.NewLine{{SKU: "PDF", Quantity: 1, UnitPrice: "10", Digital: true}}
	lineTwo   = []order.Units{{LineID: "2", Quantity: 1}}
)

// placing returns threeMugs with a change.
func placing(change func(*order.Place)) order.Place {
	place := threeMugs
	change(&place)
	return place
}

func reopen(cause order.ReopenCause, units ...order.Units) order.Command {
	return order.Reopen{ShipmentID: "1", Cause: cause, Lines: units}
}

func dispute(status order.DisputeStatus) order.Command {
	return order.RecordDispute{Reference: "d", PaymentReference: "p", Amount: "30", Status: status}
}
