package httpapi

import (
	"math"
	"net/http"
	"strconv"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/customerview"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
)

func (a *api) routeOrders() {
	a.route(http.MethodGet, "/v1/orders/:id", authz.ReadOwnOrders, a.getOrder)
	a.route(http.MethodGet, "/v1/orders/:id/events", authz.ReadOwnOrders, a.getHistory)
}

func (a *api) getOrder(c *gin.Context, caller access.Caller) error {
	args := queryOf(c)
	version, at := int(args.Int("version", 0, 1, math.MaxInt32)), args.Time("at")
	if version != 0 && !at.IsZero() {
		args.Fault("at", "cannot be combined with version")
	}
	if err := args.Err(); err != nil {
		return err
	}
	o, history, err := a.Orders.Get(c.Request.Context(), caller.Actor, c.Param("id"))
	switch {
	case err != nil:
		return err
	case version > len(history):
		return problem.Refuse(order.CodeNotFound, "the order has only %d versions", len(history))
	case !at.IsZero():
		if version = len(history.Until(at)); version == 0 {
			return problem.Refuse(order.CodeNotFound, "the order had not been placed by then")
		}
	case version == 0:
		version = o.Version
	}
	if version < o.Version {
		if o, err = history[:version].Replay(); err != nil {
			return err
		}
	}
	return replyOrder(c, caller, http.StatusOK, o, history, history[:version].Position())
}

func (a *api) getHistory(c *gin.Context, caller access.Caller) error {
	_, history, err := a.Orders.Get(c.Request.Context(), caller.Actor, c.Param("id"))
	if err != nil {
		return err
	}
	if caller.Role == access.RoleCustomer {
		return replyList(c, customerview.Events(caller.Actor, history))
	}
	events := make([]eventlog.Envelope, len(history))
	for i, record := range history {
		events[i] = record.Envelope(true)
	}
	return replyList(c, events)
}

// replyOrder sends an order, whose history may go on past its version.
func replyOrder(c *gin.Context, caller access.Caller, status int, o order.Order, history eventlog.History, position int64) (err error) {
	view := query.ViewOrder(o)
	if caller.Role == access.RoleCustomer {
		if view, err = customerview.Order(caller.Actor, history, o.Version); err != nil {
			return err
		}
	}
	c.Header("ETag", `"`+strconv.Itoa(o.Version)+`"`)
	c.Header("Orderlog-Position", strconv.FormatInt(position, 10))
	return reply(c, status, view)
}
