package privatepg

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/infrastructure/internal/pgcluster"
)

const (
	lockRetry   = 20 * time.Millisecond
	stopTimeout = 2 * time.Minute
)

// inTurn runs step while nobody else arrives, leaves or restarts the server.
// The system releases a killed process's locks, so none is ever stale.
func (s *Server) inTurn(ctx context.Context, step func(context.Context) error) error {
	if _, err := s.turn.TryLockContext(ctx, lockRetry); err != nil {
		return fmt.Errorf("lock %s: %w", s.turn.Path(), err)
	}
	return errors.Join(step(ctx), s.turn.Unlock())
}

func (s *Server) arrive(ctx context.Context) error {
	if _, err := s.users.TryRLockContext(ctx, lockRetry); err != nil {
		return fmt.Errorf("lock %s: %w", s.users.Path(), err)
	}
	err := s.bringUp(ctx)
	if err != nil {
		// An interrupted start may have left a server that nobody uses.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTimeout)
		defer cancel()
		err = errors.Join(err, s.leave(ctx))
	}
	return err
}

func (s *Server) depart() error {
	ctx, cancel := context.WithTimeout(context.Background(), stopTimeout)
	defer cancel()
	// The hold is given up even if the turn never comes.
	return errors.Join(s.inTurn(ctx, s.leave), s.users.Unlock())
}

// leave stops the server if nobody else holds the users' lock.
func (s *Server) leave(ctx context.Context) error {
	defer s.endpoint.release()
	if err := s.users.Unlock(); err != nil {
		return err
	}
	last, err := s.users.TryLock()
	if err != nil || !last {
		return err
	}
	if s.cluster.Dir != "" {
		err = s.cluster.Stop(ctx, pgcluster.Fast)
	}
	return errors.Join(err, s.users.Unlock())
}
