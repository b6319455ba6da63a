package jobqueue

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// Nearly every try reads its delivery and then closes it. Tries share these two statements.

// selectAttempts gives no row for a delivery that is finished, or that a newer job has.
// OFFSET 0 keeps a cached plan on the primary key.
const selectAttempts = `
	SELECT n, handler, order_id, position, attempts, failures, joined
	FROM unnest($1::bigint[], $2::int[]) WITH ORDINALITY AS job (id, round, n),
		LATERAL (SELECT * FROM orderlog.deliveries WHERE id = job.id OFFSET 0) AS d
	WHERE d.round = job.round AND state IN ('pending', 'retrying')`

func (q *Queue) readAttempts(ctx context.Context, jobs []jobArgs, attempts []*attempt) error {
	ids, rounds := make([]int64, len(jobs)), make([]int32, len(jobs))
	for i, job := range jobs {
		ids[i], rounds[i] = job.Delivery, int32(job.Round)
	}
	var n int
	var a attempt
	rows, _ := q.db.Workers.Query(ctx, selectAttempts, ids, rounds)
	_, err := pgx.ForEachRow(rows, []any{&n, &a.handler, &a.orderID, &a.position, &a.attempts, &a.failures, &a.joined}, func() error {
		a.jobArgs = jobs[n-1]
		attempts[n-1] = new(a)
		return nil
	})
	return err
}

// A closing is a try that has left nothing to do.
type closing struct {
	attempt
	verdict
}

// closeDeliveries takes only the deliveries that are as their tries found them. It waits
// for no row while it holds others, which could deadlock with a batch of new events.
const closeDeliveries = `
	WITH closing AS (
		SELECT try.* FROM unnest($1::bigint[], $2::int[], $3::int[], $4::int[], $5::bool[], $6::bool[])
			WITH ORDINALITY AS try (id, round, attempts, joined, counts, traceless, n),
			LATERAL (SELECT * FROM orderlog.deliveries WHERE id = try.id OFFSET 0 FOR UPDATE SKIP LOCKED) AS d
		WHERE (d.round, d.attempts, d.joined) = (try.round, try.attempts, try.joined) AND state IN ('pending', 'retrying')
	), deleted AS (
		DELETE FROM orderlog.deliveries WHERE id = ANY (ARRAY(SELECT id FROM closing WHERE traceless))
	), updated AS (
		UPDATE orderlog.deliveries SET state = 'done', next_try_at = NULL, updated_at = now(),
			attempts = attempts + (id = ANY (ARRAY(SELECT id FROM closing WHERE counts)))::int
		WHERE id = ANY (ARRAY(SELECT id FROM closing WHERE NOT traceless))
	)
	SELECT n FROM closing`

func (q *Queue) closeAll(ctx context.Context, tries []closing, closed []bool) error {
	var (
		ids                      []int64
		rounds, attempts, joined []int32
		counts, traceless        []bool
	)
	for _, t := range tries {
		ids, rounds = append(ids, t.Delivery), append(rounds, int32(t.Round))
		attempts, joined = append(attempts, int32(t.attempts)), append(joined, int32(t.joined))
		counts, traceless = append(counts, t.counts), append(traceless, t.traceless())
	}
	var n int
	rows, _ := q.db.Workers.Query(ctx, closeDeliveries, ids, rounds, attempts, joined, counts, traceless)
	_, err := pgx.ForEachRow(rows, []any{&n}, func() error {
		closed[n-1] = true
		return nil
	})
	return err
}

// traceless reports whether no try of the delivery has made a call, so that its row can go.
func (c closing) traceless() bool { return !c.counts && c.attempts == 0 }
