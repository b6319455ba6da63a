package httpapi

import (
	"net/http"
	"strconv"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
)

func (a *api) routeNotices() {
	a.route(http.MethodGet, "/v1/notices", authz.HandleNotices, a.listNotices)
	a.route(http.MethodPost, "/v1/notices/:id/dismiss", authz.HandleNotices, a.dismissNotice)
}

func (a *api) listNotices(c *gin.Context, _ access.Caller) error {
	query := queryOf(c)
	state := params.Choice(query, "state", payment.NoticeOpen, payment.NoticeDismissed)
	paging := query.Paging(defaultPageSize)
	if err := query.Err(); err != nil {
		return err
	}
	page, err := a.Notices.List(c.Request.Context(), state, paging)
	if err != nil {
		return err
	}
	return reply(c, http.StatusOK, page)
}

func (a *api) dismissNotice(c *gin.Context, _ access.Caller) error {
	id, err := strconv.ParseInt(c.Param("id"), 10, 64)
	if err != nil {
		return problem.Refuse(order.CodeNotFound, "there is no such notice")
	}
	notice, err := a.Notices.Dismiss(c.Request.Context(), id)
	if err != nil {
		return err
	}
	return reply(c, http.StatusOK, notice)
}
