package faults_test

import (
	"math/rand/v2"
	"sync"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// A fleet is the nodes of one service. Clients may pick from it while the test
// replaces its members.
type fleet struct {
	*rig.Rig
	settings []string

	mu    sync.Mutex
	nodes []*rig.Node
}

// startFleet starts all its nodes at once, so they also race to migrate.
func startFleet(r *rig.Rig, size int, settings ...string) *fleet {
	f := &fleet{Rig: r, settings: append(settings, shortCalls)}
	for range size {
		f.nodes = append(f.nodes, r.Launch([]string{"serve"}, f.settings...))
	}
	for _, node := range f.nodes {
		node.AwaitStart()
	}
	return f
}

// anyURL stands for a load balancer that does not know which nodes are well.
func (f *fleet) anyURL() string {
	_, url := f.anyBut(-1)
	return url
}

// anyBut picks any node but the given one, unless there is no other.
func (f *fleet) anyBut(avoid int) (node int, url string) {
	urls := f.urls()
	if node = rand.IntN(len(urls)); node == avoid && len(urls) > 1 {
		node = (avoid + 1 + rand.IntN(len(urls)-1)) % len(urls)
	}
	return node, urls[node]
}

func (f *fleet) urls() []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return rig.Map(f.nodes, func(node *rig.Node) string { return node.URL })
}

// replace kills a node, and starts another in its place.
func (f *fleet) replace(i int) {
	f.nodes[i].Kill()
	node := f.Start(f.settings...)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.nodes[i] = node
}
