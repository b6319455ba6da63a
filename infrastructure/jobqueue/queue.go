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

	"github.com/orderlog/orderlog/application"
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
	log     application.Log
	tail    *application.Tail
	options Options
	river   *river.Client[pgx.Tx]

	mu        sync.Mutex
	reactions map[string]*registration
	running   context.Context // nil outside Run
	followers sync.WaitGroup
}

type registration struct {
	application.Reaction
	stop context.CancelFunc
}

// New returns a queue with no reactions.
func New(db *postgres.DB, log application.Log, tail *application.Tail, options Options) (*Queue, error) {
	q := &Queue{db: db, log: log, tail: tail, options: options, reactions: make(map[string]*registration)}
	var err error
	if q.river, err = q.newRiverClient(); err != nil {
		return nil, fmt.Errorf("set up the job queue: %w", err)
	}
	return q, nil
}

// Register adds a reaction, also while the queue runs. The first time that a
// name is registered in a database fixes where the reaction starts.
func (q *Queue) Register(ctx context.Context, reaction application.Reaction) error {
	if reaction.Wants != nil {
		_, err := q.db.Workers.Exec(ctx, `
			INSERT INTO orderlog.reactions (name, position)
			SELECT $1, CASE WHEN $2 THEN 0 ELSE coalesce(max(position), 0) END FROM orderlog.events
			ON CONFLICT DO NOTHING`, reaction.Name, reaction.FromStart)
		if err != nil {
			return fmt.Errorf("register the %s handler: %w", reaction.Name, err)
		}
	}

	q.mu.Lock()
	defer q.mu.Unlock()
	if err := q.river.Queues().Add(reaction.Name, river.QueueConfig{MaxWorkers: workersPerQueue}); err != nil {
		return fmt.Errorf("register the %s handler: %w", reaction.Name, err)
	}
	r := &registration{Reaction: reaction, stop: func() {}}
	q.reactions[reaction.Name] = r
	if q.running != nil {
		q.startFollowing(r)
	}
	return nil
}

// Unregister stops a reaction in this process, and waits for its tries in
// flight. Its checkpoint and its deliveries stay.
func (q *Queue) Unregister(ctx context.Context, name string) error {
	if err := q.river.Queues().Remove(ctx, name); err != nil {
		return fmt.Errorf("stop the %s handler: %w", name, err)
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	q.reactions[name].stop()
	delete(q.reactions, name)
	return nil
}

// Run works until ctx ends. It then gives the tries in flight some seconds to
// finish, and blocks until everything has stopped.
func (q *Queue) Run(ctx context.Context) error {
	if err := q.river.Start(ctx); err != nil {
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

func (q *Queue) startFollowing(r *registration) {
	if r.Wants == nil {
		return
	}
	ctx, stop := context.WithCancel(q.running)
	r.stop = stop
	q.followers.Go(func() {
		q.tail.Follow(ctx, q.options.Logger.With("handler", r.Name), func(ctx context.Context) (int64, error) {
			return q.enqueueBatch(ctx, r.Reaction)
		})
	})
}

func (q *Queue) reaction(name string) (application.Reaction, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if r, ok := q.reactions[name]; ok {
		return r.Reaction, true
	}
	return application.Reaction{}, false
}
