package service

import (
	"context"
	"time"

	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/internal/sweep"
)

// sweepCheck is how often a worker asks whether a sweep is due. It waits that long
// first, so that a node which keeps restarting does not keep calling the provider.
const sweepCheck = time.Minute

func (n *Node) sweepDaily(ctx context.Context, r *payment.Reconciler) {
	every(ctx, sweepCheck, func() {
		due, err := n.Sweeps.Claim(ctx, r.Provider)
		if due {
			payments := 0
			if err = sweep.CatchUp(ctx, r, n.Sweeps, time.Time{}, func(done int) { payments = done }); err == nil {
				n.Logger.Info("reconciled", "provider", r.Provider, "payments", payments)
			}
		}
		if err != nil && ctx.Err() == nil {
			n.Logger.Warn("could not reconcile", "provider", r.Provider, "error", err)
		}
	})
}
