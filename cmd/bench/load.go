package main

import (
	"math"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// A load repeats an operation on several connections.
type load struct {
	nodes       []*node
	connections int
	// It ends after the duration or the count, whichever is set.
	duration time.Duration
	count    int
	// rate, if set, starts so many operations a second, however slow the answers.
	// An operation that finds no connection free counts its wait as latency.
	rate float64
}

// run returns each operation's latency. Operations are numbered from 0.
func (l load) run(operation func(c *client, i int) error) (latencies, error) {
	started, limit := time.Now(), int64(math.MaxInt64)
	if l.count > 0 {
		limit = int64(l.count)
	}
	var next atomic.Int64
	var group errgroup.Group
	each := make([]latencies, l.connections)
	for k := range each {
		group.Go(func() error {
			return with(l.nodes[k%len(l.nodes)], func(c *client) error {
				for i := next.Add(1) - 1; i < limit; i = next.Add(1) - 1 {
					due := time.Now()
					if l.rate > 0 {
						due = awaitTurn(started.Add(time.Duration(float64(i) / l.rate * float64(time.Second))))
					}
					if l.duration > 0 && due.Sub(started) >= l.duration {
						break
					}
					if err := operation(c, int(i)); err != nil {
						return err
					}
					each[k] = append(each[k], time.Since(due))
				}
				return nil
			})
		})
	}
	err := group.Wait()
	return slices.Concat(each...), err
}

// awaitTurn returns the time from which an operation counts: its turn if that has
// passed, and otherwise the end of the sleep, whose lateness is not the service's.
func awaitTurn(turn time.Time) time.Time {
	if time.Until(turn) <= 0 {
		return turn
	}
	time.Sleep(time.Until(turn))
	return time.Now()
}

// throughput runs a load, and returns operations a second, counted until the
// read models and the reactions have caught up.
func (db *database) throughput(l load, operation func(*client, int) error) (float64, error) {
	if err := db.settle(); err != nil {
		return 0, err
	}
	started := time.Now()
	done, err := l.run(operation)
	if err == nil {
		err = db.awaitCaughtUp()
	}
	return float64(len(done)) / time.Since(started).Seconds(), err
}
