package operations_test

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

const (
	livesASecond = 20
	livesAStage  = 80
	newStreet    = "2 New Road"
)

// traffic is a shop's callers and its load balancer, which takes the nodes in turn.
type traffic struct {
	t   *testing.T
	key string

	// routing is held for reading by each request, so that a node is drained before it stops.
	routing sync.RWMutex
	nodes   []*rig.Node

	mu       sync.Mutex
	turn     int
	lives    []life
	slowest  time.Duration
	failures map[string]int
}

// A life is an order whose every command was acknowledged.
type life struct {
	id       string
	canceled bool
	commands []sentCommand
}

// A sentCommand has the event that it must cause, and the position that its answer gave.
type sentCommand struct {
	method, path, body string
	event, position    string
}

func (l life) key(c sentCommand) string { return "Idempotency-Key: " + l.id + "-" + c.event }

func orderInOwnLanguage(id string) string {
	return rig.Mugs(id, `"locale": "de"`, `"customer": {"name": "Test Buyer", "email": "buyer@example.com"}`, `"shipping": `+rig.Address("1 Old Road"))
}

func newLife(number int) life {
	l := life{id: fmt.Sprint("life-", number), canceled: number%4 > 0}
	path := "/v1/orders/" + l.id
	l.commands = []sentCommand{
		{method: "POST", path: "/v1/orders", body: orderInOwnLanguage(l.id), event: "OrderPlaced"},
		{method: "POST", path: path + "/payments", body: `{"reference": "pay-` + l.id + `", "amount": "30.00"}`, event: "PaymentReceived"},
		{method: "PUT", path: path + "/shipping", body: rig.Address(newStreet), event: "ShippingInfoChanged"},
		{method: "POST", path: path + "/shipments", body: `{"carrier": "Post", "tracking_number": "T1"}`, event: "ShippingStarted"},
	}
	if l.canceled {
		l.commands[3] = sentCommand{method: "POST", path: path + "/cancel", body: `{"reason": "too late"}`, event: "OrderCanceled"}
	}
	return l
}

func (tr *traffic) add(node *rig.Node) {
	tr.routing.Lock()
	defer tr.routing.Unlock()
	tr.nodes = append(tr.nodes, node)
}

func (tr *traffic) remove(node *rig.Node) {
	tr.routing.Lock()
	defer tr.routing.Unlock()
	tr.nodes = slices.DeleteFunc(tr.nodes, func(n *rig.Node) bool { return n == node })
}

func (tr *traffic) next() *rig.Node {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.turn++
	return tr.nodes[tr.turn%len(tr.nodes)]
}

// send waits until there is a node, and notes any answer but a success.
func (tr *traffic) send(method, path, body string, headers ...string) (answer rig.Answer, ok bool) {
	tr.routing.RLock()
	defer tr.routing.RUnlock()
	for len(tr.nodes) == 0 && tr.t.Context().Err() == nil && !tr.t.Failed() {
		tr.routing.RUnlock()
		time.Sleep(20 * time.Millisecond)
		tr.routing.RLock()
	}
	if len(tr.nodes) == 0 {
		return answer, false
	}
	node, started := tr.next(), time.Now()
	answer, err := node.As(tr.key).Try(method, path, body, headers...)
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.slowest = max(tr.slowest, time.Since(started))
	if ok = err == nil && answer.Status/100 == 2; !ok {
		route, _, _ := strings.Cut(path, "life-")
		tr.failures[fmt.Sprintf("%s %s to %s: %d %.120s %v", method, route, node.Program, answer.Status, answer.Body, err)]++
	}
	return answer, ok
}

// start begins lives at a steady rate. Stopping lets those under way end.
func (tr *traffic) start() (stop func()) {
	ctx, cancel := context.WithCancel(tr.t.Context())
	var callers sync.WaitGroup
	free := make(chan struct{}, 8)
	callers.Go(func() {
		for number, tick := 0, time.Tick(time.Second/livesASecond); ctx.Err() == nil; <-tick {
			select {
			case free <- struct{}{}:
				number++
				l := newLife(number)
				callers.Go(func() { tr.live(l); <-free })
			default:
			}
		}
	})
	return func() { cancel(); callers.Wait() }
}

func (tr *traffic) live(l life) {
	for i, c := range l.commands {
		answer, ok := tr.send(c.method, c.path, c.body, l.key(c))
		if !ok {
			tr.t.Errorf("%s %s: %d %s", c.method, c.path, answer.Status, answer.Body)
			return
		}
		l.commands[i].position = answer.Header.Get("Orderlog-Position")
	}
	for _, path := range []string{"/v1/orders/" + l.id, "/v1/orders?limit=5", "/v1/orders?q=" + l.id, "/v1/refunds?limit=5", "/v1/reports/sales"} {
		tr.send(http.MethodGet, path, "")
	}
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.lives = append(tr.lives, l)
}

func (tr *traffic) count() int {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return len(tr.lives)
}

// await lets some more lives pass.
func (tr *traffic) await(stage string) {
	goal := tr.count() + livesAStage
	rig.Eventually(tr.t, "lives have passed with "+stage, func() bool { return tr.count() >= goal || tr.t.Failed() })
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.t.Logf("%d lives after %s; the slowest answer since the last stage took %s", len(tr.lives), stage, tr.slowest.Round(time.Millisecond))
	tr.slowest = 0
}

// repeatAll sends each command again with its key, as a caller whose answer was lost would.
func (tr *traffic) repeatAll() {
	for _, l := range tr.lives {
		for _, c := range l.commands {
			answer, _ := tr.send(c.method, c.path, c.body, l.key(c))
			rig.Equal(tr.t, "position of a repeated "+c.path, answer.Position(), c.position)
		}
	}
}
