package warehouse

import (
	"context"
	"math"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
)

const (
	exportPageSize = 100
	// exportOverlap is how much earlier than asked a poll starts. It covers a database
	// whose clock is behind the warehouse's, or is set back.
	exportOverlap = 5 * time.Minute
	// pollsOverdueAfter is long, since the tool chooses how often it polls.
	pollsOverdueAfter = 24 * time.Hour
)

// A Export answers a warehouse's tool that polls for the orders that have
// changed. It reads only the log, so no read model can hold an order back.
type Export struct {
	// Warehouse is the actor of the shipments that the tool reports.
	Warehouse order.Actor
	// Hold is how long a new order that could be sent is on hold instead.
	Hold    time.Duration
	Log     Log
	Changes ChangeLog
	Polls   Polls
}

// A ChangeLog finds the orders that changed at a time.
type ChangeLog interface {
	// Settle waits for the commit in flight, and returns the time by the log's clock.
	// Every event that was recorded before that time can then be read.
	Settle(ctx context.Context) (time.Time, error)
	Changed(ctx context.Context, changes Changes) (Changed, error)
}

// A Log gives the events.
type Log interface {
	Read(ctx context.Context, after int64, limit int) ([]eventlog.Record, error)
	Histories(ctx context.Context, orderIDs []string, upTo int64, yield func(eventlog.History) error) error
}

// Polls remembers the tool's polls.
type Polls interface {
	// LongestHold notes the hold that is in use, and returns the longest that was since a time.
	LongestHold(ctx context.Context, hold time.Duration, since time.Time) (time.Duration, error)
	// Answered notes that a poll has been answered.
	Answered(ctx context.Context) error
	// State returns nil unless the export is switched on.
	State(ctx context.Context) (*PollState, error)
}

// A PollState says whether the tool is polling.
type PollState struct {
	// PolledAt is nil before the first poll.
	PolledAt *time.Time `json:"last_polled_at"`
}

// Stopped reports whether the tool has never polled, or not for a day.
func (s PollState) Stopped(now time.Time) bool {
	return s.PolledAt == nil || now.Sub(*s.PolledAt) > pollsOverdueAfter
}

// Page passes yield each consignment on a page, from 1, of the orders that changed in a
// span, with its order's first record. It returns how many pages there are. Orders that stay out
// are dropped only after paging, so that an erasure moves no other to a page that was read.
func (e Export) Page(ctx context.Context, span Span, page int, yield func(eventlog.Record, Consignment)) (pages int, err error) {
	span.From = span.From.Add(-exportOverlap)
	now, err := e.Changes.Settle(ctx)
	if err != nil {
		return 0, err
	}
	// The end of a hold is no event, so those orders are found by when they were placed.
	// Where the hold has been shortened, some went out under the longer one.
	longest, err := e.Polls.LongestHold(ctx, e.Hold, span.From)
	if err != nil {
		return 0, err
	}
	changes := Changes{Changed: span, Skip: (page - 1) * exportPageSize, Limit: exportPageSize}
	if longest > 0 {
		changes.Placed = Span{From: span.From.Add(-longest), To: span.To.Add(-e.Hold)}
	}
	changed, err := e.Changes.Changed(ctx, changes)
	if err != nil {
		return 0, err
	}
	err = e.Log.Histories(ctx, changed.OrderIDs, math.MaxInt64, func(history eventlog.History) error {
		all, err := Consignments(history, e.Warehouse)
		for i, c := range all {
			if i == len(all)-1 || !c.ChangedAt.Before(span.From) {
				yield(history[0], e.withHold(c, history[0], now, longest))
			}
		}
		return err
	})
	if err != nil {
		return 0, err
	}
	return (changed.Total + exportPageSize - 1) / exportPageSize, e.Polls.Answered(ctx)
}

// withHold keeps a new order back, and counts the end of that as a change.
func (e Export) withHold(c Consignment, first eventlog.Record, now time.Time, longest time.Duration) Consignment {
	if c.Status != ConsignmentPaid || longest == 0 || first.Metadata.Origin == eventlog.OriginImport {
		return c
	}
	if now.Before(first.RecordedAt.Add(e.Hold)) {
		c.Status = ConsignmentOnHold
	} else if end := first.RecordedAt.Add(longest); end.After(now) {
		c.ChangedAt = now
	} else if end.After(c.ChangedAt) {
		c.ChangedAt = end
	}
	return c
}
