package service

import (
	"context"
	"time"
)

const tidyInterval = 6 * time.Hour

// wireWorkers adds the workers that need no settings.
func (n *Node) wireWorkers(ctx context.Context) error {
	n.workers = append(n.workers, n.Queue.Run)
	n.work(n.Projections.Run)
	n.work(n.tidy)
	n.console.Recovery = n.Recovery()
	// Before the first command, so that the position is the last that was restored.
	restore, err := n.Recovery().Note(ctx)
	if err != nil {
		return err
	}
	if restore.ExpiryPaused {
		n.Logger.Warn("orders from before a restore or a failover do not expire; see orderlog recovery", "position", restore.Position)
	}
	return n.react(ctx, n.Recovery().ExpireOrders())
}

func (n *Node) tidy(ctx context.Context) {
	forget := func() {
		if err := n.Store.ForgetOldKeys(ctx); err != nil && ctx.Err() == nil {
			n.Logger.Warn("could not tidy up", "error", err)
		}
	}
	forget()
	every(ctx, tidyInterval, forget)
}

// every pauses and then works, over and over, until ctx ends.
func every(ctx context.Context, pause time.Duration, work func()) {
	for {
		select {
		case <-time.After(pause):
			work()
		case <-ctx.Done():
			return
		}
	}
}
