package console

import (
	"io"
	"time"

	"github.com/orderlog/orderlog/interfaces/internal/download"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/journal"
)

var journalPage = newPage[period]("journal", "period")

func (c *console) routeJournal() {
	if c.Journal == nil {
		return
	}
	c.section("Journal", "/admin/journal", "download", authz.Export, c.showJournal)
	c.get("/admin/exports/journal", authz.Export, c.exportJournal)
}

// showJournal offers last month.
func (c *console) showJournal(v *visit) error {
	args := v.query()
	zone := args.Zone()
	if args.Err() != nil {
		return refuseJournal(v, args)
	}
	first, last := lastMonth(time.Now(), zone)
	return journalPage.render(v, period{From: first.Format(time.DateOnly), To: last.Format(time.DateOnly), Zone: zone.String()})
}

func (c *console) exportJournal(v *visit) error {
	args := v.query()
	export := journal.Export{CSV: params.Choice(args, "format", "ledger", "csv") == "csv"}
	export.From, export.To, export.Zone = args.ZonedPeriod()
	if args.Err() != nil {
		return refuseJournal(v, args)
	}
	return v.download(download.Journal(export.CSV), func(w io.Writer) error { return export.Write(v.ctx, w, c.Journal) })
}

func refuseJournal(v *visit, args *params.Reader) error {
	form := v.typedPeriod(args.Err())
	return journalPage.renderAs(v, form.status(), form)
}
