// Package pollstore keeps what is known of ShipStation's polls, and finds the orders that they ask for.
package pollstore

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/internal/warehouse"
)

// A Store implements [warehouse.Polls] and [warehouse.ChangeLog].
type Store struct {
	Pool *pgxpool.Pool
}

// Switch notes whether polls are expected, for commands that do not have the server's settings.
func (s Store) Switch(ctx context.Context, on bool) error {
	statement := "UPDATE orderlog.shipstation SET switched_on = false"
	if on {
		statement = "INSERT INTO orderlog.shipstation DEFAULT VALUES ON CONFLICT (single) DO UPDATE SET switched_on = true"
	}
	if _, err := s.Pool.Exec(ctx, statement); err != nil {
		return fmt.Errorf("note whether ShipStation is switched on: %w", err)
	}
	return nil
}

// LongestHold implements [warehouse.Polls].
func (s Store) LongestHold(ctx context.Context, hold time.Duration, since time.Time) (longest time.Duration, err error) {
	err = s.Pool.QueryRow(ctx, `
		WITH noted AS (
			INSERT INTO orderlog.shipstation AS s (hold, hold_used_at) VALUES ($1, now())
			ON CONFLICT (single) DO UPDATE SET hold = $1, hold_used_at = now() WHERE s.hold <= $1 OR s.hold_used_at < $2
			RETURNING hold)
		SELECT coalesce((SELECT hold FROM noted), (SELECT hold FROM orderlog.shipstation), $1)`, hold, since).Scan(&longest)
	if err != nil {
		return 0, fmt.Errorf("note the hold on new orders: %w", err)
	}
	return longest, nil
}

// Answered implements [warehouse.Polls].
func (s Store) Answered(ctx context.Context) error {
	if _, err := s.Pool.Exec(ctx, "UPDATE orderlog.shipstation SET polled_at = now(), switched_on = true"); err != nil {
		return fmt.Errorf("note ShipStation's poll: %w", err)
	}
	return nil
}

// State implements [warehouse.Polls].
func (s Store) State(ctx context.Context) (*warehouse.PollState, error) {
	var state warehouse.PollState
	switch err := s.Pool.QueryRow(ctx, "SELECT polled_at FROM orderlog.shipstation WHERE switched_on").Scan(&state.PolledAt); {
	case errors.Is(err, pgx.ErrNoRows):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("read when ShipStation last polled: %w", err)
	case state.PolledAt != nil:
		state.PolledAt = new(state.PolledAt.UTC())
	}
	return &state, nil
}
