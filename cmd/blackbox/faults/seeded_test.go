package faults_test

import (
	"math/rand/v2"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

// longRun is the number of faults from which every kind of command must have succeeded.
const longRun = 100

// Three nodes take commands while everything around them breaks. The seed fixes
// the choices, but not the timing of real processes, so a failure may need
// several runs to show again.
func TestSeededFaults(t *testing.T) {
	t.Parallel()
	seed := pickSeed(t)
	cluster := pgtest.NewCluster(t)
	network := startProxy(t, cluster.URL())
	nodes := startFleet(rig.NewOn(t, cluster.URL()), 3, "DATABASE_URL="+network.URL)
	s := &storm{
		load: startLoad(t, nodes, seed, 12, 150*time.Millisecond), cluster: cluster, network: network,
		random: rand.New(rand.NewPCG(seed, 1<<32)),
	}
	s.needsEveryVerb = *faultsFlag >= longRun
	nodes.Shop.Script(s.erasures.watch(unreliableShop(seed)))

	s.rage(*faultsFlag)
	nodes.Shop.Script(s.erasures.watch(func(standin.Call) standin.Reply { return standin.Reply{} }))
	s.verify()
}

// A storm causes faults one after another. Freezes and rebuilds go on in the
// background, and so overlap with the faults that follow them.
type storm struct {
	*load
	cluster *pgtest.Cluster
	network *proxy
	random  *rand.Rand
	frozen  sync.WaitGroup
}

type fault struct {
	name  string
	cause func(s *storm, node int)
}

var faults = []fault{
	{"node killed", func(s *storm, node int) { s.fleet.replace(node) }},
	{"node frozen", (*storm).freeze},
	{"PostgreSQL stopped", (*storm).crashDatabase},
	{"reply to a commit lost", func(s *storm, _ int) { s.strike(replyLost) }},
	{"connection cut in mid-commit", func(s *storm, _ int) { s.strike(cutInFlight) }},
	{"rebuild", (*storm).rebuild},
}

// rage deals the faults in shuffled rounds, so that even a short run has every kind.
func (s *storm) rage(count int) {
	caused := make(map[string]int)
	var round []int
	for i := range count {
		if i%len(faults) == 0 {
			round = s.random.Perm(len(faults))
		}
		next, node := faults[round[i%len(faults)]], s.random.IntN(len(s.fleet.nodes))
		s.await(10 + s.random.IntN(60))
		next.cause(s, node)
		caused[next.name]++
	}
	s.frozen.Wait()
	s.await(30)
	s.t.Logf("%d faults: %v", count, caused)
}

// freeze lasts up to 15 seconds, so that some nodes lose their locks and their
// jobs before they wake.
func (s *storm) freeze(node int) {
	s.frozen.Wait()
	victim, length := s.fleet.nodes[node], time.Duration(s.random.IntN(15_000))*time.Millisecond
	s.erasures.noteFreeze(length)
	victim.Freeze()
	s.frozen.Go(func() {
		time.Sleep(length)
		victim.Thaw()
	})
}

// crashDatabase makes some outages shorter than a node goes on resending, and some longer.
func (s *storm) crashDatabase(int) {
	s.cluster.Crash()
	time.Sleep(time.Duration(s.random.IntN(4_000)) * time.Millisecond)
	s.cluster.Start()
}

func (s *storm) strike(m mishap) {
	s.network.arm(m)
	s.network.awaitMishap()
}

// rebuild verifies first, since it would wipe out the evidence of a wrong model.
func (s *storm) rebuild(int) {
	s.fleet.MustRun("verify")
	path := "/v1/projections/" + []string{"orders", "refunds", "sales"}[s.random.IntN(3)] + "/rebuild"
	rig.Eventually(s.t, "a node starts the rebuild", func() bool {
		return send(s.t.Context(), http.MethodPost, s.fleet.anyURL()+path, "", "").status == http.StatusAccepted
	})
}

// unreliableShop fails, loses its reply or hangs on one call in four. It also fails the first
// word that an order has nothing left to send, so that the retry often comes after an erasure.
func unreliableShop(seed uint64) func(standin.Call) standin.Reply {
	var mu sync.Mutex
	random := rand.New(rand.NewPCG(seed, 2<<32))
	return func(call standin.Call) standin.Reply {
		mu.Lock()
		defer mu.Unlock()
		switch roll := random.IntN(100); {
		case roll < 10, call.Sync != nil && len(call.Sync.Lines) == 0 && call.Try == 1:
			return standin.Fail(http.StatusServiceUnavailable, "down for a moment")
		case roll < 20:
			return standin.LoseReply()
		case roll < 25:
			return hang(roll%2 == 0)
		}
		return standin.Reply{}
	}
}

// hang never answers, whether or not it has acted.
func hang(act bool) standin.Reply {
	return standin.Reply{Act: act, Answer: func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }}
}
