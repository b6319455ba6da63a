package projections

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/internal/pgtimeout"
	"github.com/orderlog/orderlog/internal/unhurried"
	"github.com/orderlog/orderlog/projections/internal/model"
)

const (
	batchSize = 1000
	// busyPause is the wait for another process that holds a checkpoint.
	busyPause = 20 * time.Millisecond
)

// lazyCommit spares the transaction a flush to disk. If PostgreSQL crashes, the
// rows and the checkpoint are lost together, and made again from the log.
// It has no time limit, since a batch that met one would meet it on every try.
var lazyCommit = pgx.TxOptions{BeginQuery: "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL synchronous_commit = off; " + pgtimeout.Lift}

var errNewerModel = errors.New("its table was made by a newer orderlog")

// Run keeps every model in step with the log until ctx ends. Any number of nodes
// may run it. A model whose version in the code has gone up is rebuilt meanwhile.
func (p *Projections) Run(ctx context.Context) {
	var running sync.WaitGroup
	running.Go(func() { p.keepVersionsCurrent(ctx) })
	for _, m := range p.models {
		running.Go(func() {
			step := func(ctx context.Context) (int64, error) { return p.step(ctx, m) }
			if m.Urgent != nil {
				step = unhurried.Steps(p.tail, m.Urgent, step)
			}
			p.tail.Follow(ctx, p.logger.With("projection", m.Name), step)
		})
	}
	running.Wait()
}

// CatchUp projects what the log holds now, and returns. It lets a command read
// current models whether or not a worker is running.
func (p *Projections) CatchUp(ctx context.Context) error {
	head, err := p.tail.Refresh(ctx)
	if err != nil {
		return err
	}
	var errs []error
	for _, m := range p.models {
		if err := p.stepUpTo(ctx, m, head); err != nil {
			errs = append(errs, fmt.Errorf("read model %s: %w", m.Name, err))
		}
	}
	return errors.Join(errs...)
}

func (p *Projections) stepUpTo(ctx context.Context, m model.Model, head int64) error {
	for previous := int64(-1); ; {
		position, err := p.step(ctx, m)
		if err != nil || position >= head {
			return err
		}
		if position == previous {
			time.Sleep(busyPause)
		}
		previous = position
	}
}

// step projects one batch, and returns the model's checkpoint. The lock on the
// checkpoint's row is all the coordination that nodes need. Nobody queues for it:
// behind a pooler, those who wait would keep the connections that its holder needs.
func (p *Projections) step(ctx context.Context, m model.Model) (position int64, err error) {
	stuck := false
	err = pgx.BeginTxFunc(ctx, p.workers, lazyCommit, func(tx pgx.Tx) error {
		var version int
		var started time.Time
		err := tx.QueryRow(ctx, `SELECT position, version, pg_postmaster_start_time() FROM orderlog.projections
			WHERE name = $1 FOR UPDATE SKIP LOCKED`, m.Name).Scan(&position, &version, &started)
		switch {
		case errors.Is(err, pgx.ErrNoRows):
			return tx.QueryRow(ctx, "SELECT position FROM orderlog.projections WHERE name = $1", m.Name).Scan(&position)
		case err != nil:
			return err
		case version > m.Version:
			return errNewerModel
		}
		p.tail.ServedSince(started)
		reached, err := p.projectBatch(ctx, position, target{Model: m, table: liveTable(tx, m)})
		if stuck = err != nil; stuck || reached == position {
			return err
		}
		position = reached
		return setCheckpoint(ctx, tx, m.Name, version, position)
	})
	if stuck && ctx.Err() == nil {
		// If this fails too the database is away, which is not the model's fault.
		_, _ = p.workers.Exec(ctx, "UPDATE orderlog.projections SET error = $3 WHERE name = $1 AND position = $2 AND error <> $3",
			m.Name, position, plaintext.Clean(err.Error()))
	}
	return position, err
}

// projectBatch applies the next batch of the log, and returns the position reached.
func (p *Projections) projectBatch(ctx context.Context, after int64, targets ...target) (int64, error) {
	records, err := p.tail.Read(ctx, after, batchSize)
	if err != nil || len(records) == 0 {
		return after, err
	}
	reached := eventlog.History(records).Position()
	for _, t := range targets {
		if err := t.Update(ctx, t.table, p.batchOf(records, t.Books)); err != nil {
			return after, fmt.Errorf("project positions %d to %d: %w", after+1, reached, err)
		}
	}
	return reached, nil
}

func setCheckpoint(ctx context.Context, tx pgx.Tx, name string, version int, position int64) error {
	_, err := tx.Exec(ctx, "UPDATE orderlog.projections SET position = $2, version = $3, error = '' WHERE name = $1",
		name, position, version)
	return err
}
