// Package recovery keeps orders from expiring after a restore, until staff let them go.
package recovery

import (
	"context"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
)

const actor order.Actor = "system:expiry"

const (
	expiryPageSize = 500
	// pausedPoll matters only if the process dies between ending a pause and waking the deliveries.
	pausedPoll = time.Hour
)

// A Restore is the last time that the log may have gone back. What it holds of older
// orders may lack their end: one that looks unpaid may have been paid and shipped.
type Restore struct {
	// At is zero if there has been none.
	At time.Time `json:"restored_at,omitzero"`
	// Position is the last that was restored.
	Position     int64 `json:"position"`
	ExpiryPaused bool  `json:"expiry_paused"`
}

// Pauses reports whether a placing is from before the restore, and its expiry paused. That
// covers a lost order that is placed again with its first date, and may be overdue at once.
func (r Restore) Pauses(placed eventlog.Record) bool {
	return r.ExpiryPaused && (placed.Position <= r.Position || placed.OccurredAt.Before(r.At))
}

// Restores remembers the latest [Restore].
type Restores interface {
	// Latest changes nothing. A restore that has not been noted yet is given as made just now.
	Latest(ctx context.Context) (Restore, error)
	// Note is like Latest, but stores a restore that it finds.
	Note(ctx context.Context) (Restore, error)
	// ResumeExpiry ends the pause, and has the expiries that wait tried at once.
	ResumeExpiry(ctx context.Context) error
	// OpenExpiries returns, after a position, the placings whose expiry has not been
	// decided. The records have only their position, order and time of occurring.
	OpenExpiries(ctx context.Context, after int64, limit int) ([]eventlog.Record, error)
}

// Recovery pauses expiry, and shows staff what is paused.
type Recovery struct {
	Restores
	Orders *command.Orders
}

// ExpireOrders is [policy.ExpireOrders], but orders from before a restore wait.
func (r Recovery) ExpireOrders() reaction.Reaction {
	expiry := policy.ExpireOrders(r.Orders)
	expire := expiry.Handle
	expiry.Handle = func(ctx context.Context, placed eventlog.Record) error {
		restore, err := r.Note(ctx)
		if err != nil {
			return err
		}
		if !restore.Pauses(placed) {
			return expire(ctx, placed)
		}
		o, _, err := r.Orders.Get(ctx, actor, placed.OrderID)
		switch {
		case err != nil:
			return err
		case wouldExpire(o):
			return reaction.Later(pausedPoll)
		default:
			return reaction.ErrNothingToDo
		}
	}
	return expiry
}

// EachPaused passes yield, until that returns false, the orders placed after a position
// that would expire but for the pause. It needs neither a worker nor a read model.
func (r Recovery) EachPaused(ctx context.Context, after int64, yield func(position int64, o order.Order) bool) error {
	restore, err := r.Latest(ctx)
	for more := restore.ExpiryPaused; more && err == nil; {
		var placings []eventlog.Record
		placings, err = r.OpenExpiries(ctx, after, expiryPageSize)
		after, more = eventlog.History(placings).Position(), len(placings) == expiryPageSize
		for _, placed := range placings {
			if !restore.Pauses(placed) {
				continue
			}
			o, _, err := r.Orders.Get(ctx, actor, placed.OrderID)
			if err != nil || wouldExpire(o) && !yield(placed.Position, o) {
				return err
			}
		}
	}
	return err
}

func wouldExpire(o order.Order) bool {
	events, _ := order.Decide(o, order.Expire{}, order.Occasion{At: o.PayBy, Actor: actor})
	return len(events) > 0
}
