// Package jobqueue runs reactions. It follows the log for each one, keeps a
// delivery for every event that it wants, and has River try those deliveries.
package jobqueue

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/infrastructure/internal/batch"
	"github.com/orderlog/orderlog/infrastructure/internal/pace"
	"github.com/orderlog/orderlog/infrastructure/postgres"
)

// Options say how deliveries are tried.
type Options struct {
	// Timeout bounds one try.
	Timeout time.Duration
	// RetryBase is the first delay. It doubles with every failure, up to 6 hours.
	RetryBase time.Duration
	// RetryAttempts is how many failures make a dead letter.
	RetryAttempts int
	Logger        *slog.Logger
}

// A Queue holds the deliveries of every reaction. Listing and retrying them
// needs no reaction registered, and no [Queue.Run].
type Queue struct {
	db      *postgres.DB
	log     eventlog.Log
	tail    *eventlog.Tail
	options Options
	river   *river.Client[pgx.Tx]

	attempts *batch.Batcher[jobArgs, *attempt]
	closings *batch.Batcher[closing, bool]

	// changing lets one reaction come or go at a time. It is held while River
	// waits for tries in flight, which mu never is, since tries need mu.
	changing sync.Mutex
	wrap     func(reaction.Reaction) reaction.Reaction

	mu        sync.Mutex
	reactions map[string]*registration
	running   context.Context // nil outside Run
	followers sync.WaitGroup
}

// New returns a queue with no reactions.
func New(db *postgres.DB, log eventlog.Log, tail *eventlog.Tail, options Options) (*Queue, error) {
	q := &Queue{db: db, log: log, tail: tail, options: options, reactions: make(map[string]*registration)}
	q.attempts, q.closings = batch.New(q.readAttempts), batch.New(q.closeAll)
	var err error
	if q.river, err = q.newRiverClient(); err != nil {
		return nil, fmt.Errorf("set up the job queue: %w", err)
	}
	return q, nil
}

// Run works until ctx ends. It then gives the tries in flight some seconds to
// finish, and blocks until everything has stopped.
func (q *Queue) Run(ctx context.Context) error {
	if err := q.start(ctx); err != nil {
		if ctx.Err() != nil {
			return nil //nolint:nilerr // Told to stop while starting.
		}
		return fmt.Errorf("start the job queue: %w", err)
	}
	q.mu.Lock()
	q.running = ctx
	for _, r := range q.reactions {
		q.startFollowing(r)
	}
	q.mu.Unlock()

	<-q.river.Stopped()
	q.mu.Lock()
	q.running = nil
	q.mu.Unlock()
	q.followers.Wait()
	return nil
}

// start waits out a database that is away, as River does only once it is running.
func (q *Queue) start(ctx context.Context) error {
	for {
		err := q.river.Start(ctx)
		if err == nil || ctx.Err() != nil || !postgres.Transient(err) {
			return err
		}
		q.options.Logger.Warn("cannot start the job queue; will keep trying", "error", err)
		if !pace.Sleep(ctx, time.Second) {
			return ctx.Err()
		}
	}
}
