package csvfile

import (
	"cmp"
	"context"
	"fmt"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/orderlog/orderlog/interfaces/csvfile/internal/reading"
)

const (
	// writers is high because the store commits together the appends that wait at the same time.
	writers = 512
	// rowsInFlight bounds the memory that the writers hold when orders are long.
	rowsInFlight = 10_000
)

// store appends the orders that the check found valid and new.
func (r *run) store(ctx context.Context) error {
	r.begin("Importing", "orders", int64(r.report.Valid-r.report.Present))
	workers, working := errgroup.WithContext(ctx)
	groups, room := make(chan int), semaphore.NewWeighted(rowsInFlight)
	weight := func(group int) int64 { return int64(min(r.batch.Spool.Rows(group), rowsInFlight)) }
	for range min(writers, len(r.wanted)) {
		workers.Go(func() error {
			for group := range groups {
				if err := r.storeGroup(working, group); err != nil {
					return err
				}
				room.Release(weight(group))
			}
			return nil
		})
	}
	for group, wanted := range r.wanted {
		if wanted && room.Acquire(working, weight(group)) == nil {
			select {
			case groups <- group:
			case <-working.Done():
			}
		}
	}
	close(groups)
	return cmp.Or(workers.Wait(), ctx.Err())
}

func (r *run) storeGroup(ctx context.Context, group int) error {
	o, err := r.batch.Order(group)
	if err != nil {
		return err
	}
	added, err := r.Orders.Import(ctx, o.Past, r.Metadata)
	if err = o.Refused(err); err != nil {
		return fmt.Errorf("store order %s: %w", o.Past.Place.ID, err)
	}
	r.stored(o, added)
	return nil
}

func (r *run) stored(o *reading.Order, added bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.advance(1)
	switch {
	case added:
		r.report.Imported++
	case o.Faults == nil:
		r.report.Present++
	default: // Its id was taken after the check, or a hook refused it.
		made, _ := o.Past.Check(nil)
		r.report.count(made, -1)
		r.report.Invalid++
		r.faults = append(r.faults, o.Faults...)
	}
}
