package console

import (
	"errors"
	"slices"
	"strings"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/authz"
)

var ordersPage = newPage[orderList]("orders", "order_table")

type orderList struct {
	query.Page[query.OrderSummary]
	Statuses       []order.Status
	ReturnStatuses []order.ReturnStatus
	Views          []shownView
	Current        orderView
	// Filtered is set if the list is narrowed by more than its view.
	Filtered bool
	// Export downloads every order that the filters pick.
	Export string
}

func (c *console) routeOrders() {
	c.section("Orders", "/admin/orders", "order", anyone, c.listOrders)
	c.get("/admin/orders/{id}", anyone, c.showOrder)
	c.get("/admin/orders/{id}/events/{version}", anyone, c.showRawEvent)
	c.get("/admin/orders/{id}/refund", authz.ChangeOrders, c.showRefundWays)
	c.routeActions()
	c.routeCustomerErasure()
}

func (c *console) listOrders(v *visit) error {
	args := v.query()
	filter, paging := args.OrderFilter(), args.Paging(pageSize)
	if err := args.Err(); err != nil {
		return err
	}
	page, err := c.ReadModels.Orders(v.ctx, filter, paging)
	if err != nil {
		return err
	}
	sought, err := c.pathOfSought(v, filter, page.Data)
	if err != nil {
		return err
	}
	if sought != "" {
		return v.redirect(sought)
	}
	views, current, err := c.showViews(v)
	if err != nil {
		return err
	}
	return ordersPage.render(v, orderList{
		Page: page, Statuses: order.Statuses(), ReturnStatuses: order.ReturnStatuses(),
		Views: views, Current: current, Filtered: current.leaves(v.r.URL.Query()),
		Export: address(ordersExportPath, v.r.URL.Query(), "cursor", ""),
	})
}

// pathOfSought returns the page of the order whose id is all that was searched for, or "".
// The id may also be the end of somebody's phone number, so that page tells of other matches.
func (c *console) pathOfSought(v *visit, filter query.OrderFilter, found []query.OrderSummary) (string, error) {
	if filter != (query.OrderFilter{Search: filter.Search}) || v.r.URL.Query().Has("matches") {
		return "", nil
	}
	id := strings.TrimPrefix(strings.TrimSpace(filter.Search), "#")
	// The log also knows an order that the list does not have yet, or has on a later page.
	if _, _, err := c.Orders.Get(v.ctx, v.caller.Actor, id); errors.Is(err, order.ErrNotFound) {
		i := slices.IndexFunc(found, func(o query.OrderSummary) bool { return strings.EqualFold(o.ID, id) })
		if i < 0 {
			return "", nil
		}
		id = found[i].ID
	} else if err != nil {
		return "", err
	}
	if slices.ContainsFunc(found, func(o query.OrderSummary) bool { return o.ID != id }) {
		return orderPath(id) + "?others=true", nil
	}
	return orderPath(id), nil
}

func orderPath(id string) string { return "/admin/orders/" + id }
