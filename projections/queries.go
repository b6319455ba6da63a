package projections

import (
	"context"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/reports"
	"github.com/orderlog/orderlog/projections/internal/model"
	"github.com/orderlog/orderlog/projections/internal/orderlist"
	"github.com/orderlog/orderlog/projections/internal/refundlist"
	"github.com/orderlog/orderlog/projections/internal/sales"
)

const (
	maxWait    = 5 * time.Second
	minRecheck = 5 * time.Millisecond
)

// Orders implements [query.ReadModels].
func (p *Projections) Orders(ctx context.Context, filter query.OrderFilter, paging query.Paging) (query.Page[query.OrderSummary], error) {
	return answer(ctx, p, orderlist.Model, filter.MinPosition, func() (query.Page[query.OrderSummary], error) {
		return orderlist.List(ctx, p.queries, p.log, filter, paging)
	})
}

// Refunds implements [query.ReadModels].
func (p *Projections) Refunds(ctx context.Context, filter query.RefundFilter, paging query.Paging) (query.Page[query.RefundSummary], error) {
	return answer(ctx, p, refundlist.Model, filter.MinPosition, func() (query.Page[query.RefundSummary], error) {
		return refundlist.List(ctx, p.queries, p.log, filter, paging)
	})
}

// RefundsOwed implements [query.ReadModels].
func (p *Projections) RefundsOwed(ctx context.Context) ([]query.RefundsOwed, error) {
	return answer(ctx, p, refundlist.Model, 0, func() ([]query.RefundsOwed, error) { return refundlist.Owed(ctx, p.queries) })
}

// Sales implements [query.ReadModels].
func (p *Projections) Sales(ctx context.Context, filter query.SalesFilter) ([]query.SalesDay, error) {
	return answer(ctx, p, sales.Model, filter.MinPosition, func() ([]query.SalesDay, error) {
		return sales.Report(ctx, p.queries, filter)
	})
}

var _ reports.Reports = (*Projections)(nil)

// Tax implements [reports.Reports].
func (p *Projections) Tax(ctx context.Context, filter query.SalesFilter) ([]reports.TaxRow, error) {
	return answer(ctx, p, sales.Model, filter.MinPosition, func() ([]reports.TaxRow, error) { return sales.Tax(ctx, p.queries, filter) })
}

// RefundTotals implements [reports.Reports].
func (p *Projections) RefundTotals(ctx context.Context, filter query.RefundFilter) ([]reports.RefundTotal, error) {
	return answer(ctx, p, refundlist.Model, filter.MinPosition, func() ([]reports.RefundTotal, error) {
		return refundlist.Totals(ctx, p.queries, filter)
	})
}

func answer[T any](ctx context.Context, p *Projections, m model.Model, minPosition int64, run func() (T, error)) (answer T, err error) {
	if err = p.await(ctx, m, minPosition); err == nil {
		answer, err = run()
	}
	if err != nil {
		return answer, fmt.Errorf("query the %s read model: %w", m.Name, err)
	}
	return answer, nil
}

// await waits for a model to reach a position, on whichever node projects it.
func (p *Projections) await(ctx context.Context, m model.Model, position int64) error {
	for started := time.Now(); position > 0; time.Sleep(max(minRecheck, time.Since(started)/10)) {
		var reached int64
		err := p.queries.QueryRow(ctx, "SELECT position FROM orderlog.projections WHERE name = $1", m.Name).Scan(&reached)
		if err != nil || reached >= position {
			return err
		}
		if time.Since(started) > maxWait {
			return &order.Refusal{
				Code:   query.CodeUnavailable,
				Detail: fmt.Sprintf("the read model is at position %d, and has not reached %d", reached, position),
			}
		}
	}
	return nil
}
