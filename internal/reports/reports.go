// Package reports holds the questions about tax and refunds that the read models answer for the books.
package reports

import (
	"context"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
)

// ErrOutdated refuses a question that the tables of an older release cannot answer.
var ErrOutdated error = &order.Refusal{
	Code: query.CodeUnavailable, Detail: "these figures are ready once a worker has rebuilt the read models, which follows the upgrade",
}

// Reports are the questions that [query.ReadModels] lacks. They trail the log as it does,
// and fail with [ErrOutdated] between an upgrade and the end of its rebuild.
type Reports interface {
	// Tax returns a row for each currency, country and rate, in that order.
	Tax(ctx context.Context, filter query.SalesFilter) ([]TaxRow, error)
	// RefundTotals sums up, for each currency, the refunds that a filter lists.
	RefundTotals(ctx context.Context, filter query.RefundFilter) ([]RefundTotal, error)
}

// Of returns the reports of some read models. Those that a program wrote
// for release 1.0.0 have none, and so are outdated.
func Of(models query.ReadModels) Reports {
	if reports, ok := models.(Reports); ok {
		return reports
	}
	return noReports{}
}

type noReports struct{}

func (noReports) Tax(context.Context, query.SalesFilter) ([]TaxRow, error) { return nil, ErrOutdated }

func (noReports) RefundTotals(context.Context, query.RefundFilter) ([]RefundTotal, error) {
	return nil, ErrOutdated
}

// RequireBreakdown returns [ErrOutdated] unless the days that a filter gave are whole. Having
// none proves nothing, since the table of release 1.0.0 lacks the days with only a credit.
func RequireBreakdown(ctx context.Context, models query.ReadModels, filter query.SalesFilter, days []query.SalesDay) (err error) {
	if len(days) == 0 {
		_, err = Of(models).Tax(ctx, filter)
	} else if days[0].Breakdown == nil { // Then no day has one.
		err = ErrOutdated
	}
	return err
}

// A TaxRow is the goods and the shipping of one currency, country and rate.
type TaxRow struct {
	Currency money.Currency `json:"currency"`
	// Country is nil for orders with no address.
	Country   *string         `json:"country"`
	Rate      order.TaxRate   `json:"rate"`
	Charged   order.NetAndTax `json:"charged"`
	GivenBack order.NetAndTax `json:"given_back"`
}

// Remaining is what was charged and not given back.
func (r TaxRow) Remaining() order.NetAndTax {
	return order.NetAndTax{Net: r.Charged.Net.Sub(r.GivenBack.Net), Tax: r.Charged.Tax.Sub(r.GivenBack.Tax)}
}

// A RefundTotal sums up the listed refunds of one currency.
type RefundTotal struct {
	Currency money.Currency `json:"currency"`
	Count    int64          `json:"count"`
	// Refunded and RefundedTax are the sums of those in [query.RefundSummary]. With no filter
	// but a period, Refunded is that of the sales report.
	Refunded    money.Amount `json:"refunded"`
	RefundedTax money.Amount `json:"refunded_tax"`
	// Owed is the refunds that are now pending or failed.
	Owed money.Amount `json:"owed"`
}
