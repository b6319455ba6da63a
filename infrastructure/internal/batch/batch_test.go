package batch

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// A gate is a batcher that doubles numbers, and whose batches each run until they are released.
type gate struct {
	*Batcher[int, int]
	started   chan []int
	release   chan error
	cancelled chan struct{}
}

func newGate() *gate {
	g := &gate{started: make(chan []int, 10), release: make(chan error), cancelled: make(chan struct{}, 10)}
	g.Batcher = New(func(ctx context.Context, inputs, outputs []int) error {
		g.started <- inputs
		for i, n := range inputs {
			outputs[i] = 2 * n
		}
		select {
		case err := <-g.release:
			return err
		case <-ctx.Done():
			g.cancelled <- struct{}{}
			return ctx.Err()
		}
	})
	return g
}

// call makes a call in the background, which must end with an error or else with its own double.
func (g *gate) call(ctx context.Context, t *testing.T, n int, want error) {
	go func() {
		if got, err := g.Do(ctx, n); !errors.Is(err, want) || err == nil && got != 2*n {
			t.Errorf("the call with %d gave %d and %v, want %v", n, got, err, want)
		}
	}()
	synctest.Wait()
}

func (g *gate) wantStarted(t *testing.T, want ...int) {
	t.Helper()
	synctest.Wait()
	var got []int
	if len(g.started) > 0 {
		got = <-g.started
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the batch %v started, want %v", got, want)
	}
}

func TestCallsDuringABatchMakeUpTheNextAndShareItsError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, broken := newGate(), errors.New("broken")
		g.call(context.Background(), t, 1, broken)
		g.wantStarted(t, 1)
		g.call(context.Background(), t, 2, nil)
		g.call(context.Background(), t, 3, nil)
		g.wantStarted(t)
		g.release <- broken
		g.wantStarted(t, 2, 3)
		g.release <- nil
	})
}

func TestAStuckBatchHoldsUpOnlyItsOwnCallers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := newGate()
		g.call(t.Context(), t, 1, context.Canceled)
		g.wantStarted(t, 1)
		g.call(t.Context(), t, 2, context.Canceled)
		time.Sleep(patience)
		g.wantStarted(t, 2)
	})
}

func TestABatchIsCancelledOnlyWhenAllItsCallersHaveLeft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := newGate()
		g.call(context.Background(), t, 1, nil)
		first, leaveFirst := context.WithCancel(t.Context())
		second, leaveSecond := context.WithCancel(t.Context())
		g.call(first, t, 2, context.Canceled)
		g.call(second, t, 3, context.Canceled)
		g.release <- nil
		for left, leave := range []context.CancelFunc{leaveFirst, leaveSecond} {
			leave()
			if synctest.Wait(); len(g.cancelled) != left {
				t.Fatalf("%d batches were cancelled after %d of two callers had left", len(g.cancelled), left+1)
			}
		}
	})
}

func TestNobodyJoinsABatchThatWasCancelledBeforeItStarted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := newGate()
		g.call(context.Background(), t, 1, nil)
		ctx, leave := context.WithCancel(t.Context())
		g.call(ctx, t, 2, context.Canceled)
		leave()
		synctest.Wait()
		g.call(context.Background(), t, 3, nil)
		g.release <- nil
		<-g.cancelled
		g.release <- nil
	})
}
