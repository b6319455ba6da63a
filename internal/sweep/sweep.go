// Package sweep remembers how far each gateway's lists have been compared with the orders, and carries on from there.
package sweep

import (
	"context"
	"errors"
	"time"

	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/domain/order"
)

const (
	// sweepOverlap allows for movements that a provider lists late, or dates back.
	sweepOverlap = 3 * 24 * time.Hour
	// firstSweep is how far back the first one looks.
	firstSweep = 7 * 24 * time.Hour
)

// A State says how far a gateway's lists have been compared with the orders.
type State struct {
	Provider order.Provider `json:"provider"`
	// SweptTo is the end of the periods that have been covered, with no gap. Like
	// FinishedAt, it is nil until a sweep has succeeded.
	SweptTo    *time.Time `json:"swept_to"`
	FinishedAt *time.Time `json:"finished_at"`
	// Error says why the latest sweep failed, if it did.
	Error string `json:"error"`
}

// A Store remembers each gateway's [State].
type Store interface {
	// State returns a state with nothing set for a gateway that was never swept.
	State(ctx context.Context, provider order.Provider) (State, error)
	// Note stores a sweep's outcome. Only a success that leaves no gap moves SweptTo.
	Note(ctx context.Context, provider order.Provider, from, to time.Time, failure error) error
}

// CatchUp sweeps up to now, and notes the outcome. With a zero from, it starts a
// little before the last sweep ended.
func CatchUp(ctx context.Context, r *payment.Reconciler, sweeps Store, from time.Time, progress func(payments int)) error {
	state, err := sweeps.State(ctx, r.Provider)
	if err != nil {
		return err
	}
	now := time.Now()
	switch {
	case !from.IsZero():
	case state.SweptTo != nil:
		from = state.SweptTo.Add(-sweepOverlap)
	default:
		from = now.Add(-firstSweep)
	}
	if err = r.Sweep(ctx, from, now, progress); ctx.Err() != nil {
		return ctx.Err() // Being stopped is no failure to show.
	}
	return errors.Join(err, sweeps.Note(ctx, r.Provider, from, now, err))
}
