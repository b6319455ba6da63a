package csvfile

import (
	"context"
	"io"
	"strconv"
	"time"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/internal/cell"
	"github.com/orderlog/orderlog/internal/reports"
)

const refundsPerPage = 2_000

// Reports writes the reports as CSV. None has a row of totals, so that the sum of a
// column is right. Like [Exporter], it writes nothing before an early error.
type Reports struct{ Models query.ReadModels }

// Sales writes a row for each day and currency, oldest first.
func (r Reports) Sales(ctx context.Context, w io.Writer, filter query.SalesFilter) error {
	days, err := r.Models.Sales(ctx, filter)
	if err == nil {
		err = reports.RequireBreakdown(ctx, r.Models, filter, days)
	}
	if err != nil {
		return err
	}
	out := newSheet(w, "day", "currency", "orders", "placed", "canceled", "returned", "credits", "sold", "net", "shipping", "tax",
		"fees", "paid", "refunded", "charged_back")
	for _, d := range days {
		b := d.Breakdown
		out.row(withAmounts([]string{d.Day, string(d.Currency), strconv.FormatInt(d.Orders, 10)},
			d.Placed, d.Canceled, d.Returned, b.Credits, b.Sold(), b.Net, b.Shipping, b.Tax, b.Fees, d.Paid, d.Refunded, b.ChargedBack)...)
	}
	return out.Flush()
}

// Tax writes a row for each currency, country and rate. An unknown one is empty.
func (r Reports) Tax(ctx context.Context, w io.Writer, filter query.SalesFilter) error {
	rows, err := reports.Of(r.Models).Tax(ctx, filter)
	if err != nil {
		return err
	}
	out := newSheet(w, "currency", "country", "rate", "charged_net", "charged_tax", "given_back_net", "given_back_tax", "remaining_net", "remaining_tax")
	for _, t := range rows {
		out.row(withAmounts([]string{string(t.Currency), cell.Guard(orEmpty(t.Country)), string(t.Rate)},
			t.Charged.Net, t.Charged.Tax, t.GivenBack.Net, t.GivenBack.Tax, t.Remaining().Net, t.Remaining().Tax)...)
	}
	return out.Flush()
}

// Refunds streams a row for each refund, the last requested first, with its times in a zone.
func (r Reports) Refunds(ctx context.Context, w io.Writer, filter query.RefundFilter, zone *time.Location) error {
	out := newSheet(w, "order_id", "refund_id", "day", "counted_at", "requested_at", "status", "held_back", "attempt", "cause", "reason",
		"provider", "payment_reference", "reference", "currency", "amount", "tax", "refunded", "refunded_tax")
	for paging := (query.Paging{Limit: refundsPerPage}); ; {
		page, err := r.Models.Refunds(ctx, filter, paging)
		if err != nil {
			return err
		}
		for _, f := range page.Data {
			counted := f.CountedAt.In(zone)
			out.row(withAmounts([]string{
				cell.Guard(f.OrderID), cell.Guard(f.ID), counted.Format(time.DateOnly), counted.Format(time.RFC3339), f.RequestedAt.In(zone).Format(time.RFC3339),
				string(f.Status), string(orEmpty(f.HeldBack)), strconv.Itoa(f.Attempt), string(f.Cause), cell.Guard(f.Reason),
				string(f.Provider), cell.Guard(f.PaymentReference), cell.Guard(f.Reference), string(f.Currency),
			}, f.Amount, f.Tax, f.Refunded, f.RefundedTax)...)
		}
		if err := out.Flush(); err != nil || page.Next == nil {
			return err
		}
		paging.After = page.Next
	}
}

// withAmounts adds them unguarded, since a negative one must stay a number.
func withAmounts(cells []string, amounts ...money.Amount) []string {
	for _, amount := range amounts {
		cells = append(cells, amount.String())
	}
	return cells
}

func orEmpty[T ~string](text *T) T {
	if text == nil {
		return ""
	}
	return *text
}
