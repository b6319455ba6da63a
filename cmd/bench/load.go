package main

import (
	"errors"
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

// alone measures on a warm node that runs for no longer, so that another database
// can be measured next with nothing else at work.
func (db *database) alone(operation func(*client, int) error, measure func(busy load) (float64, error)) (float64, error) {
	if _, err := db.startNode(); err != nil {
		return 0, err
	}
	if _, err := (load{nodes: db.nodes, connections: connections, count: 16 * connections}).run(operation); err != nil {
		return 0, err
	}
	if err := db.awaitCaughtUp(); err != nil {
		return 0, err
	}
	figure, err := measure(load{nodes: db.nodes, connections: connections, duration: db.Duration})
	// Settling leaves autovacuum nothing to do during the other's turn.
	return figure, errors.Join(err, db.stopNodes(), db.settle())
}

// rateAlone returns the throughput of an operation on such a node.
func (db *database) rateAlone(operation func(*client, int) error) (float64, error) {
	return db.alone(operation, func(busy load) (float64, error) { return db.throughput(busy, operation) })
}
