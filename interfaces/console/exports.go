package console

import (
	"context"
	"io"
	"net/http"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/interfaces/csvfile"
	"github.com/orderlog/orderlog/interfaces/internal/download"
	"github.com/orderlog/orderlog/internal/authz"
)

const ordersExportPath = "/admin/exports/orders.csv"

func (c *console) routeExports() {
	c.get(ordersExportPath, authz.Export, c.exportOrders)
	c.get("/admin/exports/events.jsonl", authz.Export, c.exportEvents)
}

func (c *console) exportOrders(v *visit) error {
	args := v.query()
	filter := args.OrderFilter()
	if err := args.Err(); err != nil {
		return err
	}
	return v.download(download.Orders, func(w io.Writer) error {
		return csvfile.Exporter{List: c.ReadModels, Histories: c.Log}.Export(v.ctx, w, filter)
	})
}

func (c *console) exportEvents(v *visit) error {
	args := v.query()
	export := eventlog.Export{Personal: args.Bool("personal")}
	if err := args.Err(); err != nil {
		return err
	}
	if err := authz.Require(v.caller.Role, authz.ReadPersonalLog); export.Personal && err != nil {
		return err
	}
	return v.download(download.Events, func(w io.Writer) error { return export.Write(v.ctx, w, c.Log) })
}

// exportPeriod sends a report of the period that its page would show.
func exportPeriod(file download.File, write func(context.Context, io.Writer, query.SalesFilter) error) handler {
	return func(v *visit) error {
		args := v.query()
		filter := periodOf(args)
		if err := args.Err(); err != nil {
			return err
		}
		return v.download(file, func(w io.Writer) error { return write(v.ctx, w, filter) })
	}
}

// download cuts the connection if a file fails once it has begun, so that half of
// it is not taken for the whole.
func (v *visit) download(file download.File, write func(io.Writer) error) error {
	err := download.Send(v.w, file, write)
	if err != nil && v.w.Header().Get("Content-Disposition") != "" {
		v.problem(err)
		panic(http.ErrAbortHandler)
	}
	return err
}
