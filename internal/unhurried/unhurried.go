// Package unhurried spares a busy node the transactions of followers that have nothing urgent to do.
package unhurried

import (
	"context"
	"slices"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
)

// A step is not put off once the last is this long ago, or this many events behind.
const (
	maxDelay  = 100 * time.Millisecond
	maxEvents = 500
)

// A Step is what [eventlog.Tail.Follow] calls.
type Step = func(context.Context) (position int64, err error)

// Steps returns a step that is put off while events keep coming and none of them is urgent,
// so that it takes larger batches. It only delays: the step still reads from its own checkpoint.
func Steps(tail *eventlog.Tail, urgent func(eventlog.Record) bool, step Step) Step {
	var stepped time.Time
	var position, seen int64
	canWait := func(ctx context.Context) bool {
		if time.Since(stepped) >= maxDelay || tail.Head()-position > maxEvents {
			return false
		}
		records, _ := tail.Read(ctx, seen, maxEvents) // With none the step runs, and meets the error itself.
		seen += int64(len(records))
		return len(records) > 0 && !slices.ContainsFunc(records, urgent)
	}
	return func(ctx context.Context) (_ int64, err error) {
		if canWait(ctx) {
			return position, nil
		}
		stepped = time.Now()
		if position, err = step(ctx); err != nil {
			stepped = time.Time{}
		}
		seen = position
		return position, err
	}
}
