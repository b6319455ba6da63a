package faults_test

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/standin"
)

// erasures looks for personal data in what the nodes say of an order, once its
// erasure has been acknowledged.
type erasures struct {
	mu sync.Mutex
	// underWay holds the erased orders, each with how many shipping calls
	// may have been loaded before the erasure, and still arrive.
	underWay map[string]int
	// late counts the calls that did arrive with personal data.
	late           map[string]int
	thawed         time.Time
	answers, calls int
	leaks          []string
}

func (e *erasures) noteFreeze(length time.Duration) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.thawed = time.Now().Add(length)
}

// acknowledge allows for the one shipping call that an order has in flight. A frozen node loses its
// job to another, so until it has woken and its handlers have timed out there may be two.
func (e *erasures) acknowledge(orderID string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.underWay == nil {
		e.underWay, e.late = make(map[string]int), make(map[string]int)
	}
	tries := 1
	if time.Since(e.thawed) < handlerTimeout {
		tries = 2
	}
	e.underWay[orderID] = cmp.Or(e.underWay[orderID], tries)
}

func (e *erasures) orders() []string {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Collect(maps.Keys(e.underWay))
}

// ask makes a request about an order, and checks the answer if the erasure came first.
func (e *erasures) ask(orderID, what string, request func() reply) reply {
	e.mu.Lock()
	_, erased := e.underWay[orderID]
	e.mu.Unlock()
	r := request()
	if erased && r.final() {
		e.mu.Lock()
		defer e.mu.Unlock()
		if e.answers++; personalText.Match(r.body) {
			e.leaks = append(e.leaks, fmt.Sprintf("erased data shown: after %s was erased, %s was answered with %q", orderID, what, personalText.Find(r.body)))
		}
	}
	return r
}

// watch wraps the shop's script. It fails a call with erased data, since only the
// next try can tell one that was under way from a node that still has the data.
func (e *erasures) watch(script func(standin.Call) standin.Reply) func(standin.Call) standin.Reply {
	return func(call standin.Call) standin.Reply {
		if e.holdsErasedData(call) {
			return standin.Fail(http.StatusServiceUnavailable, "send it again")
		}
		return script(call)
	}
}

func (e *erasures) holdsErasedData(call standin.Call) bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	underWay, erased := e.underWay[call.OrderID]
	if !erased {
		return false
	}
	text := fmt.Sprint(call.Sync, call.Refund)
	if e.calls++; !personalText.MatchString(text) {
		return false
	}
	if e.late[call.OrderID]++; e.late[call.OrderID] > underWay {
		e.leaks = append(e.leaks, fmt.Sprintf("erased data sent: after %s was erased, the shop was sent %s again", call.OrderID, text))
		return false
	}
	return true
}

// probeErased asks every node for all that it can show of an order, and repeats the
// command that placed it. It returns the requests that did not succeed.
func (l *load) probeErased(ctx context.Context, orderID string) (failed []string) {
	type probe struct{ method, path, body, key string }
	probes := []probe{
		{method: http.MethodGet, path: "/v1/orders/" + orderID},
		{method: http.MethodGet, path: "/v1/orders/" + orderID + "/events"},
		{method: http.MethodGet, path: "/v1/orders?customer_id=" + orderID},
		{method: http.MethodGet, path: "/v1/events?personal=true&order_id=" + orderID},
	}
	if placing := l.chooser.order(orderID).placing; placing.Verb == place {
		method, path, body := placing.request()
		probes = append(probes, probe{method, path, body, strconv.Itoa(placing.Number)})
	}
	for _, url := range l.fleet.urls() {
		for _, p := range probes {
			what := p.method + " " + p.path
			r := l.erasures.ask(orderID, what, func() reply { return send(ctx, p.method, url+p.path, p.body, p.key) })
			if r.status/100 != 2 {
				failed = append(failed, fmt.Sprintf("%s: %d %.200s", what, r.status, r.body))
				break // The node may be frozen, and one wait for it is enough.
			}
		}
	}
	return failed
}

// checkErasures probes once more, for the nodes that were frozen or cut off at the time.
func (a *audit) checkErasures() {
	erased := a.erasures.orders()
	for _, orderID := range erased {
		for _, failure := range a.probeErased(a.t.Context(), orderID) {
			a.report("erasure: a node at rest failed %s", failure)
		}
	}
	e := &a.erasures
	e.mu.Lock()
	defer e.mu.Unlock()
	a.findings = append(a.findings, e.leaks...)
	a.t.Logf("%d orders were erased; %d answers and %d calls to the shop came afterwards, and %d of those had been under way",
		len(erased), e.answers, e.calls, len(e.late))
}
