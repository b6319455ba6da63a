package jobqueue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/infrastructure/postgres"
)

const (
	maxBackoff = 6 * time.Hour
	// maxRetryAfter bounds the pause that another service can ask for.
	maxRetryAfter = 24 * time.Hour
)

// An attempt is a delivery as it stood when a try began.
type attempt struct {
	jobArgs
	handler, orderID           string
	position                   int64
	attempts, failures, joined int
}

// try calls a delivery's handler once, with no transaction open, and notes the
// result. It says whether and when the job is to run again.
func (q *Queue) try(ctx context.Context, args jobArgs) (again bool, after time.Duration, err error) {
	open, err := q.attempts.Do(ctx, args)
	if err != nil || open == nil {
		return false, 0, err
	}
	a := *open
	reaction, registered := q.reaction(a.handler)
	if !registered {
		return true, time.Second, nil
	}
	record, result := q.eventOf(ctx, a)
	if postgres.Transient(result) {
		return false, 0, result
	}

	ctx, release := reaction.whileRegistered(ctx)
	defer release()
	if result == nil {
		result = q.handle(ctx, reaction.Reaction, record, a.attempts)
	}
	if result != nil && errors.Is(ctx.Err(), context.Canceled) {
		return true, 0, nil // The process or the reaction is stopping, which is not the handler's failure.
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), bookkeeping)
	defer cancel()
	return q.conclude(ctx, reaction.Reaction, record, a, q.judge(a, result))
}

// eventOf does not use the tail, which may not yet know of an erasure on another
// node. An event that cannot be read fails its delivery like any other fault.
func (q *Queue) eventOf(ctx context.Context, a attempt) (eventlog.Record, error) {
	records, err := q.log.Read(ctx, a.position-1, 1)
	if err == nil && len(records) > 0 {
		return records[0], nil
	}
	return eventlog.Record{OrderID: a.orderID, Position: a.position}, cmp.Or(err, fmt.Errorf("the log has no position %d", a.position))
}

func (q *Queue) handle(ctx context.Context, r reaction.Reaction, record eventlog.Record, earlierTries int) (err error) {
	ctx, cancel := context.WithTimeout(ctx, q.options.Timeout)
	defer cancel()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the handler panicked: %v", cause)
		}
	}()
	return r.Handle(reaction.WithEarlierTries(ctx, earlierTries), record)
}

// A verdict is what a try makes of its delivery.
type verdict struct {
	state reaction.DeliveryState
	// counts is false where the handler made no call, or only looked.
	counts  bool
	failure error
	delay   time.Duration
}

func (q *Queue) judge(a attempt, result error) verdict {
	asked, _ := errors.AsType[*reaction.HandlerError](result)
	if asked == nil {
		asked = &reaction.HandlerError{}
	}
	switch {
	case result == nil:
		return verdict{state: reaction.DeliveryDone, counts: true}
	case errors.Is(result, reaction.ErrNothingToDo):
		return verdict{state: reaction.DeliveryDone}
	case asked.Waiting:
		return verdict{state: reaction.DeliveryPending, delay: asked.Delay}
	case asked.Permanent || a.failures+1 >= q.options.RetryAttempts:
		return verdict{state: reaction.DeliveryDead, counts: true, failure: result}
	}
	delay := max(backoff(q.options.RetryBase, a.failures), min(asked.Delay, maxRetryAfter))
	return verdict{state: reaction.DeliveryRetrying, counts: true, failure: result, delay: delay}
}

// backoff doubles base for each earlier failure. Up to a fifth is taken off at
// random, so that the deliveries of one outage do not all come back at once.
func backoff(base time.Duration, failures int) time.Duration {
	delay := min(base, maxBackoff)
	for range failures {
		delay = min(2*delay, maxBackoff)
	}
	return delay - rand.N(delay/5+1)
}
