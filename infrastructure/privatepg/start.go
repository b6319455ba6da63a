package privatepg

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/orderlog/orderlog/infrastructure/internal/pace"
	"github.com/orderlog/orderlog/infrastructure/internal/pgcluster"
)

const (
	clusterFolder = "postgres"
	// settleTimeout bounds the wait for a server that is alive but does not
	// answer: one that is recovering, stopping or stuck.
	settleTimeout = 5 * time.Minute
	watchInterval = time.Second
)

// settings go into postgresql.conf once, so the owner may change them there.
// Durability is PostgreSQL's default, and is left alone.
var settings = []string{
	"shared_buffers = 256MB",
	"max_wal_size = 2GB",
	"max_connections = 200",
	"random_page_cost = 1.1",
	"jit = off",
	"log_checkpoints = off",
	"log_error_verbosity = terse # the details of an error can quote personal data",
}

// bringUp makes sure of a cluster, and of a server on it.
func (s *Server) bringUp(ctx context.Context) error {
	cluster, err := pgcluster.At(ctx, filepath.Join(s.options.Dir, clusterFolder), s.options.BinDir, s.options.Logger)
	if err != nil {
		return err
	}
	s.cluster = cluster
	if !cluster.Exists() {
		if err := s.create(ctx); err != nil {
			return err
		}
	}
	if err := s.endpoint.resolve(cluster.Running(ctx)); err != nil {
		return err
	}
	return s.ensureRunning(ctx)
}

func (s *Server) create(ctx context.Context) error {
	s.options.Logger.InfoContext(ctx, "creating the private PostgreSQL", "dir", s.cluster.Dir, "version", s.cluster.Programs.Major)
	spec, err := s.endpoint.spec()
	if err != nil {
		return err
	}
	spec.Settings = slices.Concat(spec.Settings, settings)
	return s.cluster.Create(ctx, spec)
}

// ensureRunning adopts a server that answers, and starts one if there is none.
// One that does neither yet is waited for: it will come up or go away.
func (s *Server) ensureRunning(ctx context.Context) error {
	settling, cancel := context.WithTimeout(ctx, settleTimeout)
	defer cancel()
	for waited := false; s.cluster.Running(ctx); waited = true {
		refusal := s.endpoint.ping(settling)
		if refusal == nil || !isPassing(refusal) {
			return refusal
		}
		if !waited {
			s.options.Logger.InfoContext(ctx, "waiting for the private PostgreSQL to finish starting or stopping", "dir", s.cluster.Dir)
		}
		if err := pgcluster.Pause(settling); err != nil {
			return fmt.Errorf("the server in %s is alive but does not answer (%w): %w", s.cluster.Dir, refusal, err)
		}
	}
	s.options.Logger.DebugContext(ctx, "starting the private PostgreSQL", "dir", s.cluster.Dir)
	if err := s.cluster.Start(ctx, s.endpoint.address.Port); err != nil {
		return err
	}
	return s.endpoint.ping(ctx)
}

// watch starts the server again whenever it has died, as nothing else would.
func (s *Server) watch(ctx context.Context) (stop func()) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	done := make(chan struct{})
	go func() {
		defer close(done)
		for pace.Sleep(ctx, watchInterval) {
			s.revive(ctx)
		}
	}()
	return func() { cancel(); <-done }
}

func (s *Server) revive(ctx context.Context) {
	if s.cluster.Running(ctx) {
		return
	}
	s.options.Logger.WarnContext(ctx, "the private PostgreSQL has died; starting it again", "dir", s.cluster.Dir)
	if err := s.inTurn(ctx, s.ensureRunning); err != nil && ctx.Err() == nil {
		s.options.Logger.ErrorContext(ctx, "the private PostgreSQL does not start", "error", err)
	}
}
