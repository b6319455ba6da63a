package console

import (
	"errors"
	"net/http"
	"net/url"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/wording"
)

var customerErasurePage = newPage[customerErasure]("customer_erasure", "order_table", "retype")

type customerErasure struct {
	query.Page[query.OrderSummary]
	CustomerID string
	Error      string
	Retype     retype
}

// A customer's id may be any text, so it goes in the query and not in the path.
func (c *console) routeCustomerErasure() {
	c.get("/admin/customers/erase", authz.Erase, func(v *visit) error { return c.reviewCustomerErasure(v, http.StatusOK, "") })
	c.post("/admin/customers/erase", authz.Erase, c.eraseCustomer)
}

func (c *console) reviewCustomerErasure(v *visit, status int, refusal string) error {
	id := v.query().Text("customer_id")
	page, err := c.ReadModels.Orders(v.ctx, query.OrderFilter{CustomerID: id}, query.Paging{Limit: pageSize})
	if err != nil {
		return err
	}
	if id == "" || len(page.Data) == 0 {
		return problem.Refuse(order.CodeNotFound, "no order has this customer id")
	}
	field := retypeIn(v.r.PostForm, "customer's", id)
	field.Wrong = v.r.Method == http.MethodPost && !retyped(v.r.PostForm, id)
	return customerErasurePage.renderAs(v, status, customerErasure{Page: page, CustomerID: id, Error: refusal, Retype: field})
}

func (c *console) eraseCustomer(v *visit) error {
	id := v.query().Text("customer_id")
	if !retyped(v.r.PostForm, id) {
		return c.reviewCustomerErasure(v, http.StatusUnprocessableEntity, "")
	}
	erased, err := c.Erasure.Customer(v.ctx, v.caller.Actor, id)
	if refusal, refused := errors.AsType[*order.Refusal](err); refused {
		return c.reviewCustomerErasure(v, v.problem(refusal).Status, refusal.Detail)
	}
	if err != nil {
		return err
	}
	return v.done(address("/admin/orders", url.Values{}, "customer_id", id), "Erased the personal data of "+wording.Count(len(erased), "order")+".")
}
