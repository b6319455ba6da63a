package command

import (
	"context"
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/orderlog/orderlog/application/eventlog"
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

func wantRefusal(t *testing.T, err error, code order.Code) *order.Refusal {
	t.Helper()
	refusal, ok := errors.AsType[*order.Refusal](err)
	if !ok || refusal.Code != code {
		t.Fatalf("got %v, want the refusal %s", err, code)
	}
	return refusal
}

// A cluster is two nodes on one store. A test comes between the first node's
// decisions and its appends.
type cluster struct {
	memstore.Store
	node, other *Orders
	// intercepts take the place of the first node's next appends, one each.
	intercepts []func(appendNow func() error) error
}

func newCluster() *cluster {
	c := new(cluster)
	c.node, c.other = NewOrders(c, Defaults{}), NewOrders(&c.Store, Defaults{})
	return c
}

func (c *cluster) Append(ctx context.Context, a eventlog.Append) error {
	appendNow := func() error { return c.Store.Append(ctx, a) }
	if len(c.intercepts) == 0 {
		return appendNow()
	}
	next := c.intercepts[0]
	c.intercepts = c.intercepts[1:]
	return next(appendNow)
}

func (c *cluster) beforeNextAppend(do func()) {
	c.intercepts = append(c.intercepts, func(appendNow func() error) error {
		do()
		return appendNow()
	})
}

func (c *cluster) wantEvents(t *testing.T, want ...string) {
	t.Helper()
	records, err := c.Read(t.Context(), 0, 1000)
	check(t, err)
	var got []string
	for _, record := range records {
		got = append(got, record.Event.Type())
	}
	equal(t, "events", got, want)
}

// placed returns a cluster that holds order "a".
func placed(t *testing.T) *cluster {
	c := newCluster()
	run(t, c.other, request(threeMugs))
	return c
}

var (
	threeMugs = order.Place{ID: "a", Currency: "GBP", Lines: []order.NewLine{{SKU: "MUG", Quantity: 3, UnitPrice: "10"}}}
	payInFull = order.RecordPayment{Reference: "p", Amount: "30"}
	cancelOne = order.Cancel{Lines: []order.Units{{LineID: "1", Quantity: 1}}}
)

func request(command order.Command) Request { return Request{OrderID: "a", Command: command} }

func run(t *testing.T, node *Orders, r Request) Result {
	t.Helper()
	result, err := node.Execute(t.Context(), r)
	check(t, err)
	return result
}
