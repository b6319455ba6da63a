package payment

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

var gatewayNames = []order.Provider{order.ProviderStripe, order.ProviderToss}

// A world is a shop, its providers and the real application layer, on one goroutine.
// Things overlap only where it lets them, inside a provider's call, so a seed
// replays exactly.
type world struct {
	t      *testing.T
	random *rand.Rand
	trace  []string
	// calm ends the faults and the overlapping, so that things can settle.
	calm bool
	// tries holds the step at which each try that is under way began.
	tries       []int
	step, depth int

	baskets  []*basket
	charges  []*charge
	banks    map[order.Provider]*bank
	webhooks []*charge
	// requested holds the version at which each refund was.
	requested map[string]int

	store       flakyStore
	notices     memoryNotices
	orders      *command.Orders
	reconcilers map[order.Provider]*Reconciler
	reactions   []reaction.Reaction
	enqueued    int64
	jobs        []job
}

// A job is a delivery.
type job struct {
	handler int
	record  eventlog.Record
}

func newWorld(t *testing.T, seed uint64) *world {
	w := &world{t: t, random: rand.New(rand.NewPCG(seed, 0)), banks: make(map[order.Provider]*bank)}
	w.store.world, w.requested = w, make(map[string]int)
	for _, name := range append(gatewayNames, order.ProviderHTTP) {
		w.banks[name] = &bank{world: w, name: name, keys: make(map[string]keptAnswer)}
	}
	w.restart()
	return w
}

// restart leaves only what is stored.
func (w *world) restart() {
	w.orders, w.reconcilers = command.NewOrders(&w.store, command.Defaults{}), make(map[order.Provider]*Reconciler)
	w.reactions = []reaction.Reaction{
		SendRefunds(w.orders, order.ProviderHTTP, w.banks[order.ProviderHTTP]), NotifyStaff(w.orders, &w.notices, gatewayNames...),
	}
	for _, name := range gatewayNames {
		r := &Reconciler{
			Provider: name, Gateway: w.banks[name], Orders: w.orders, Notices: &w.notices,
			ReadModels: everyOrder{world: w}, Head: w.store.Head, Peers: w.reconcilers,
		}
		w.reconcilers[name], w.reactions = r, append(w.reactions, r.SendRefunds(), r.ClaimPayments())
	}
}

func (w *world) chance(percent int) bool { return w.random.IntN(100) < percent }

func (w *world) fault(percent int) bool { return !w.calm && w.chance(percent) }

func pick[T any](w *world, from []T) (chosen T) {
	if len(from) > 0 {
		chosen = from[w.random.IntN(len(from))]
	}
	return chosen
}

func (w *world) log(format string, args ...any) {
	w.step++
	w.trace = append(w.trace, strings.Repeat("  ", w.depth)+fmt.Sprintf(format, args...))
}

func (w *world) fail(format string, args ...any) {
	w.t.Helper()
	w.t.Fatalf("%s\n%s", strings.Join(w.trace, "\n"), fmt.Sprintf(format, args...))
}

// interleave lets something else happen while a call is under way.
func (w *world) interleave() {
	if w.depth < 2 && w.fault(10) {
		w.depth++
		w.act()
		w.depth--
	}
}

// flakyStore dies before or after the appends of workers, as a node may.
type flakyStore struct {
	memstore.Store
	world *world
}

func (s *flakyStore) Append(ctx context.Context, a eventlog.Append) error {
	byWorker := len(a.Records) > 0 && strings.HasPrefix(string(a.Records[0].Metadata.Actor), "system:")
	if byWorker && s.world.fault(5) {
		return eventlog.ErrUnavailable
	}
	if err := s.Store.Append(ctx, a); err != nil {
		return err
	}
	for _, record := range a.Records {
		s.world.log("  order %s: %s", record.OrderID, record.Event.Type())
		if e, ok := record.Event.(order.RefundRequested); ok {
			s.world.requested[e.RefundID] = record.Version
		} else if e, ok := record.Event.(order.PaymentVoided); ok {
			s.world.forgetTypo(record.OrderID, e)
		}
	}
	if byWorker && s.world.fault(5) {
		return eventlog.ErrUnavailable
	}
	return nil
}

// everyOrder answers any search with all orders, among which the caller looks.
type everyOrder struct {
	query.ReadModels
	world *world
}

func (e everyOrder) Orders(context.Context, query.OrderFilter, query.Paging) (page query.Page[query.OrderSummary], _ error) {
	for _, b := range e.world.baskets {
		page.Data = append(page.Data, query.OrderSummary{ID: b.id})
	}
	return page, nil
}

func (w *world) enqueue() {
	records, _ := w.store.Read(w.t.Context(), w.enqueued, 1<<20) // Its only error is that of the context.
	for _, record := range records {
		for i, r := range w.reactions {
			if r.Wants(record) {
				w.jobs = append(w.jobs, job{i, record})
			}
		}
		w.enqueued = record.Position
	}
}

// work tries one delivery. It stays in the queue meanwhile, so a second worker may
// take it too, and sometimes afterwards, as when a worker dies before noting its end.
func (w *world) work() {
	if w.enqueue(); len(w.jobs) == 0 {
		return
	}
	j := pick(w, w.jobs)
	r := w.reactions[j.handler]
	w.log("%s handles position %d", r.Name, j.record.Position)
	w.tries = append(w.tries, w.step)
	err := r.Handle(w.t.Context(), j.record)
	w.tries = w.tries[:len(w.tries)-1]
	failure, marked := errors.AsType[*reaction.HandlerError](err)
	if over := err == nil || errors.Is(err, reaction.ErrNothingToDo) || marked && failure.Permanent; over && !w.fault(10) {
		w.jobs = slices.DeleteFunc(w.jobs, func(other job) bool { return other.handler == j.handler && other.record.Position == j.record.Position })
	}
}

// announce sends a gateway's webhook: never, once or twice, and whenever.
func (w *world) announce(c *charge) {
	for range w.random.IntN(3) {
		if c.provider != order.ProviderHTTP {
			w.webhooks = append(w.webhooks, c)
		}
	}
}

func (w *world) deliverWebhook() {
	if len(w.webhooks) == 0 {
		return
	}
	i := w.random.IntN(len(w.webhooks))
	c := w.webhooks[i]
	w.webhooks = slices.Delete(w.webhooks, i, i+1)
	w.log("a webhook about %s comes", c.reference)
	if w.reconcilers[c.provider].Receive(w.t.Context(), nil, []byte(c.reference)) != nil {
		w.announce(c)
	}
}

func (w *world) sweep() {
	w.log("the sweep runs")
	for _, name := range gatewayNames {
		if err := w.reconcilers[name].Sweep(w.t.Context(), time.Time{}, time.Now(), func(int) {}); err != nil && w.calm {
			w.fail("the sweep failed: %v", err)
		}
	}
}

// settle runs until nothing more happens. The webhooks that have not come never do.
func (w *world) settle() {
	w.calm, w.webhooks = true, nil
	for _, c := range w.charges {
		for _, refund := range c.refunds {
			if refund.Status == pending {
				refund.Status = succeeded
			}
		}
	}
	drain := func() {
		for tries := 0; ; tries++ {
			if w.enqueue(); len(w.jobs) == 0 {
				return
			}
			if tries > 1000 {
				w.fail("the deliveries never end")
			}
			w.work()
		}
	}
	drain()
	w.sweep()
	drain()
}
