package httpapi

import (
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
)

func (a *api) routeCommands() {
	const post, one = http.MethodPost, "/v1/orders/:id"
	a.route(post, "/v1/orders", authz.ChangeOrders, runs[order.Place](a, nil))
	a.route(post, one+"/payments", authz.ChangeOrders, runs[order.RecordPayment](a, nil))
	a.route(http.MethodPut, one+"/shipping", authz.ChangeOwnOrders, runs[order.ChangeShipping](a, nil))
	a.route(post, one+"/cancel", authz.ChangeOwnOrders, runs[order.Cancel](a, nil))
	a.route(post, one+"/shipments", authz.ChangeOrders, runs[order.Ship](a, nil))
	a.route(post, one+"/shipments/:shipment/status", authz.ChangeOrders,
		runs(a, func(c *gin.Context, report *order.ReportDelivery) { report.ShipmentID = c.Param("shipment") }))
	a.route(post, one+"/returns", authz.ChangeOrders, runs[order.Return](a, nil))
	a.route(post, one+"/refunds", authz.ChangeOrders, requireKey(runs[order.GrantCredit](a, nil)))
	a.route(post, one+"/refunds/:refund/outcome", authz.ChangeOrders,
		runs(a, func(c *gin.Context, report *order.RecordRefundOutcome) { report.RefundID = c.Param("refund") }))
	a.route(post, one+"/refunds/:refund/retry", authz.ChangeOrders,
		runs(a, func(c *gin.Context, retry *order.RetryRefund) { retry.RefundID = c.Param("refund") }))

	a.route(post, one+"/payments/void", authz.ChangeOrders, runs[order.VoidPayment](a, nil))
	a.route(post, one+"/refunds/:refund/withdraw", authz.ChangeOrders,
		runs(a, func(c *gin.Context, withdraw *order.WithdrawCredit) { withdraw.RefundID = c.Param("refund") }))
	a.route(post, one+"/refunds/:refund/approve", authz.ChangeOrders,
		runs(a, func(c *gin.Context, approve *order.ApproveRefund) { approve.RefundID = c.Param("refund") }))
	a.route(post, one+"/reinstate", authz.ChangeOrders, runs[order.Reinstate](a, nil))
	a.route(post, one+"/write-off", authz.ChangeOrders, runs[order.WriteOff](a, nil))
	a.route(post, one+"/disputes", authz.ChangeOrders, runs[order.RecordDispute](a, nil))
	a.route(post, one+"/hold", authz.ChangeOrders, runs[order.PlaceHold](a, nil))
	a.route(post, one+"/release", authz.ChangeOrders, runs[order.ReleaseHolds](a, nil))

	a.route(http.MethodPut, one+"/shipments/:shipment/tracking", authz.ChangeOrders,
		runs(a, func(c *gin.Context, correct *order.CorrectTracking) { correct.ShipmentID = c.Param("shipment") }))
	a.route(post, one+"/shipments/:shipment/reopen", authz.ChangeOrders,
		runs(a, func(c *gin.Context, reopen *order.Reopen) { reopen.ShipmentID = c.Param("shipment") }))
	a.route(post, one+"/return-requests", authz.ChangeOwnOrders, runs[order.RequestReturn](a, nil))
	a.route(post, one+"/return-requests/:request/approve", authz.ChangeOrders, a.answerReturnRequest(order.RequestApproved))
	a.route(post, one+"/return-requests/:request/refuse", authz.ChangeOrders, a.answerReturnRequest(order.RequestRefused))
	a.route(post, one+"/return-requests/:request/withdraw", authz.ChangeOwnOrders, a.answerReturnRequest(order.RequestWithdrawn))
	a.route(post, one+"/edits", authz.ChangeOrders, runs[order.Edit](a, nil))
	a.route(http.MethodPut, one+"/customer", authz.ChangeOrders, runs[order.ChangeCustomer](a, nil))
	a.route(post, one+"/notes", authz.ChangeOrders, runs[order.AddNote](a, nil))
}

func (a *api) answerReturnRequest(status order.RequestStatus) handler {
	return runs(a, func(c *gin.Context, answer *order.AnswerReturnRequest) {
		answer.RequestID, answer.Status = c.Param("request"), status
	})
}

// runs returns the handler of a command whose fields are the body's, and the
// path's where fromPath is set.
func runs[C order.Command](a *api, fromPath func(*gin.Context, *C)) handler {
	return func(c *gin.Context, caller access.Caller) error {
		var cmd C
		if fromPath != nil {
			fromPath(c, &cmd)
		}
		request, err := readRequest(a, c, caller, &cmd)
		if err != nil {
			return err
		}
		result, err := a.Orders.Execute(c.Request.Context(), request)
		if err != nil {
			return err
		}

		status := http.StatusOK
		if _, placed := request.Command.(order.Place); placed {
			status = http.StatusCreated
			c.Header("Location", "/v1/orders/"+result.Order.ID)
		}
		return replyResult(c, caller, status, result)
	}
}

func replyResult(c *gin.Context, caller access.Caller, status int, result command.Result) error {
	if result.Replayed {
		c.Header("Idempotent-Replayed", "true")
	}
	return replyOrder(c, caller, status, result.Order, result.History, result.Position)
}

// requireKey is for a command that nothing else would keep from paying twice.
func requireKey(next handler) handler {
	return func(c *gin.Context, caller access.Caller) error {
		dryRun, err := isDryRun(c)
		if err != nil {
			return err
		}
		if !dryRun && idempotencyKey(c) == "" {
			return problem.Refuse(problem.IdempotencyKeyRequired, "a credit needs an Idempotency-Key, so that sending it again cannot pay twice")
		}
		return next(c, caller)
	}
}
