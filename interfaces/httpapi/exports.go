package httpapi

import (
	"context"
	"io"
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/interfaces/csvfile"
	"github.com/orderlog/orderlog/interfaces/internal/download"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/journal"
)

// Exports is the log as exports read it: by position, and by order.
type Exports interface {
	eventlog.Log
	csvfile.Histories
}

func (a *api) routeExports() {
	a.route(http.MethodGet, "/v1/exports/orders.csv", authz.Export, a.exportOrders)
	a.route(http.MethodGet, "/v1/exports/events.jsonl", authz.Export, a.exportEvents)
	if a.Journal == nil {
		return
	}
	a.route(http.MethodGet, "/v1/exports/journal.ledger", authz.Export, a.exportJournal(false))
	a.route(http.MethodGet, "/v1/exports/journal.csv", authz.Export, a.exportJournal(true))
}

func (a *api) exportOrders(c *gin.Context, _ access.Caller) error {
	args := queryOf(c)
	filter := args.OrderFilter()
	if err := args.Err(); err != nil {
		return err
	}
	nameIgnored(c)
	return download.Send(c.Writer, download.Orders, func(w io.Writer) error {
		return csvfile.Exporter{List: a.ReadModels, Histories: a.Exports}.Export(c.Request.Context(), w, filter)
	})
}

func (a *api) exportEvents(c *gin.Context, caller access.Caller) error {
	args := queryOf(c)
	export := eventlog.Export{After: args.Position("after"), Personal: args.Bool("personal")}
	if err := args.Err(); err != nil {
		return err
	}
	if err := authz.Require(caller.Role, authz.ReadPersonalLog); export.Personal && err != nil {
		return err
	}
	nameIgnored(c)
	return download.Send(c.Writer, download.Events, func(w io.Writer) error {
		return export.Write(c.Request.Context(), w, a.Exports)
	})
}

func (a *api) exportJournal(asCSV bool) handler {
	read := func(args *params.Reader) journal.Export {
		from, to, zone := args.ZonedPeriod()
		return journal.Export{From: from, To: to, Zone: zone, CSV: asCSV}
	}
	return asFile(download.Journal(asCSV), read, func(ctx context.Context, w io.Writer, export journal.Export) error {
		return export.Write(ctx, w, a.Journal)
	})
}
