package faults_test

import (
	"context"
	"math/rand/v2"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

const retryPause = 50 * time.Millisecond

// A call is a command with its final answer.
type call struct {
	command
	outcome
	version        int
	position       int64
	sent, answered time.Duration
	// node gave the answer.
	node int
	// lostTries counts the tries with an unknown outcome, and failures those that got a 500.
	lostTries, failures int
	replayed            bool
}

// A load is clients that send a mix of commands to a few orders at a time, and
// a reader that follows the feed.
type load struct {
	t       *testing.T
	fleet   *fleet
	feed    *follower
	started time.Time
	// needsEveryVerb makes it a finding if some kind of command never succeeds.
	needsEveryVerb bool

	chooser  chooser
	erasures erasures
	// lastNode holds the node that each order's latest try went to.
	lastNode sync.Map
	stopping atomic.Bool
	clients  sync.WaitGroup

	mu    sync.Mutex
	calls []call
}

// startLoad starts clients that each rest after every command.
func startLoad(t *testing.T, f *fleet, seed uint64, clients int, rest time.Duration) *load {
	l := &load{t: t, fleet: f, feed: follow(t, f), started: time.Now()}
	for client := range clients {
		random := rand.New(rand.NewPCG(seed, uint64(client)))
		l.clients.Go(func() {
			for ; !l.stopping.Load() && t.Context().Err() == nil; time.Sleep(rest) {
				l.take(t.Context(), l.chooser.choose(random, 1+clients/3), random.IntN(4) == 0)
			}
		})
	}
	t.Cleanup(l.clients.Wait)
	return l
}

// take sends a command, and may read the order back from another node at once. To do that
// every time would bring each node up to date, and no command would meet one that is behind.
func (l *load) take(ctx context.Context, c command, readBack bool) {
	made := l.insist(ctx, c, -1)
	if made.version == 0 {
		return
	}
	if c.Verb == erase {
		l.erasures.acknowledge(c.OrderID)
		l.probeErased(ctx, c.OrderID)
	}
	if readBack && c.Verb != read {
		l.insist(ctx, command{Number: l.chooser.number(), OrderID: c.OrderID, Verb: read}, made.node)
	}
}

// nextNode leaves out a given node, or else the one that the order's last try went to.
// One time in eight it may stay there, so that a node also meets what it has just written.
func (l *load) nextNode(orderID string, avoid int) (node int, url string) {
	if last, tried := l.lastNode.Load(orderID); tried && avoid < 0 && rand.IntN(8) > 0 {
		avoid = last.(int)
	}
	node, url = l.fleet.anyBut(avoid)
	l.lastNode.Store(orderID, node)
	return node, url
}

// insist sends a command with one key until some node gives a final answer.
// Its first try avoids a node, unless that is -1.
func (l *load) insist(ctx context.Context, c command, avoid int) call {
	method, path, body := c.request()
	made := call{command: c, sent: time.Since(l.started)}
	for ; ctx.Err() == nil; time.Sleep(retryPause) {
		node, url := l.nextNode(c.OrderID, avoid)
		r := l.erasures.ask(c.OrderID, method+" "+path, func() reply { return send(ctx, method, url+path, body, strconv.Itoa(c.Number)) })
		if r.final() {
			made.answered, made.replayed = time.Since(l.started), r.header.Get("Idempotent-Replayed") == "true"
			var answer orderJSON
			made.outcome, answer = r.outcome()
			made.version, made.node = answer.Version, node
			made.position, _ = strconv.ParseInt(r.header.Get("Orderlog-Position"), 10, 64) // A refusal has none.
			l.chooser.learn(c, answer)
			l.note(made)
			break
		}
		if made.lostTries++; r.status == http.StatusInternalServerError {
			made.failures++
		}
		avoid = node
	}
	return made
}

func (l *load) note(made call) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.calls = append(l.calls, made)
}

func (l *load) answered() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.calls)
}

// await returns when some more commands have been answered.
func (l *load) await(more int) {
	l.t.Helper()
	goal := l.answered() + more
	rig.Eventually(l.t, "the service answers commands", func() bool { return l.answered() >= goal })
}

// stop returns when every command that was begun has its answer.
func (l *load) stop() {
	l.t.Helper()
	l.stopping.Store(true)
	var stopped atomic.Bool
	go func() {
		l.clients.Wait()
		stopped.Store(true)
	}()
	rig.Eventually(l.t, "every command has its answer", stopped.Load)
}
