package service

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"
)

const drainTime = 10 * time.Second

// Run serves and works until ctx ends. It then lets the requests and the outside
// calls in flight finish, and returns when everything has stopped.
func (n *Node) Run(ctx context.Context) error {
	// The workers outlive the requests, which may be waiting for a read model.
	working, stopWork := context.WithCancel(context.WithoutCancel(ctx))
	defer stopWork()
	group, working := errgroup.WithContext(working)
	group.Go(func() error { n.Store.Watch(working, n.Logger); return nil })
	group.Go(func() error { n.DB.Watch(working, n.Logger); return nil })
	if n.works() {
		for _, worker := range n.workers {
			group.Go(func() error { return worker(working) })
		}
	}
	group.Go(func() error {
		if err := n.server.Serve(n.listener); !errors.Is(err, http.ErrServerClosed) {
			return fmt.Errorf("serve HTTP: %w", err)
		}
		return nil
	})
	n.Logger.Info("started", "role", n.settings.Role, "url", n.URL())

	select {
	case <-ctx.Done():
	case <-working.Done(): // Something has failed, and Wait returns its error.
	}
	n.drainRequests()
	stopWork()
	n.Logger.Info("waiting for the outside calls in flight")
	return group.Wait()
}

func (n *Node) drainRequests() {
	n.leaving.Store(true)
	n.Logger.Info("stopping")
	time.Sleep(n.settings.Edge.ShutdownDelay)

	close(n.stopping)
	drain, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	if n.server.Shutdown(drain) != nil {
		_ = n.server.Close() // The clients that are left have had their time.
	}
}
