package faults_test

import (
	"fmt"
	"net/http"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
)

// One kill finds one refund in a call that has moved the money, and another
// waiting to be tried again.
func TestKilledWorkersCallsAreRepeatedWithTheSameKey(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "ORDERLOG_HANDLER_TIMEOUT=5s")
	api, worker := r.Start("ORDERLOG_ROLE=api"), r.Start("ORDERLOG_ROLE=worker")
	r.Shop.Script(func(call standin.Call) standin.Reply {
		if call.OrderID == "in-call" {
			return hang(true)
		}
		return standin.Reply{Answer: func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", "10")
			w.WriteHeader(http.StatusServiceUnavailable)
		}}
	})
	api.Post(api.PlacePaid(rig.Mugs("in-back-off"))+"/cancel", "").OK()
	api.AwaitDelivery("order_id=in-back-off&state=retrying")
	api.Post(api.PlacePaid(rig.Mugs("in-call"))+"/cancel", "").OK()
	rig.Eventually(t, "the money has moved", func() bool { return len(r.Shop.Refunds("in-call")) > 0 })
	worker.Kill()

	r.Shop.Script(nil)
	r.Start("ORDERLOG_ROLE=worker")
	for _, id := range []string{"in-back-off", "in-call"} {
		api.AwaitRefunded("/v1/orders/"+id, "30.00")
		calls := r.Shop.Calls(id)
		if last := calls[len(calls)-1]; len(calls) < 2 || last.Try != len(calls) {
			t.Errorf("%s had %d calls, and %d with the last one's key", id, len(calls), last.Try)
		}
		rig.Equal(t, "refunds made for "+id, len(r.Shop.Refunds(id)), 1)
	}
}

func TestNoDeadLetterIsLostWhenTheWorkerIsKilledHalfway(t *testing.T) {
	t.Parallel()
	letters := *lettersFlag
	node := rig.Start(t, shortCalls)
	r := node.Rig
	r.Shop.Script(func(standin.Call) standin.Reply { return standin.Fail(http.StatusBadRequest, "unknown warehouse") })
	placeMany(t, node, letters)
	deliveries := func(state string) func() int {
		return func() int {
			return rig.Query[int](r, "SELECT count(*) FROM orderlog.deliveries WHERE state = $1", state)
		}
	}
	awaitCount(t, "dead letters", deliveries("dead"), letters)

	var calls atomic.Int64
	r.Shop.Script(func(standin.Call) standin.Reply {
		if calls.Add(1) == int64(letters/2) {
			node.Kill()
		}
		return standin.Reply{}
	})
	// The kill may cut this request short too, so the operator repeats it.
	_, _ = node.Try(http.MethodPost, "/v1/deliveries/retry", "")
	awaitCount(t, "calls", func() int { return int(calls.Load()) }, letters/2)
	node.Wait()
	r.Start().Post("/v1/deliveries/retry", "").OK()

	awaitCount(t, "deliveries done", deliveries("done"), letters)
	told := make(map[string]bool)
	for _, sync := range r.Shop.Syncs("") {
		told[sync.OrderID] = true
	}
	rig.Equal(t, "orders that shipping was told of", len(told), letters)
}

// awaitCount waits for as long as a count keeps growing towards its goal.
func awaitCount(t *testing.T, what string, count func() int, goal int) {
	t.Helper()
	for reached := 0; reached < goal; {
		reached = min(reached+1_000, goal)
		rig.Eventually(t, fmt.Sprint("there are ", reached, " ", what), func() bool { return count() >= reached })
	}
}

func placeMany(t *testing.T, node *rig.Node, count int) {
	t.Helper()
	var placing errgroup.Group
	placing.SetLimit(16)
	for i := range count {
		placing.Go(func() error {
			body := rig.Mugs(fmt.Sprint(i), `"shipping": `+rig.Address("1 Example Street"))
			answer, err := node.Unchecked().Try(http.MethodPost, "/v1/orders", body)
			if err == nil && answer.Status != http.StatusCreated {
				err = fmt.Errorf("place order %d: %d %s", i, answer.Status, answer.Body)
			}
			return err
		})
	}
	rig.Check(t, placing.Wait())
}
