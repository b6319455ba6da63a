package refundlist

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/internal/reports"
	"github.com/orderlog/orderlog/projections/internal/model"
)

const (
	table = model.LiveSchema + ".refunds"
	// reversed holds for the few refunds that failed after succeeding, and so have several dates.
	reversed = "cardinality(moved_at) > 1"
)

// A selection is a filter in SQL, with expressions for how each refund counts in its period.
type selection struct {
	model.Where
	// times is how often its money went back, less how often it came back.
	times, countedAt string
}

func selectionOf(filter query.RefundFilter) (s selection) {
	if filter.Status != "" {
		s.And("status = ?", string(filter.Status))
	}
	if len(filter.Providers) > 0 {
		s.And("provider = ANY (?)", filter.Providers)
	}
	if filter.HeldBack != nil {
		s.And("(held_back <> '') = ?", *filter.HeldBack)
		if *filter.HeldBack {
			s.And("status = 'pending'") // They all are, and this has an index.
		}
	}
	moves := " FROM unnest(moved_at) WITH ORDINALITY AS move (at, n) WHERE " + s.Within("at", filter.From, filter.To)
	s.And("(" + s.Within("counted_at", filter.From, filter.To) + " OR " + reversed + " AND EXISTS (SELECT" + moves + "))")
	s.times = "CASE WHEN " + reversed + " THEN (SELECT coalesce(sum(n % 2 * 2 - 1), 0)" + moves + ") ELSE (status = 'succeeded')::int END"
	s.countedAt = "CASE WHEN " + reversed + " THEN (SELECT coalesce(max(at), counted_at)" + moves + ") ELSE counted_at END"
	return s
}

// List returns a page of refunds, the last requested first.
func List(ctx context.Context, pool *pgxpool.Pool, log model.Log, filter query.RefundFilter, paging query.Paging) (page query.Page[query.RefundSummary], err error) {
	if !filter.From.IsZero() || !filter.To.IsZero() {
		if err := Model.RequireCurrent(ctx, pool); err != nil {
			return page, err
		}
	}
	s := selectionOf(filter)
	if paging.After != nil {
		s.And("(requested_at, refund_id) < (?, ?)", paging.After.Time, paging.After.ID)
	}
	limit := s.Param(paging.Limit + 1)
	rows, _ := pool.Query(ctx, `
		SELECT refund_id, order_id, provider, payment_reference, amount::text, currency, status, attempt, cause, reason, reference, requested_at,
			nullif(held_back, ''), tax::text, (`+s.times+")::bigint, "+s.countedAt+`
		FROM `+table+s.String()+"ORDER BY requested_at DESC, refund_id DESC LIMIT "+limit, s.Args()...)
	var old []string
	refunds, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (r query.RefundSummary, err error) {
		var times int64
		var countedAt *time.Time
		err = row.Scan(&r.ID, &r.OrderID, &r.Provider, &r.PaymentReference, model.Amount(&r.Amount), &r.Currency,
			&r.Status, &r.Attempt, &r.Cause, &r.Reason, &r.Reference, &r.RequestedAt, &r.HeldBack, model.Amount(&r.Tax), &times, &countedAt)
		r.RequestedAt, r.Refunded, r.RefundedTax = r.RequestedAt.UTC(), r.Amount.Times(times), r.Tax.Times(times)
		if countedAt != nil {
			r.CountedAt = countedAt.UTC()
		} else {
			old = append(old, r.OrderID)
		}
		return r, err
	})
	if err == nil && old != nil {
		err = completeOldRows(ctx, log, old, refunds)
	}
	return query.NewPage(refunds, paging.Limit, func(r query.RefundSummary) query.Cursor {
		return query.Cursor{Time: r.RequestedAt, ID: r.ID}
	}), err
}

// completeOldRows replays the orders whose rows 1.0.0 wrote, for their tax and their day.
func completeOldRows(ctx context.Context, log model.Log, orderIDs []string, rows []query.RefundSummary) error {
	slices.Sort(orderIDs)
	return log.Histories(ctx, slices.Compact(orderIDs), math.MaxInt64, func(history eventlog.History) error {
		o, err := model.Replay(history, true)
		moves := movesOf(o)
		for i := range rows {
			r := &rows[i]
			if refund, found := o.Refund(r.ID); found {
				r.Tax, r.RefundedTax, r.CountedAt = refund.Tax, o.Currency.Zero(), r.RequestedAt
				if !r.Refunded.IsZero() {
					r.RefundedTax = r.Tax
				}
				if len(moves[r.ID]) > 0 {
					r.CountedAt = slices.MaxFunc(moves[r.ID], time.Time.Compare).UTC()
				}
			}
		}
		return err
	})
}

// Totals sums up, for each currency, the refunds that [List] gives.
func Totals(ctx context.Context, pool *pgxpool.Pool, filter query.RefundFilter) ([]reports.RefundTotal, error) {
	if err := Model.RequireCurrent(ctx, pool); err != nil {
		return nil, err
	}
	s := selectionOf(filter)
	rows, _ := pool.Query(ctx, "SELECT currency, count(*), sum(amount * "+s.times+")::text, sum(tax * "+s.times+`)::text,
			sum(amount * (status IN ('pending', 'failed'))::int)::text
		FROM `+table+s.String()+"GROUP BY 1 ORDER BY 1", s.Args()...)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (t reports.RefundTotal, err error) {
		err = row.Scan(append([]any{&t.Currency, &t.Count}, model.Amounts(&t.Currency, &t.Refunded, &t.RefundedTax, &t.Owed)...)...)
		return t, err
	})
}

// Owed sums up the refunds that are pending or failed.
func Owed(ctx context.Context, pool *pgxpool.Pool) ([]query.RefundsOwed, error) {
	rows, _ := pool.Query(ctx, `
		SELECT provider, status, count(*), min(requested_at), held_back FROM `+table+`
		WHERE status IN ('pending', 'failed') GROUP BY 1, 2, 5 ORDER BY 1, 2, 5`, pgx.QueryExecModeCacheDescribe)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[query.RefundsOwed])
}
