// Package noticestore keeps the notices for staff.
package noticestore

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
)

const (
	columns = "id, kind, provider, reference, order_id, amount::text, currency, detail, created_at, dismissed_at, refund_id, topic"
	dismiss = "UPDATE orderlog.notices SET dismissed_at = coalesce(dismissed_at, now())"
	// end also moves a notice out of the way of the next one like it.
	end = dismiss + ", standing = false, topic = 'ended ' || id"
)

// A Store implements [payment.Notices].
type Store struct {
	pool *pgxpool.Pool
}

// New returns the store in a database.
func New(pool *pgxpool.Pool) *Store { return &Store{pool: pool} }

const insert = `
	INSERT INTO orderlog.notices (kind, provider, reference, topic, order_id, refund_id, amount, currency, detail, standing)
	VALUES ($1, $2, $3, $4, $5, $6, $7::text::numeric, $8, $9, $10) ON CONFLICT DO NOTHING`

func arguments(n payment.Notice, standing bool) []any {
	return []any{
		n.Kind, n.Provider, plaintext.Clean(n.Reference), n.Topic, n.OrderID, n.RefundID,
		n.Amount.String(), plaintext.Clean(string(n.Currency)), n.Detail, standing,
	}
}

// Raise implements [payment.Notices].
func (s *Store) Raise(ctx context.Context, n payment.Notice) error {
	if _, err := s.pool.Exec(ctx, insert, arguments(n, false)...); err != nil {
		return fmt.Errorf("raise a notice: %w", err)
	}
	return nil
}

// Keep serves [payment.NotifyStaff], which ends a notice along with its cause.
func (s *Store) Keep(ctx context.Context, orderID string, standing []payment.Notice) error {
	var batch pgx.Batch
	batch.Queue("SELECT pg_advisory_xact_lock(7402, hashtext($1))", orderID) // Two writers could deadlock on the rows.
	var kinds, providers, references, topics []string
	for _, n := range standing {
		batch.Queue(insert, arguments(n, true)...)
		kinds, providers = append(kinds, string(n.Kind)), append(providers, string(n.Provider))
		references, topics = append(references, plaintext.Clean(n.Reference)), append(topics, n.Topic)
	}
	batch.Queue(end+`
		WHERE standing AND order_id = $1
		AND (kind, provider, reference, topic) NOT IN (SELECT * FROM unnest($2::text[], $3::text[], $4::text[], $5::text[]))`,
		orderID, kinds, providers, references, topics)
	if err := s.pool.SendBatch(ctx, &batch).Close(); err != nil {
		return fmt.Errorf("keep the notices of order %s: %w", orderID, err)
	}
	return nil
}

// Withdraw implements [payment.Notices].
func (s *Store) Withdraw(ctx context.Context, provider order.Provider, kind payment.NoticeKind, references ...string) (bool, error) {
	tag, err := s.pool.Exec(ctx, end+" WHERE provider = $1 AND kind = $2 AND reference = ANY ($3)", provider, kind, references)
	if err != nil {
		return false, fmt.Errorf("withdraw a notice: %w", err)
	}
	return tag.RowsAffected() > 0, nil
}

// Dismiss implements [payment.Notices]. A repeat changes nothing.
func (s *Store) Dismiss(ctx context.Context, id int64) (payment.Notice, error) {
	rows, _ := s.pool.Query(ctx, dismiss+" WHERE id = $1 RETURNING "+columns, id)
	notice, err := pgx.CollectOneRow(rows, scan)
	if errors.Is(err, pgx.ErrNoRows) {
		return notice, &order.Refusal{Code: order.CodeNotFound, Detail: "there is no such notice"}
	}
	if err != nil {
		return notice, fmt.Errorf("dismiss notice %d: %w", id, err)
	}
	return notice, nil
}

// List implements [payment.Notices].
func (s *Store) List(ctx context.Context, state payment.NoticeState, paging query.Paging) (query.Page[payment.Notice], error) {
	var before int64
	if paging.After != nil {
		before, _ = strconv.ParseInt(paging.After.ID, 10, 64)
	}
	where := "true"
	switch state {
	case payment.NoticeOpen:
		where = "dismissed_at IS NULL"
	case payment.NoticeDismissed:
		where = "dismissed_at IS NOT NULL"
	}
	rows, _ := s.pool.Query(ctx, "SELECT "+columns+" FROM orderlog.notices WHERE "+where+
		" AND ($1::bigint = 0 OR id < $1) ORDER BY id DESC LIMIT $2", before, paging.Limit+1)
	notices, err := pgx.CollectRows(rows, scan)
	if err != nil {
		return query.Page[payment.Notice]{}, fmt.Errorf("list the notices: %w", err)
	}
	return query.NewPage(notices, paging.Limit, func(n payment.Notice) query.Cursor {
		return query.Cursor{Time: n.CreatedAt, ID: strconv.FormatInt(n.ID, 10)}
	}), nil
}

// OpenFor returns an order's open notices, newest first.
func (s *Store) OpenFor(ctx context.Context, orderID string, limit int) ([]payment.Notice, error) {
	rows, _ := s.pool.Query(ctx, "SELECT "+columns+" FROM orderlog.notices WHERE dismissed_at IS NULL AND order_id = $1 ORDER BY id DESC LIMIT $2", orderID, limit)
	notices, err := pgx.CollectRows(rows, scan)
	if err != nil {
		return nil, fmt.Errorf("list the notices of order %s: %w", orderID, err)
	}
	return notices, nil
}

// CountOpen implements [payment.Notices].
func (s *Store) CountOpen(ctx context.Context) (count int64, err error) {
	if err := s.pool.QueryRow(ctx, "SELECT count(*) FROM orderlog.notices WHERE dismissed_at IS NULL").Scan(&count); err != nil {
		return 0, fmt.Errorf("count the notices: %w", err)
	}
	return count, nil
}

func scan(row pgx.CollectableRow) (n payment.Notice, err error) {
	var amount string
	err = row.Scan(&n.ID, &n.Kind, &n.Provider, &n.Reference, &n.OrderID, &amount, &n.Currency, &n.Detail, &n.CreatedAt, &n.DismissedAt, &n.RefundID, &n.Topic)
	if err != nil {
		return n, err
	}
	if n.CreatedAt = n.CreatedAt.UTC(); n.DismissedAt != nil {
		n.DismissedAt = new(n.DismissedAt.UTC())
	}
	err = n.Amount.UnmarshalText([]byte(amount))
	return n, err
}
