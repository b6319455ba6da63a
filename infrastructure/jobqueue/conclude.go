package jobqueue

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/application/reaction"
)

// noteVerdict changes nothing if another try has been noted since this one
// began. A delivery that an event joined meanwhile is not closed, but runs again.
const noteVerdict = `
	UPDATE orderlog.deliveries SET
		state = CASE WHEN $5 IN ('done', 'dead') AND joined <> $4 THEN 'pending' ELSE $5 END,
		attempts = attempts + $6::boolean::int,
		failures = failures + $7::boolean::int,
		next_try_at = CASE WHEN $5 IN ('pending', 'retrying') THEN now() + $8::interval END,
		updated_at = now()
	WHERE id = $1 AND round = $2 AND attempts = $3 AND state IN ('pending', 'retrying')
	RETURNING state`

// noteError keeps no text for an erased order, since another service's answer
// may quote the person. It runs once the row is locked: an erasure has then
// either committed and is seen here, or will clear the text afterwards.
const noteError = `
	UPDATE orderlog.deliveries AS d SET last_error = CASE
		WHEN EXISTS (SELECT FROM orderlog.events WHERE order_id = d.order_id AND type = 'PersonalDataErased')
		THEN '` + erasedError + `' ELSE $2 END
	WHERE id = $1`

const erasedError = "(not kept: the personal data of this order is erased)"

// conclude stores a verdict, and says whether and when the job is to run again.
func (q *Queue) conclude(ctx context.Context, r reaction.Reaction, record eventlog.Record, a attempt, v verdict) (again bool, after time.Duration, err error) {
	if c := (closing{a, v}); v.state == reaction.DeliveryDone {
		if closed, err := q.closings.Do(ctx, c); closed || err != nil {
			return false, 0, err
		}
		if c.traceless() {
			return true, 0, nil // An event has joined it, or is about to. Looking again costs no call.
		}
	}

	state, err := q.note(ctx, a, v)
	switch {
	case errors.Is(err, pgx.ErrNoRows):
		return true, time.Second, q.makeUpForLateCall(ctx, r, record)
	case err != nil:
		return false, 0, err
	case state == reaction.DeliveryDead:
		// The error stays out of the log, as it may quote personal data.
		q.options.Logger.Error("a delivery became a dead letter", "handler", a.handler, "delivery", a.Delivery, "order", a.orderID)
	}
	return state == reaction.DeliveryPending || state == reaction.DeliveryRetrying, v.delay, nil
}

func (q *Queue) note(ctx context.Context, a attempt, v verdict) (state reaction.DeliveryState, err error) {
	var batch pgx.Batch
	batch.Queue(noteVerdict, a.Delivery, a.Round, a.attempts, a.joined, v.state, v.counts, v.failure != nil, v.delay).
		QueryRow(func(row pgx.Row) error { return row.Scan(&state) })
	if v.failure != nil {
		batch.Queue(noteError, a.Delivery, plaintext.Clean(v.failure.Error()))
	}
	err = q.db.Workers.SendBatch(ctx, &batch).Close()
	return state, err
}

// makeUpForLateCall is for a worker that was frozen, and lost its job to
// another. Its call may have carried an old state, so the latest is sent again.
func (q *Queue) makeUpForLateCall(ctx context.Context, r reaction.Reaction, record eventlog.Record) error {
	if !r.Merged {
		return nil
	}
	return pgx.BeginFunc(ctx, q.db.Workers, func(tx pgx.Tx) error {
		return q.enqueue(ctx, tx, r, []eventlog.Record{record})
	})
}
