package console

import (
	"cmp"
	"slices"
	"strings"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/interfaces/csvfile"
	"github.com/orderlog/orderlog/interfaces/internal/download"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/reports"
)

const salesExportPath = "/admin/exports/sales.csv"

var salesPage = newPage[salesView]("sales", "chart", "period")

type salesView struct {
	period
	salesReport
}

// A salesReport is a period's totals in each currency, and one currency day by
// day. Amounts in different currencies are never added up.
type salesReport struct {
	Totals []query.SalesDay
	Chosen query.SalesDay
	Days   part[query.SalesDay]
	Chart  chart
}

func (c *console) routeSales() {
	c.section("Sales", "/admin/sales", "chart", anyone, withLastMonth(c.showSales))
	c.get(salesExportPath, authz.Export, exportPeriod(download.Sales, csvfile.Reports{Models: c.ReadModels}.Sales))
}

func (c *console) showSales(v *visit) (err error) {
	args := v.query()
	filter := periodOf(args)
	view := salesView{period: v.period(args, filter, salesExportPath)}
	if view.Error == "" {
		if view.salesReport, err = c.reportSales(v, filter); err != nil {
			return err
		}
		if err := view.noteOutdated(reports.RequireBreakdown(v.ctx, c.ReadModels, filter, view.Totals)); err != nil {
			return err
		}
	}
	return salesPage.renderAs(v, view.status(), view)
}

func (c *console) reportSales(v *visit, filter query.SalesFilter) (salesReport, error) {
	days, err := c.ReadModels.Sales(v.ctx, filter)
	report := salesReport{Totals: totalsOf(days)}
	if err != nil || len(days) == 0 {
		return report, err
	}
	asked := money.Currency(v.r.URL.Query().Get("currency"))
	report.Chosen = report.Totals[max(0, slices.IndexFunc(report.Totals, func(t query.SalesDay) bool { return t.Currency == asked }))]
	days = slices.DeleteFunc(days, func(d query.SalesDay) bool { return d.Currency != report.Chosen.Currency })
	first, last := datesOf(filter)
	report.Chart = drawChart(days, first, last, report.Chosen.Currency)
	slices.Reverse(days)
	report.Days = partOf(v, "days", days, pageSize, 1)
	return report, nil
}

// totalsOf sums up each currency, the one with the most orders first.
func totalsOf(days []query.SalesDay) (totals []query.SalesDay) {
	for _, d := range days {
		i := slices.IndexFunc(totals, func(t query.SalesDay) bool { return t.Currency == d.Currency })
		if i < 0 {
			i, totals = len(totals), append(totals, query.SalesDay{Currency: d.Currency})
		}
		t := &totals[i]
		t.Orders += d.Orders
		t.Placed, t.Canceled, t.Returned = t.Placed.Add(d.Placed), t.Canceled.Add(d.Canceled), t.Returned.Add(d.Returned)
		t.Paid, t.Refunded = t.Paid.Add(d.Paid), t.Refunded.Add(d.Refunded)
		if b := d.Breakdown; b != nil {
			t.Breakdown = cmp.Or(t.Breakdown, new(query.SalesBreakdown))
			sum := t.Breakdown
			sum.Credits, sum.Net, sum.Shipping = sum.Credits.Add(b.Credits), sum.Net.Add(b.Net), sum.Shipping.Add(b.Shipping)
			sum.Tax, sum.Fees, sum.ChargedBack = sum.Tax.Add(b.Tax), sum.Fees.Add(b.Fees), sum.ChargedBack.Add(b.ChargedBack)
		}
	}
	slices.SortFunc(totals, func(a, b query.SalesDay) int {
		return cmp.Or(cmp.Compare(b.Orders, a.Orders), strings.Compare(string(a.Currency), string(b.Currency)))
	})
	return totals
}

// A salesFigure is a row of the totals, and a column of the days. Class sets the
// figures of one sum apart from the others.
type salesFigure struct {
	Label, Class string
	Amount       money.Amount
}

// Figures returns a day's amounts in the order in which they add up.
func (salesView) Figures(d query.SalesDay) []salesFigure {
	placed, canceled, returned := salesFigure{"Placed", "apart", d.Placed}, salesFigure{"−\u00a0Cancelled", "", d.Canceled}, salesFigure{"−\u00a0Returned", "", d.Returned}
	paid, refunded := salesFigure{"Paid", "apart", d.Paid}, salesFigure{"Refunded", "", d.Refunded}
	b := d.Breakdown
	if b == nil {
		return []salesFigure{placed, canceled, returned, paid, refunded}
	}
	return []salesFigure{
		placed, canceled, returned, {"−\u00a0Credits", "", b.Credits},
		{"=\u00a0Sold", "sum", b.Sold()},
		{"Of which net", "", b.Net}, {"+\u00a0Shipping", "", b.Shipping}, {"+\u00a0Tax", "", b.Tax},
		{"Fees", "apart", b.Fees},
		paid, refunded, {"Charged back", "", b.ChargedBack},
	}
}
