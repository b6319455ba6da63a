package jobqueue

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
	"github.com/orderlog/orderlog/infrastructure/postgres"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// anyLog has an event at every position.
type anyLog struct{ eventlog.Log }

func (anyLog) Read(_ context.Context, after int64, _ int) ([]eventlog.Record, error) {
	return []eventlog.Record{{Position: after + 1}}, nil
}

func newDelivery(t *testing.T, q *Queue, handler string) (job jobArgs) {
	check(t, q.db.Queries.QueryRow(t.Context(),
		"INSERT INTO orderlog.deliveries (handler, order_id, position) VALUES ($1, 'a', 1) RETURNING id", handler).Scan(&job.Delivery))
	return job
}

func change(t *testing.T, q *Queue, job jobArgs, set string) {
	_, err := q.db.Queries.Exec(t.Context(), "UPDATE orderlog.deliveries SET "+set+" WHERE id = $1", job.Delivery)
	check(t, err)
}

// stateOf gives a delivery's state and attempts.
func stateOf(t *testing.T, q *Queue, job jobArgs) (state string) {
	check(t, q.db.Queries.QueryRow(t.Context(),
		"SELECT coalesce((SELECT state || ' ' || attempts FROM orderlog.deliveries WHERE id = $1), 'gone')", job.Delivery).Scan(&state))
	return state
}

func TestTries(t *testing.T) {
	db, err := postgres.Open(t.Context(), pgtest.NewDatabase(t))
	check(t, err)
	t.Cleanup(db.Close)
	_, err = db.Migrate(t.Context())
	check(t, err)
	q, err := New(db, anyLog{}, nil, Options{Timeout: time.Minute, RetryBase: time.Hour, RetryAttempts: 3, Logger: slog.New(slog.DiscardHandler)})
	check(t, err)

	t.Run("each job reads its own delivery, if that is open and in its round", func(t *testing.T) { testReading(t, q) })
	t.Run("only deliveries that are as they were found are closed", func(t *testing.T) { testClosing(t, q) })
	t.Run("an event that joins a call gets one more at once", func(t *testing.T) { testSecondTry(t, q) })
}

func testReading(t *testing.T, q *Queue) {
	var jobs []jobArgs
	for i, set := range []string{"state = 'done'", "joined = 2", "round = 1", "state = 'retrying', attempts = 3", "state = 'dead'"} {
		jobs = append(jobs, newDelivery(t, q, fmt.Sprint("h", i)))
		change(t, q, jobs[i], set)
	}
	got := make([]*attempt, len(jobs))
	check(t, q.readAttempts(t.Context(), jobs, got))
	want := []*attempt{
		nil, {jobArgs: jobs[1], handler: "h1", orderID: "a", position: 1, joined: 2},
		nil, {jobArgs: jobs[3], handler: "h3", orderID: "a", position: 1, attempts: 3}, nil,
	}
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(attempt{})); diff != "" {
		t.Error(diff)
	}
}

func testClosing(t *testing.T, q *Queue) {
	cases := []struct {
		name, set      string
		attempts       int
		counts, locked bool
		closed         bool
		want           string
	}{
		{name: "called", set: "joined = 0", counts: true, closed: true, want: "done 1"},
		{name: "joined during a call", set: "joined = 1", counts: true, want: "pending 0"},
		{name: "nothing to do", set: "joined = 0", closed: true, want: "gone"},
		{name: "joined during a look", set: "joined = 1", want: "pending 0"},
		{name: "nothing to do after a failure", set: "attempts = 1", attempts: 1, closed: true, want: "done 1"},
		{name: "tried by another", set: "attempts = 1", counts: true, want: "pending 1"},
		{name: "in a new round", set: "round = 1", counts: true, want: "pending 0"},
		{name: "dead", set: "state = 'dead'", want: "dead 0"},
		{name: "locked", set: "joined = 0", counts: true, locked: true, want: "pending 0"},
	}
	tries, closed := make([]closing, len(cases)), make([]bool, len(cases))
	check(t, pgx.BeginFunc(t.Context(), q.db.Queries, func(tx pgx.Tx) error {
		for i, c := range cases {
			job := newDelivery(t, q, "closing")
			change(t, q, job, c.set)
			if tries[i] = (closing{attempt{jobArgs: job, attempts: c.attempts}, verdict{counts: c.counts}}); c.locked {
				if _, err := tx.Exec(t.Context(), "SELECT FROM orderlog.deliveries WHERE id = $1 FOR UPDATE", job.Delivery); err != nil {
					return err
				}
			}
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		return q.closeAll(ctx, tries, closed)
	}))
	for i, c := range cases {
		if got := stateOf(t, q, tries[i].jobArgs); got != c.want || closed[i] != c.closed {
			t.Errorf("%s: it is %q and closed is %v, want %q and %v", c.name, got, closed[i], c.want, c.closed)
		}
	}
}

func testSecondTry(t *testing.T, q *Queue) {
	for name, c := range map[string]struct {
		joins   int
		result  error
		calls   int
		snoozed bool
		want    string
	}{
		"alone":         {calls: 1, want: "done 1"},
		"joined":        {joins: 1, calls: 2, want: "done 2"},
		"joined-always": {joins: 9, calls: 2, snoozed: true, want: "pending 2"},
		"joined-look":   {joins: 1, result: reaction.ErrNothingToDo, calls: 2, want: "gone"},
		"joined-failed": {joins: 1, result: errors.New("refused"), calls: 1, snoozed: true, want: "retrying 1"},
	} {
		job, calls := newDelivery(t, q, name), 0
		q.add(&registration{Reaction: reaction.Reaction{Name: name, Handle: func(context.Context, eventlog.Record) error {
			if calls++; calls <= c.joins {
				change(t, q, job, "joined = joined + 1")
			}
			return c.result
		}}})
		// A try that is not quick leaves the next to River, and a busy machine can make any try slow.
		started := time.Now()
		err := (&worker{queue: q}).Work(t.Context(), &river.Job[jobArgs]{Args: job})
		_, snoozed := errors.AsType[*river.JobSnoozeError](err)
		if !snoozed {
			check(t, err)
		} else if calls < c.calls && time.Since(started) >= quickTry {
			continue
		}
		if got := stateOf(t, q, job); got != c.want || calls != c.calls || snoozed != c.snoozed {
			t.Errorf("%s: it is %q after %d calls and snoozed is %v, want %+v", name, got, calls, snoozed, c)
		}
	}
}
