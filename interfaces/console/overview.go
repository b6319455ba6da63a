package console

import (
	"net/url"
	"time"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/internal/warehouse"
)

const latestOrders = 8

var overviewPage = newPage[overview]("overview", "chart", "period", "order_table")

type overview struct {
	Concerns   []concern
	Sales      salesReport
	Latest     []query.OrderSummary
	Reconciled []reconciliation
	// Polls is nil unless ShipStation is switched on.
	Polls        *warehouse.PollState
	PollsStopped bool
}

func (c *console) routeOverview() {
	c.section("Overview", "/admin", "overview", anyone, c.showOverview)
	c.get("/admin/{$}", anyone, func(v *visit) error { return v.redirect("/admin") })
}

func (c *console) showOverview(v *visit) error {
	concerns, err := c.concerns(v)
	if err != nil {
		return err
	}
	sales, err := c.reportSales(v, periodOf(params.New(url.Values{"tz": {v.zone.String()}})))
	if err != nil {
		return err
	}
	latest, err := c.ReadModels.Orders(v.ctx, query.OrderFilter{}, query.Paging{Limit: latestOrders})
	if err != nil {
		return err
	}
	reconciled, err := c.reconciliations(v)
	if err != nil {
		return err
	}
	page := overview{Concerns: concerns, Sales: sales, Latest: latest.Data, Reconciled: reconciled}
	if c.Polls != nil {
		if page.Polls, err = c.Polls.State(v.ctx); err != nil {
			return err
		}
		page.PollsStopped = page.Polls != nil && page.Polls.Stopped(time.Now())
	}
	return overviewPage.render(v, page)
}
