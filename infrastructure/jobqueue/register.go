package jobqueue

import (
	"context"
	"errors"
	"fmt"

	"github.com/riverqueue/river"

	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/internal/unhurried"
)

// A registration is a reaction that this process runs.
type registration struct {
	reaction.Reaction
	// subscriber marks a reaction whose checkpoint comes from [Subscribe].
	subscriber bool
	// life ends when the reaction is unregistered.
	life context.Context
	end  context.CancelFunc
}

// Register adds a reaction, also while the queue runs. The first time that a
// name is registered in a database fixes where the reaction starts.
func (q *Queue) Register(ctx context.Context, reaction reaction.Reaction) error {
	if reaction.Wants != nil {
		// It looks first, because a conflict would wait for a frozen node that is moving the checkpoint.
		_, err := q.db.Workers.Exec(ctx, `
			INSERT INTO orderlog.reactions (name, position)
			SELECT $1, CASE WHEN $2 THEN 0 ELSE orderlog.head() END
			WHERE NOT EXISTS (SELECT FROM orderlog.reactions WHERE name = $1)
			ON CONFLICT DO NOTHING`, reaction.Name, reaction.FromStart)
		if err != nil {
			return fmt.Errorf("register the %s handler: %w", reaction.Name, err)
		}
	}
	return q.register(ctx, &registration{Reaction: reaction})
}

func (q *Queue) register(ctx context.Context, r *registration) error {
	q.changing.Lock()
	defer q.changing.Unlock()
	if q.wrap != nil {
		r.Reaction = q.wrap(r.Reaction)
	}
	if !q.add(r) {
		return fmt.Errorf("register the %s handler: another has that name", r.Name)
	}
	if err := q.river.Queues().Add(r.Name, river.QueueConfig{MaxWorkers: workersPerQueue}); err != nil {
		_ = q.remove(ctx, r.Name) // River keeps a queue that it could not start, and would refuse the next try.
		return fmt.Errorf("register the %s handler: %w", r.Name, err)
	}
	return nil
}

func (q *Queue) add(r *registration) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.reactions[r.Name] != nil {
		return false
	}
	r.life, r.end = context.WithCancel(context.Background())
	q.reactions[r.Name] = r
	if q.running != nil {
		q.startFollowing(r)
	}
	return true
}

// Unregister stops a reaction in this process. It cuts short the tries in
// flight, which do not count as failures, and waits for them to end.
// The reaction's checkpoint and its deliveries stay.
func (q *Queue) Unregister(ctx context.Context, name string) error {
	q.changing.Lock()
	defer q.changing.Unlock()
	if err := q.remove(ctx, name); err != nil {
		return fmt.Errorf("stop the %s handler: %w", name, err)
	}
	return nil
}

func (q *Queue) remove(ctx context.Context, name string) error {
	q.mu.Lock()
	r := q.reactions[name]
	delete(q.reactions, name)
	q.mu.Unlock()
	if r == nil {
		return errors.New("it is not registered")
	}
	r.end()
	// Giving up halfway would leave River with a queue that neither works nor can be added again.
	return q.river.Queues().Remove(context.WithoutCancel(ctx), name)
}

func (q *Queue) startFollowing(r *registration) {
	if r.Wants == nil {
		return
	}
	ctx, release := r.whileRegistered(q.running)
	q.followers.Go(func() {
		defer release()
		step := func(ctx context.Context) (int64, error) { return q.enqueueBatch(ctx, r) }
		q.tail.Follow(ctx, q.options.Logger.With("handler", r.Name), unhurried.Steps(q.tail, r.wants, step))
	})
}

// whileRegistered returns a context that also ends with the registration.
func (r *registration) whileRegistered(ctx context.Context) (_ context.Context, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	stop := context.AfterFunc(r.life, cancel)
	return ctx, func() { stop(); cancel() }
}

func (q *Queue) reaction(name string) (*registration, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	r, ok := q.reactions[name]
	return r, ok
}
