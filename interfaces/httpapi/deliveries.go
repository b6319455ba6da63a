package httpapi

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"strconv"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
)

// Deliveries shows the reactions' work, and retries or discards dead letters.
type Deliveries interface {
	List(ctx context.Context, filter reaction.DeliveryFilter, paging query.Paging) (query.Page[reaction.Delivery], error)
	Retry(ctx context.Context, id int64) (reaction.Delivery, error)
	Discard(ctx context.Context, id int64) (reaction.Delivery, error)
	RetryAll(ctx context.Context, filter reaction.DeliveryFilter) (int64, error)
	DiscardAll(ctx context.Context, filter reaction.DeliveryFilter) (int64, error)
}

func (a *api) routeDeliveries() {
	a.route(http.MethodGet, "/v1/deliveries", authz.HandleOrderCalls, a.listDeliveries)
	a.route(http.MethodPost, "/v1/deliveries/:id/retry", authz.HandleOrderCalls, onDelivery(a.Deliveries.Retry))
	a.route(http.MethodPost, "/v1/deliveries/:id/discard", authz.HandleOrderCalls, onDelivery(a.Deliveries.Discard))
	a.route(http.MethodPost, "/v1/deliveries/retry", authz.HandleOrderCalls, onDeadLetters(a.Deliveries.RetryAll))
	a.route(http.MethodPost, "/v1/deliveries/discard", authz.HandleOrderCalls, onDeadLetters(a.Deliveries.DiscardAll))
}

func (a *api) listDeliveries(c *gin.Context, caller access.Caller) error {
	query := queryOf(c)
	filter, paging := query.DeliveryFilter(), query.Paging(defaultPageSize)
	if err := cmp.Or(query.Err(), mayPick(caller, filter)); err != nil {
		return err
	}
	page, err := a.Deliveries.List(c.Request.Context(), filter, paging)
	if err != nil {
		return err
	}
	return reply(c, http.StatusOK, page)
}

// mayPick keeps some roles to the calls of one order at a time.
func mayPick(caller access.Caller, filter reaction.DeliveryFilter) error {
	if filter.OrderID != "" || authz.May(caller.Role, authz.HandleAllCalls) {
		return nil
	}
	return problem.Refuse(order.CodeForbidden, "the %s role must name one order, with order_id", caller.Role)
}

func onDelivery(act func(context.Context, int64) (reaction.Delivery, error)) handler {
	return func(c *gin.Context, _ access.Caller) error {
		id, err := strconv.ParseInt(c.Param("id"), 10, 64)
		if err != nil {
			return problem.Refuse(order.CodeNotFound, "there is no such delivery")
		}
		delivery, err := act(c.Request.Context(), id)
		if err != nil {
			return err
		}
		return reply(c, http.StatusOK, delivery)
	}
}

// onDeadLetters takes its filter from the body, where a misspelt field is
// refused and cannot widen the action to every dead letter.
func onDeadLetters(act func(context.Context, reaction.DeliveryFilter) (int64, error)) handler {
	type counted struct {
		Count int64 `json:"count"`
	}
	return func(c *gin.Context, caller access.Caller) error {
		var body struct {
			Handler string `json:"handler"`
			OrderID string `json:"order_id"`
		}
		faults, err := readBody(c, &body)
		if err != nil {
			return err
		}
		if c.Request.URL.RawQuery != "" {
			faults = append(faults, order.Fault{Detail: "the filter goes in the body, not in the query"})
		}
		fields := params.New(url.Values{"handler": {body.Handler}, "order_id": {body.OrderID}})
		filter := fields.DeliveryFilter()
		if err := cmp.Or(order.Invalid(faults...), fields.Err(), mayPick(caller, filter)); err != nil {
			return err
		}
		count, err := act(c.Request.Context(), filter)
		if err != nil {
			return err
		}
		return reply(c, http.StatusOK, counted{count})
	}
}
