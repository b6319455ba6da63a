package jobqueue

import (
	"context"
	"math"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"github.com/orderlog/orderlog/infrastructure/postgres"
)

const (
	// workersPerQueue bounds one reaction's calls in flight from one node.
	workersPerQueue = 32
	// bookkeeping is a job's time beyond the handler's, for noting the outcome.
	bookkeeping = 5 * time.Second
	// quickTry leaves the job a whole timeout for a second try, and most of the bookkeeping.
	quickTry  = time.Second
	drainTime = 8 * time.Second
	// fetchCooldown is below the pace of the followers, or River would hold back
	// some of their notifications, and those jobs would wait for its next poll.
	fetchCooldown = 10 * time.Millisecond
)

// jobArgs names a delivery. Jobs carry ids only, so erasure need not reach them.
type jobArgs struct {
	Delivery int64 `json:"delivery"`
	Round    int   `json:"round"`
}

func (jobArgs) Kind() string { return "delivery" }

// A job is a delivery that needs a River job for its current round.
type job struct {
	jobArgs
	handler string
	due     *time.Time
}

func (q *Queue) newRiverClient() (*river.Client[pgx.Tx], error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, &worker{queue: q})

	// River finds a retry that has come due only by polling. Each reaction's queue polls
	// by itself, so much less than the floor would keep an idle node busy.
	poll := min(max(q.options.RetryBase, 400*time.Millisecond), time.Second)
	if q.db.Pooled {
		poll = min(poll, 200*time.Millisecond)
	}
	return river.NewClient(riverpgxv5.New(q.db.Workers), &river.Config{
		Schema:  postgres.JobSchema,
		Logger:  quiet(q.options.Logger),
		Workers: workers,
		// River wants a queue from the start. Reactions add theirs, and none uses this one.
		Queues:            map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: 1, FetchPollInterval: time.Hour}},
		PollOnly:          q.db.Pooled,
		FetchCooldown:     fetchCooldown,
		FetchPollInterval: poll,
		// A handler's failures are counted in its delivery. River counts only crashes
		// and database errors, and must never give a job up for those.
		MaxAttempts:                 math.MaxInt16,
		JobTimeout:                  q.options.Timeout + bookkeeping,
		RescueStuckJobsAfter:        q.options.Timeout + bookkeeping + time.Second,
		SoftStopTimeout:             drainTime,
		CompletedJobRetentionPeriod: 10 * time.Minute,
	})
}

type worker struct {
	river.WorkerDefaults[jobArgs]
	queue *Queue
}

func (w *worker) Work(ctx context.Context, job *river.Job[jobArgs]) error {
	started := time.Now()
	again, after, err := w.queue.try(ctx, job.Args)
	// An event that joined during a quick call need not wait for River's next poll.
	if err == nil && again && after == 0 && ctx.Err() == nil && time.Since(started) < quickTry {
		again, after, err = w.queue.try(ctx, job.Args)
	}
	if err == nil && again {
		return river.JobSnooze(after)
	}
	return err
}

// NextRetry is for River's own retries, after a crash or a database error.
func (w *worker) NextRetry(*river.Job[jobArgs]) time.Time { return time.Now().Add(time.Second) }

func (q *Queue) insertJobs(ctx context.Context, tx pgx.Tx, jobs []job) error {
	if len(jobs) == 0 {
		return nil
	}
	params := make([]river.InsertManyParams, len(jobs))
	for i, job := range jobs {
		params[i] = river.InsertManyParams{Args: job.jobArgs, InsertOpts: &river.InsertOpts{Queue: job.handler}}
		if job.due != nil && time.Until(*job.due) > 0 {
			params[i].InsertOpts.ScheduledAt = *job.due
		}
	}
	_, err := q.river.InsertManyFastTx(ctx, tx, params)
	return err
}

// collectJobs reads rows of id, round, handler and next_try_at.
func collectJobs(rows pgx.Rows) ([]job, error) {
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (j job, err error) {
		err = row.Scan(&j.Delivery, &j.Round, &j.handler, &j.due)
		return j, err
	})
}
