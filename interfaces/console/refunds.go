package console

import (
	"io"
	"slices"
	"time"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/csvfile"
	"github.com/orderlog/orderlog/interfaces/internal/download"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/reports"
	"github.com/orderlog/orderlog/internal/wording"
)

// These are not statuses of their own. Such a refund is pending, and either has
// no handler to send it, or must be sent by nobody for now.
const (
	waitingForPerson order.RefundStatus = "waiting"
	refundHeldBack   order.RefundStatus = "held_back"
)

// slowRefund is how long a provider may leave a refund pending before that is a concern.
const slowRefund = 7 * day

const refundsExportPath = "/admin/exports/refunds.csv"

var refundsPage = newPage[refundList]("refunds", "period")

type refundList struct {
	query.Page[query.RefundSummary]
	period
	// Listed is false where the list could not be asked for, and so is not known to be empty.
	Listed bool
	Totals []reports.RefundTotal
	manual manualProviders
	zone   *time.Location
}

// StateOf returns what a refund's badge says.
func (l refundList) StateOf(r query.RefundSummary) order.RefundStatus {
	return l.manual.stateOf(r.Status, r.Provider, r.HeldBack != nil)
}

// RequestedOnAnotherDay reports whether a refund has two days to show.
func (l refundList) RequestedOnAnotherDay(r query.RefundSummary) bool {
	return !dateOf(r.RequestedAt, l.zone).Equal(dateOf(r.CountedAt, l.zone))
}

// WhyHeldBack is empty for a refund that is not.
func (refundList) WhyHeldBack(r query.RefundSummary) string {
	if r.HeldBack == nil {
		return ""
	}
	return wording.Label(*r.HeldBack)
}

// manualProviders are those whose refunds a person must make.
type manualProviders []order.Provider

// stateOf tells the pending refunds apart. One that is held back waits for no person to pay it.
func (m manualProviders) stateOf(status order.RefundStatus, provider order.Provider, heldBack bool) order.RefundStatus {
	switch {
	case heldBack:
		return refundHeldBack
	case status == order.RefundStatusPending && slices.Contains(m, provider):
		return waitingForPerson
	}
	return status
}

func (c *console) manualProviders() manualProviders {
	return slices.DeleteFunc(order.Providers(), func(p order.Provider) bool { return slices.Contains(c.Refunding, p) })
}

func (c *console) routeRefunds() {
	c.section("Refunds", "/admin/refunds", "refund", anyone, withLastMonth(c.listRefunds))
	c.get(refundsExportPath, authz.Export, c.exportRefunds)
	c.watch(anyone, c.refundsOwed)
}

func (c *console) refundFilter(args *params.Reader, within query.SalesFilter) query.RefundFilter {
	filter := query.RefundFilter{From: within.From, To: within.To, Status: params.Choice(args, "status",
		order.RefundStatusFailed, waitingForPerson, refundHeldBack, order.RefundStatusPending, order.RefundStatusSucceeded, order.RefundStatusWithdrawn)}
	switch filter.Status {
	case waitingForPerson:
		filter.Status, filter.Providers, filter.HeldBack = order.RefundStatusPending, c.manualProviders(), new(false)
	case refundHeldBack:
		filter.Status, filter.HeldBack = order.RefundStatusPending, new(true)
	default: // It is a status of its own.
	}
	return filter
}

func (c *console) listRefunds(v *visit) (err error) {
	args := v.query()
	within := openPeriodOf(args)
	filter, paging := c.refundFilter(args, within), args.Paging(pageSize)
	list := refundList{period: v.period(args, within, refundsExportPath), manual: c.manualProviders(), zone: within.Zone}
	if list.Error != "" {
		return refundsPage.renderAs(v, list.status(), list)
	}
	list.Page, err = c.ReadModels.Refunds(v.ctx, filter, paging)
	if list.Listed = err == nil; list.Listed {
		list.Totals, err = reports.Of(c.ReadModels).RefundTotals(v.ctx, filter)
	}
	if err := list.noteOutdated(err); err != nil {
		return err
	}
	v.zone = within.Zone // Each row's day must be one of the period's.
	return refundsPage.render(v, list)
}

func (c *console) exportRefunds(v *visit) error {
	args := v.query()
	within := openPeriodOf(args)
	filter := c.refundFilter(args, within)
	if err := args.Err(); err != nil {
		return err
	}
	return v.download(download.Refunds, func(w io.Writer) error {
		return csvfile.Reports{Models: c.ReadModels}.Refunds(v.ctx, w, filter, within.Zone)
	})
}

func (c *console) refundsOwed(v *visit) (concerns []concern, err error) {
	owed, err := c.ReadModels.RefundsOwed(v.ctx)
	var failed, waiting, heldBack int64
	for _, group := range owed {
		switch state := c.manualProviders().stateOf(group.Status, group.Provider, group.HeldBack != ""); {
		case state == refundHeldBack:
			heldBack += group.Count
		case state == order.RefundStatusFailed:
			failed += group.Count
		case state == waitingForPerson:
			waiting += group.Count
		case time.Since(group.Oldest) > slowRefund:
			concerns = append(concerns, concern{
				Tone: "warn", Title: "A refund has been owed for over a week", Path: "/admin/refunds?status=pending",
				Detail: wording.Label(group.Provider) + " has given no outcome. Check there whether it was paid.",
			})
		}
	}
	if failed > 0 {
		concerns = append(concerns, concern{
			Tone: "bad", Title: wording.Count(failed, "refund") + " failed", Path: "/admin/refunds?status=failed",
			Detail: "The money is still owed. Retry, or pay it another way and settle.",
		})
	}
	if waiting > 0 {
		concerns = append(concerns, concern{
			Tone: "warn", Title: wording.Count(waiting, "refund") + " waiting for a person", Path: "/admin/refunds?status=waiting",
			Detail: "No provider is set up to send the money. Pay it, then settle.",
		})
	}
	if heldBack > 0 {
		concerns = append(concerns, concern{
			Tone: "warn", Title: wording.Count(heldBack, "refund") + " held back", Path: "/admin/refunds?status=held_back",
			Detail: "Not to be paid while a payment is in question.",
		})
	}
	return concerns, err
}
