package httpapi

import (
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/interfaces/internal/customerview"
	"github.com/orderlog/orderlog/internal/authz"
)

const defaultPageSize = 50

func (a *api) routeQueries() {
	a.route(http.MethodGet, "/v1/orders", authz.ReadOwnOrders, a.listOrders)
	a.route(http.MethodGet, "/v1/refunds", authz.ReadOrders, a.listRefunds)
}

func (a *api) listOrders(c *gin.Context, caller access.Caller) error {
	args := queryOf(c)
	filter, paging := args.OrderFilter(), args.Paging(defaultPageSize)
	if err := args.Err(); err != nil {
		return err
	}
	own, isCustomer := caller.Actor.CustomerID()
	if isCustomer {
		var possible bool
		if filter, possible = customerview.Filter(own, filter); !possible {
			return replyList[query.OrderSummary](c, nil)
		}
	}
	page, err := a.ReadModels.Orders(c.Request.Context(), filter, paging)
	if err != nil {
		return err
	}
	if isCustomer {
		for i, row := range page.Data {
			page.Data[i] = customerview.Summary(row)
		}
	}
	return reply(c, http.StatusOK, page)
}

func (a *api) listRefunds(c *gin.Context, _ access.Caller) error {
	args := queryOf(c)
	filter, paging := readRefundQuery(args).RefundFilter, args.Paging(defaultPageSize)
	if err := args.Err(); err != nil {
		return err
	}
	page, err := a.ReadModels.Refunds(c.Request.Context(), filter, paging)
	if err != nil {
		return err
	}
	return reply(c, http.StatusOK, page)
}
