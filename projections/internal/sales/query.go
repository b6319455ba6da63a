package sales

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/internal/reports"
	"github.com/orderlog/orderlog/projections/internal/model"
)

const table = model.LiveSchema + ".sales"

// Report returns a row for each day and currency, oldest first. From the table of
// an older release they have no breakdown.
func Report(ctx context.Context, pool *pgxpool.Pool, filter query.SalesFilter) ([]query.SalesDay, error) {
	err := Model.RequireCurrent(ctx, pool)
	outdated := errors.Is(err, reports.ErrOutdated)
	if err != nil && !outdated {
		return nil, err
	}
	var where model.Where
	where.And(where.Within("period", filter.From, filter.To))
	day := where.Day("period", filter.Zone, filter.From.Truncate(model.Period), filter.To)
	rows, _ := pool.Query(ctx, "SELECT "+day+", currency, sum(orders)::bigint, "+each("sum(%s)::text", []string{
		"placed", "canceled", "returned", "paid", "refunded", "credits",
		"charged_net - given_back_net - shipping", "shipping", "charged_tax - given_back_tax", "fees", "charged_back",
	})+" FROM "+table+where.String()+"GROUP BY 1, 2 HAVING sum(postings) > 0 ORDER BY 1, 2", where.Args()...)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (d query.SalesDay, err error) {
		var date time.Time
		var b query.SalesBreakdown
		err = row.Scan(append([]any{&date, &d.Currency, &d.Orders}, model.Amounts(&d.Currency,
			&d.Placed, &d.Canceled, &d.Returned, &d.Paid, &d.Refunded, &b.Credits, &b.Net, &b.Shipping, &b.Tax, &b.Fees, &b.ChargedBack)...)...)
		if d.Day = date.Format(time.DateOnly); !outdated {
			d.Breakdown = &b
		}
		return d, err
	})
}

// Tax returns a row for each currency, country and rate. The unknown ones come last.
func Tax(ctx context.Context, pool *pgxpool.Pool, filter query.SalesFilter) ([]reports.TaxRow, error) {
	if err := Model.RequireCurrent(ctx, pool); err != nil {
		return nil, err
	}
	var where model.Where
	where.And(where.Within("period", filter.From, filter.To))
	taxed := []string{"charged_net", "charged_tax", "given_back_net", "given_back_tax"}
	rows, _ := pool.Query(ctx, "SELECT currency, nullif(country, ''), rate, "+each("sum(%s)::text", taxed)+" FROM "+table+where.String()+
		"GROUP BY currency, country, rate HAVING ("+each("sum(%s)", taxed)+") <> (0, 0, 0, 0) ORDER BY 1, 2, nullif(rate, '')::numeric", where.Args()...)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (r reports.TaxRow, err error) {
		err = row.Scan(append([]any{&r.Currency, &r.Country, &r.Rate},
			model.Amounts(&r.Currency, &r.Charged.Net, &r.Charged.Tax, &r.GivenBack.Net, &r.GivenBack.Tax)...)...)
		return r, err
	})
}
