package service

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"
)

const drainTime = 10 * time.Second

// Run serves and works until ctx ends. It then lets the requests and the outside
// calls in flight finish, and returns when everything has stopped.
func (n *Node) Run(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { n.Store.Watch(ctx, n.Logger); return nil })
	group.Go(func() error { n.DB.Watch(ctx, n.Logger); return nil })
	if n.works() {
		for _, worker := range n.workers {
			group.Go(func() error { return worker(ctx) })
		}
	}

	server := &http.Server{
		Handler:           n.mux,
		ReadHeaderTimeout: 10 * time.Second,
		ErrorLog:          slog.NewLogLogger(n.Logger.Handler(), slog.LevelWarn),
	}
	group.Go(func() error {
		if err := server.Serve(n.listener); !errors.Is(err, http.ErrServerClosed) {
			return fmt.Errorf("serve HTTP: %w", err)
		}
		return nil
	})
	n.Logger.Info("started", "role", n.settings.Role, "url", n.URL())

	<-ctx.Done()
	n.Logger.Info("stopping")
	close(n.stopping)
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
	defer cancel()
	if server.Shutdown(drain) != nil {
		_ = server.Close() // The clients that are left have had their time.
	}
	return group.Wait()
}
