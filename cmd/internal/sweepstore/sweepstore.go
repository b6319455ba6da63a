// Package sweepstore keeps how far each gateway has been reconciled.
package sweepstore

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/sweep"
)

// A Store implements [sweep.Store].
type Store struct {
	pool *pgxpool.Pool
}

// New returns the store in a database.
func New(pool *pgxpool.Pool) *Store { return &Store{pool: pool} }

// All returns the state of every gateway for which a sweep has begun.
func (s *Store) All(ctx context.Context) ([]sweep.State, error) {
	rows, _ := s.pool.Query(ctx, "SELECT provider, swept_to, finished_at, error FROM orderlog.sweeps ORDER BY provider")
	states, err := pgx.CollectRows(rows, pgx.RowToStructByPos[sweep.State])
	if err != nil {
		return nil, fmt.Errorf("read how far the providers are reconciled: %w", err)
	}
	for i, state := range states {
		if state.SweptTo != nil {
			states[i].SweptTo, states[i].FinishedAt = new(state.SweptTo.UTC()), new(state.FinishedAt.UTC())
		}
	}
	return states, nil
}

// State implements [sweep.Store].
func (s *Store) State(ctx context.Context, provider order.Provider) (sweep.State, error) {
	states, err := s.All(ctx)
	for _, state := range states {
		if state.Provider == provider {
			return state, nil
		}
	}
	return sweep.State{Provider: provider}, err
}

// Note implements [sweep.Store].
func (s *Store) Note(ctx context.Context, provider order.Provider, from, to time.Time, failure error) (err error) {
	if failure != nil {
		_, err = s.pool.Exec(ctx, `INSERT INTO orderlog.sweeps (provider, error) VALUES ($1, $2)
			ON CONFLICT (provider) DO UPDATE SET error = $2`, provider, plaintext.Clean(failure.Error()))
	} else {
		_, err = s.pool.Exec(ctx, `INSERT INTO orderlog.sweeps AS s (provider, swept_to, finished_at) VALUES ($1, $3, now())
			ON CONFLICT (provider) DO UPDATE SET swept_to = greatest(s.swept_to, $3), finished_at = now(), error = ''
			WHERE s.swept_to IS NULL OR s.swept_to >= $2`, provider, from, to)
	}
	if err != nil {
		return fmt.Errorf("note the reconciliation with %s: %w", provider, err)
	}
	return nil
}

// Claim reports whether the caller is to sweep now: a day after the last success,
// and an hour after anyone's last try. Two sweeps at once only cost calls, so a
// claim needs no renewing and no release.
func (s *Store) Claim(ctx context.Context, provider order.Provider) (bool, error) {
	tag, err := s.pool.Exec(ctx, `INSERT INTO orderlog.sweeps AS s (provider, claimed_at) VALUES ($1, now())
		ON CONFLICT (provider) DO UPDATE SET claimed_at = now()
		WHERE s.claimed_at < now() - interval '1 hour' AND coalesce(s.finished_at, '-infinity') < now() - interval '1 day'`, provider)
	if err != nil {
		return false, fmt.Errorf("claim the reconciliation with %s: %w", provider, err)
	}
	return tag.RowsAffected() == 1, nil
}
