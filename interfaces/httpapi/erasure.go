package httpapi

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/internal/authz"
)

func (a *api) routeErasure() {
	a.route(http.MethodPost, "/v1/orders/:id/erase", authz.Erase, a.eraseOrder)
	// A customer id is the shop's own text, and may hold slashes.
	a.route(http.MethodPost, "/v1/customers/*rest", authz.Erase, a.eraseCustomer)
}

func (a *api) eraseOrder(c *gin.Context, caller access.Caller) error {
	request, err := readRequest(a, c, caller, &order.Erase{})
	if err != nil {
		return err
	}
	result, err := a.Erasure.Order(c.Request.Context(), request)
	if err != nil {
		return err
	}
	return replyResult(c, caller, http.StatusOK, result)
}

func (a *api) eraseCustomer(c *gin.Context, caller access.Caller) error {
	id, isErase := strings.CutSuffix(strings.TrimPrefix(c.Param("rest"), "/"), "/erase")
	if !isErase {
		return errNoRoute
	}
	path := params.New(url.Values{"id": {id}})
	id = path.Text("id")
	dryRun, queryErr := isDryRun(c)
	faults, err := readBody(c, &mailFields{})
	if err := cmp.Or(queryErr, err, order.Invalid(faults...), path.Err()); err != nil {
		return err
	}
	erase := a.Erasure.Customer
	if dryRun {
		erase = a.Erasure.PreviewCustomer
	}

	answer := struct {
		CustomerID string   `json:"customer_id"`
		Orders     []string `json:"orders"`
	}{CustomerID: id}
	if answer.Orders, err = erase(c.Request.Context(), caller.Actor, id); err != nil {
		return err
	}
	return reply(c, http.StatusOK, answer)
}
