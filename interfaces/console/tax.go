package console

import (
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/csvfile"
	"github.com/orderlog/orderlog/interfaces/internal/download"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/reports"
)

const taxExportPath = "/admin/exports/tax.csv"

var taxPage = newPage[taxView]("tax", "period")

type taxView struct {
	period
	Currencies []taxTable
}

// A taxTable is the rows of one currency.
type taxTable struct {
	Rows  []reports.TaxRow
	Total reports.TaxRow
}

func (c *console) routeTax() {
	c.section("Tax", "/admin/tax", "percent", anyone, withLastMonth(c.showTax))
	c.get(taxExportPath, authz.Export, exportPeriod(download.Tax, csvfile.Reports{Models: c.ReadModels}.Tax))
}

func (c *console) showTax(v *visit) error {
	args := v.query()
	filter := periodOf(args)
	view := taxView{period: v.period(args, filter, taxExportPath)}
	if view.Error == "" {
		rows, err := reports.Of(c.ReadModels).Tax(v.ctx, filter)
		if err := view.noteOutdated(err); err != nil {
			return err
		}
		view.Currencies = taxTablesOf(rows)
	}
	return taxPage.renderAs(v, view.status(), view)
}

func taxTablesOf(rows []reports.TaxRow) (tables []taxTable) {
	plus := func(a, b order.NetAndTax) order.NetAndTax {
		return order.NetAndTax{Net: a.Net.Add(b.Net), Tax: a.Tax.Add(b.Tax)}
	}
	for i, row := range rows {
		if i == 0 || row.Currency != rows[i-1].Currency {
			tables = append(tables, taxTable{Total: reports.TaxRow{Currency: row.Currency}})
		}
		t := &tables[len(tables)-1]
		t.Rows, t.Total.Charged, t.Total.GivenBack = append(t.Rows, row), plus(t.Total.Charged, row.Charged), plus(t.Total.GivenBack, row.GivenBack)
	}
	return tables
}
