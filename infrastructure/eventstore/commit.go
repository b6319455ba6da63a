package eventstore

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/infrastructure/postgres"
)

const (
	// callTimeout outlasts the watchdog's ending of a frozen holder of the lock.
	callTimeout = 20 * time.Second
	// resendFor rides out a broken connection or a quick restart of PostgreSQL.
	resendFor   = 3 * time.Second
	resendPause = 50 * time.Millisecond
)

// commit gives each append of a batch its outcome.
//
// When a connection breaks, the batch may or may not have committed. It is then
// sent again as it is: that waits for the first call's lock, and cannot append
// twice, because the versions no longer match if the first call went through.
func (s *Store) commit(ctx context.Context, batch []*pendingAppend) {
	if s.observe != nil {
		s.observe(len(batch))
	}
	accepted, err := s.send(ctx, batch)
	for deadline := time.Now().Add(resendFor); postgres.Transient(err) && time.Now().Before(deadline) && ctx.Err() == nil; {
		time.Sleep(resendPause)
		if accepted, err = s.send(ctx, batch); err == nil {
			err = s.findEarlierCommit(ctx, batch, accepted)
		}
	}

	switch {
	case err == nil:
		s.settle(batch, accepted)
	case postgres.Transient(err) || ctx.Err() != nil:
		for _, pending := range batch {
			pending.done <- fmt.Errorf("%w: the append's outcome is unknown: %w", eventlog.ErrUnavailable, err)
		}
	case len(batch) == 1:
		batch[0].done <- fmt.Errorf("append to order %s: %w", batch[0].OrderID, err)
	default: // One append's bad data must not fail its neighbours.
		for i := range batch {
			s.commit(ctx, batch[i:i+1])
		}
	}
}

func (s *Store) settle(batch []*pendingAppend, accepted []bool) {
	records := make([]eventlog.Record, 0, len(batch))
	for i, pending := range batch {
		if accepted[i] {
			records = append(records, pending.Records...)
			s.recent.appended(pending.Append)
		}
	}
	if len(records) > 0 {
		s.tail.Appended(records)
		select {
		case s.appended <- struct{}{}:
		default:
		}
	}
	for i, pending := range batch {
		if accepted[i] {
			pending.done <- nil
		} else {
			pending.done <- eventlog.ErrConflict
		}
	}
}

// send calls the append function, and gives the accepted records their positions.
func (s *Store) send(ctx context.Context, batch []*pendingAppend) ([]bool, error) {
	accepted, head, recordedAt, err := s.callAppend(ctx, batch)
	if err != nil {
		return nil, err
	}
	for i, pending := range batch {
		if accepted[i] {
			head = pending.place(head+1, recordedAt)
		}
	}
	return accepted, nil
}

// callAppend returns the head as it was before the batch. The three statements
// travel together, so no round trip happens under the lock.
func (s *Store) callAppend(ctx context.Context, batch []*pendingAppend) (accepted []bool, head int64, recordedAt time.Time, err error) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()

	var call pgx.Batch
	call.Queue("BEGIN ISOLATION LEVEL READ COMMITTED")
	call.Queue("SELECT * FROM orderlog.append($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)", arguments(batch)...).
		QueryRow(func(row pgx.Row) error { return row.Scan(&accepted, &head, &recordedAt) })
	call.Queue("COMMIT")
	err = s.db.SendDurably(ctx, &call)
	return accepted, head, recordedAt, err
}

// DurableHead returns a position up to which every event is as safe as an
// acknowledged one. [Store.Head] can also see a commit that the synchronous standby
// lacks, and that a failover would drop. An empty append waits for the standby.
func (s *Store) DurableHead(ctx context.Context) (int64, error) {
	_, head, _, err := s.callAppend(ctx, nil)
	if err != nil {
		return 0, fmt.Errorf("wait until the log is on disk, and on the synchronous standby if there is one: %w", err)
	}
	return head, nil
}

// findEarlierCommit accepts the appends that conflicted only with themselves.
func (s *Store) findEarlierCommit(ctx context.Context, batch []*pendingAppend, accepted []bool) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	for i, pending := range batch {
		if accepted[i] || len(pending.Records) == 0 {
			continue
		}
		var position int64
		var recordedAt time.Time
		err := s.db.Appends.QueryRow(ctx,
			"SELECT position, recorded_at FROM orderlog.events WHERE order_id = $1 AND version = $2 AND id = $3",
			pending.OrderID, pending.Version+1, [16]byte(pending.Records[0].ID)).Scan(&position, &recordedAt)
		switch {
		case err == nil:
			accepted[i] = true
			pending.place(position, recordedAt)
		case !errors.Is(err, pgx.ErrNoRows):
			return err
		}
	}
	return nil
}

// place numbers the records from first, and returns the last position taken.
func (p *pendingAppend) place(first int64, recordedAt time.Time) int64 {
	for i := range p.Records {
		p.Records[i].Position, p.Records[i].RecordedAt = first+int64(i), recordedAt.UTC()
	}
	return first + int64(len(p.Records)) - 1
}
