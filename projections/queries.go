package projections

import (
	"context"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/application"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/projections/internal/model"
	"github.com/orderlog/orderlog/projections/internal/orderlist"
	"github.com/orderlog/orderlog/projections/internal/refundlist"
	"github.com/orderlog/orderlog/projections/internal/sales"
)

const (
	maxWait    = 5 * time.Second
	minRecheck = 5 * time.Millisecond
)

// Orders implements [application.ReadModels].
func (p *Projections) Orders(ctx context.Context, filter application.OrderFilter, paging application.Paging) (application.Page[application.OrderSummary], error) {
	return query(ctx, p, orderlist.Model, filter.MinPosition, func() (application.Page[application.OrderSummary], error) {
		return orderlist.List(ctx, p.queries, filter, paging)
	})
}

// Refunds implements [application.ReadModels].
func (p *Projections) Refunds(ctx context.Context, filter application.RefundFilter, paging application.Paging) (application.Page[application.RefundSummary], error) {
	return query(ctx, p, refundlist.Model, filter.MinPosition, func() (application.Page[application.RefundSummary], error) {
		return refundlist.List(ctx, p.queries, filter, paging)
	})
}

// RefundsOwed implements [application.ReadModels].
func (p *Projections) RefundsOwed(ctx context.Context) ([]application.RefundsOwed, error) {
	return query(ctx, p, refundlist.Model, 0, func() ([]application.RefundsOwed, error) { return refundlist.Owed(ctx, p.queries) })
}

// Sales implements [application.ReadModels].
func (p *Projections) Sales(ctx context.Context, filter application.SalesFilter) ([]application.SalesDay, error) {
	return query(ctx, p, sales.Model, filter.MinPosition, func() ([]application.SalesDay, error) {
		return sales.Report(ctx, p.queries, filter)
	})
}

func query[T any](ctx context.Context, p *Projections, m model.Model, minPosition int64, run func() (T, error)) (answer T, err error) {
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
				Code:   application.CodeUnavailable,
				Detail: fmt.Sprintf("the read model is at position %d, and has not reached %d", reached, position),
			}
		}
	}
	return nil
}
