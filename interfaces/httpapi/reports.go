package httpapi

import (
	"context"
	"io"
	"net/http"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/csvfile"
	"github.com/orderlog/orderlog/interfaces/internal/download"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/reports"
)

func (a *api) routeReports() {
	books, files := reports.Of(a.ReadModels), csvfile.Reports{Models: a.ReadModels}
	sales := func(ctx context.Context, filter query.SalesFilter) ([]query.SalesDay, error) {
		return a.ReadModels.Sales(ctx, filter)
	}
	totals := func(ctx context.Context, q refundQuery) ([]reports.RefundTotal, error) {
		return books.RefundTotals(ctx, q.RefundFilter)
	}
	refunds := func(ctx context.Context, w io.Writer, q refundQuery) error {
		return files.Refunds(ctx, w, q.RefundFilter, q.zone)
	}

	a.route(http.MethodGet, "/v1/reports/sales", authz.ReadOrders, asList(readSalesFilter, sales))
	a.route(http.MethodGet, "/v1/reports/tax", authz.ReadOrders, asList(readPeriod, books.Tax))
	a.route(http.MethodGet, "/v1/reports/refunds", authz.ReadOrders, asList(readRefundQuery, totals))
	a.route(http.MethodGet, "/v1/exports/sales.csv", authz.Export, asFile(download.Sales, readPeriod, files.Sales))
	a.route(http.MethodGet, "/v1/exports/tax.csv", authz.Export, asFile(download.Tax, readPeriod, files.Tax))
	a.route(http.MethodGet, "/v1/exports/refunds.csv", authz.Export, asFile(download.Refunds, readRefundQuery, refunds))
}

func readPeriod(args *params.Reader) query.SalesFilter {
	filter := query.SalesFilter{MinPosition: args.Position("min_position")}
	filter.From, filter.To, filter.Zone = args.ZonedPeriod()
	return filter
}

// readSalesFilter takes a period that ends before it begins, as release 1.0.0 did.
func readSalesFilter(args *params.Reader) query.SalesFilter {
	filter := query.SalesFilter{Zone: args.Zone(), MinPosition: args.Position("min_position")}
	filter.From, filter.To = args.Period(filter.Zone)
	return filter
}

type refundQuery struct {
	query.RefundFilter
	zone *time.Location
}

func readRefundQuery(args *params.Reader) refundQuery {
	period := readPeriod(args)
	filter := query.RefundFilter{
		Status: params.Choice(args, "status",
			order.RefundStatusPending, order.RefundStatusSucceeded, order.RefundStatusFailed, order.RefundStatusWithdrawn),
		HeldBack: args.OptionalBool("held_back"), From: period.From, To: period.To, MinPosition: period.MinPosition,
	}
	if provider := params.Choice(args, "provider", order.Providers()...); provider != "" {
		filter.Providers = []order.Provider{provider}
	}
	return refundQuery{filter, period.Zone}
}

// asList answers with the rows that the query's filter picks.
func asList[Filter, Row any](read func(*params.Reader) Filter, report func(context.Context, Filter) ([]Row, error)) handler {
	return func(c *gin.Context, _ access.Caller) error {
		filter := read(queryOf(c))
		if err := queryOf(c).Err(); err != nil {
			return err
		}
		rows, err := report(c.Request.Context(), filter)
		if err != nil {
			return err
		}
		return replyList(c, rows)
	}
}

// asFile answers with a download of them.
func asFile[Filter any](file download.File, read func(*params.Reader) Filter, write func(context.Context, io.Writer, Filter) error) handler {
	return func(c *gin.Context, _ access.Caller) error {
		filter := read(queryOf(c))
		if err := queryOf(c).Err(); err != nil {
			return err
		}
		nameIgnored(c)
		return download.Send(c.Writer, file, func(w io.Writer) error { return write(c.Request.Context(), w, filter) })
	}
}
