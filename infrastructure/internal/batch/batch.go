// Package batch lets concurrent callers share a round trip to the database.
package batch

import (
	"context"
	"runtime"
	"sync"
	"time"
)

const (
	maxCalls = 256
	// patience is how long a batch waits for the one before it, so that a large
	// answer or a dead connection holds up only its own callers.
	patience = 10 * time.Millisecond
)

// A Batcher runs a function on the inputs of many calls at once. The calls that arrive
// while one batch runs make up the next, so a lone call waits for no timer. No call
// joins a batch that has started, so each sees all that was committed before it.
type Batcher[In, Out any] struct {
	run func(context.Context, []In, []Out) error

	mu      sync.Mutex
	open    *group[In, Out] // nil while nobody waits to start
	started chan struct{}   // the done of the batch that started last
}

type group[In, Out any] struct {
	inputs  []In
	outputs []Out
	err     error
	done    chan struct{}
	// waiting counts the callers. The last of them to give up cancels the batch.
	waiting int
	cancel  context.CancelFunc
}

// New returns a batcher whose function fills in an output for each input.
// Its error goes to every caller of the batch.
func New[In, Out any](run func(ctx context.Context, inputs []In, outputs []Out) error) *Batcher[In, Out] {
	b := &Batcher[In, Out]{run: run, started: make(chan struct{})}
	close(b.started)
	return b
}

// Do returns the output for an input. If ctx ends first, the input may still be run.
func (b *Batcher[In, Out]) Do(ctx context.Context, input In) (output Out, err error) {
	if err := ctx.Err(); err != nil {
		return output, err
	}
	g, i := b.join(input)
	select {
	case <-g.done:
		return g.outputs[i], g.err
	case <-ctx.Done():
		b.leave(g)
		return output, ctx.Err()
	}
}

func (b *Batcher[In, Out]) join(input In) (g *group[In, Out], index int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.open == nil || len(b.open.inputs) == maxCalls {
		ctx, cancel := context.WithCancel(context.Background())
		b.open = &group[In, Out]{done: make(chan struct{}), cancel: cancel}
		go b.runAfter(ctx, b.started, b.open)
	}
	g = b.open
	g.inputs, g.waiting = append(g.inputs, input), g.waiting+1
	return g, len(g.inputs) - 1
}

func (b *Batcher[In, Out]) leave(g *group[In, Out]) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if g.waiting--; g.waiting == 0 {
		b.seal(g)
		g.cancel()
	}
}

func (b *Batcher[In, Out]) seal(g *group[In, Out]) {
	if b.open == g {
		b.open = nil
	}
}

func (b *Batcher[In, Out]) runAfter(ctx context.Context, previous <-chan struct{}, g *group[In, Out]) {
	defer g.cancel()
	defer close(g.done)
	select {
	case <-previous:
	case <-time.After(patience):
	}
	runtime.Gosched() // Callers wake in crowds, and the first would otherwise go alone.
	b.mu.Lock()
	b.seal(g)
	b.started = g.done
	b.mu.Unlock()

	g.outputs = make([]Out, len(g.inputs))
	g.err = b.run(ctx, g.inputs, g.outputs)
}
