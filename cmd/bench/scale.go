package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/orderlog/orderlog/application/query"
)

// scale compares a database of all the orders with one of a tenth, in turn.
func (b *bench) scale(large *database) error {
	return b.withDatabase("scale_small", func(small *database) error {
		few := b.Orders / 10
		smallRebuild, err := small.stock(few)
		if err != nil {
			return err
		}
		largeRebuild, err := large.stock(b.Orders)
		if err != nil {
			return err
		}
		work := func(name string) string { return fmt.Sprintf("%s, with %d orders stored", name, b.Orders) }
		baseline := []string{fmt.Sprint("with ", few)}

		for _, read := range []struct {
			name string
			path func(order int) string
		}{
			{"Read an order", func(i int) string { return "/v1/orders/" + storedID(i) }},
			{"List a page of 50", func(i int) string { return "/v1/orders?cursor=" + b.cursorAt(i) }},
		} {
			cost := func(db *database, stored int) func() (float64, error) {
				return func() (float64, error) {
					rate, err := db.rateAlone(func(c *client, _ int) error { return c.get(read.path(rand.N(stored))) })
					return 1e6 / rate, err
				}
			}
			if _, err := b.compare(work(read.name), "%.0f µs", baseline, inTurn(cost(large, b.Orders), cost(small, few))); err != nil {
				return err
			}
		}

		// Both place the same number, since the first change to a page after a checkpoint
		// costs the most. The small one does so on a new copy each time, and keeps its size.
		count, wal := max(few/5, 1), make([]comparison, b.Rounds)
		var largeRound, smallRound int
		_, err = b.compare(work(fmt.Sprint("Place, for each of ", count)), "%.0f µs", baseline, inTurn(
			func() (cost float64, err error) {
				cost, wal[largeRound].figure, err = large.placingCost(count)
				largeRound++
				return cost, err
			},
			func() (cost float64, err error) {
				err = small.withCopy(func(db *database) (err error) {
					cost, wal[smallRound].baselines[0], err = db.placingCost(count)
					return err
				})
				smallRound++
				return cost, err
			}))
		if err != nil {
			return err
		}
		summarize(work("WAL for each of those"), "%.0f bytes", baseline, wal)
		summarize(work("Rebuild, for each order, measured once"), "%.0f µs", baseline,
			[]comparison{{largeRebuild * 1e6 / float64(b.Orders), [2]float64{smallRebuild * 1e6 / float64(few)}}})
		return nil
	})
}

// placingCost places so many orders. It returns the microseconds for one with the
// machine kept busy, and the bytes that PostgreSQL writes ahead for it.
func (db *database) placingCost(count int) (microseconds, walBytes float64, err error) {
	// A small database in use has its indexes in memory, which a new copy does not.
	if err := db.exec("CREATE EXTENSION IF NOT EXISTS pg_prewarm; SELECT pg_prewarm(indexrelid) FROM pg_index"); err != nil {
		return 0, 0, err
	}
	microseconds, err = db.alone(placeOne, func(busy load) (float64, error) {
		busy.duration, busy.count = 0, count
		rate, failure := db.throughput(busy, placeOne)
		// The load began with a checkpoint.
		written, err := db.number("SELECT pg_current_wal_lsn() - redo_lsn FROM pg_control_checkpoint()")
		walBytes = written / float64(count)
		return 1e6 / rate, errors.Join(failure, err)
	})
	return microseconds, walBytes, err
}

// cursorAt returns the cursor of a page that starts about at the i-th stored order.
func (b *bench) cursorAt(i int) string {
	return query.Cursor{Time: b.placedAt(i).Add(time.Hour), ID: storedID(i)}.String()
}
