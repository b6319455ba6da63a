package providers_test

import (
	"cmp"
	"fmt"
	"net/http"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/order"
)

const (
	tossKey   = "test_sk_standin"
	tossRoute = "/v1/providers/toss/webhook"
)

type tossStandIn struct {
	books
	url string
}

type tossPayment struct {
	PaymentKey     string       `json:"paymentKey"`
	OrderID        string       `json:"orderId"`
	Status         string       `json:"status"`
	ApprovedAt     *string      `json:"approvedAt"`
	Currency       string       `json:"currency"`
	TotalAmount    int64        `json:"totalAmount"`
	BalanceAmount  int64        `json:"balanceAmount"`
	TaxFreeAmount  int64        `json:"taxFreeAmount"`
	Cancels        []tossCancel `json:"cancels"`
	VirtualAccount *struct{}    `json:"virtualAccount"`
	Metadata       *struct{}    `json:"metadata"`
}

type tossCancel struct {
	TransactionKey string `json:"transactionKey"`
	CancelAmount   int64  `json:"cancelAmount"`
	TaxFreeAmount  int64  `json:"taxFreeAmount"`
	CancelReason   string `json:"cancelReason"`
	CancelStatus   string `json:"cancelStatus"`
}

func tossError(status int, code, message string) answer {
	return answer{status, fmt.Appendf(nil, `{"code": %q, "message": %q}`, code, message)}
}

var tossDialect = dialect{
	missing: tossError(404, "NOT_FOUND_PAYMENT", "존재하지 않는 결제"),
	// Its status says that all is lost, and its code that it is not.
	busy:     tossError(403, "FORBIDDEN_CONSECUTIVE_REQUEST", "Too many requests"),
	broken:   tossError(500, "FAILED_INTERNAL_SYSTEM_PROCESSING", "Something went wrong"),
	declined: tossError(403, "EXCEED_MAX_REFUND_DUE", "The refund was declined"),
	tooMuch:  tossError(403, "NOT_CANCELABLE_AMOUNT", "More than is left of the payment"),
	accepted: func(a account, _ entry) answer { return answerWith(200, a.tossPayment()) },
}

func newToss(t *testing.T) *tossStandIn {
	s, mux := new(tossStandIn), http.NewServeMux()
	mux.HandleFunc("POST /v1/payments/{key}/cancel", s.cancel)
	mux.HandleFunc("GET /v1/payments/{key}", func(w http.ResponseWriter, r *http.Request) { s.show(w, r.PathValue("key")) })
	mux.HandleFunc("GET /v1/payments/orders/{id}", func(w http.ResponseWriter, r *http.Request) { s.show(w, "pi_"+r.PathValue("id")) })
	s.url = serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if user, password, _ := r.BasicAuth(); user != tossKey || password != "" {
			tossError(401, "UNAUTHORIZED_KEY", "Unknown key").send(w)
			return
		}
		mux.ServeHTTP(w, r)
	}))
	return s
}

func (s *tossStandIn) settings() []string {
	return []string{"ORDERLOG_TOSS_URL=" + s.url, "ORDERLOG_TOSS_SECRET_KEY=" + tossKey}
}

func (s *tossStandIn) cancel(w http.ResponseWriter, r *http.Request) {
	var asked tossCancel
	if err := json.UnmarshalRead(r.Body, &asked); err != nil || asked.CancelReason == "" || len(asked.CancelReason) > 200 {
		tossError(400, "INVALID_REQUEST", "Bad request").send(w)
		return
	}
	a := s.read(r.PathValue("key"))
	amount := cmp.Or(asked.CancelAmount, a.left()) // No amount means everything.
	s.refund(w, r, tossDialect, a.id, entry{amount: amount, taxFree: asked.TaxFreeAmount, reason: asked.CancelReason})
}

func (s *tossStandIn) show(w http.ResponseWriter, payment string) {
	reply := tossDialect.missing
	s.with(payment, func(a *account) { a.lookUps++; reply = answerWith(200, a.tossPayment()) })
	reply.send(w)
}

func (a account) tossPayment() tossPayment {
	p := tossPayment{
		PaymentKey: a.id, OrderID: a.orderID, Status: "DONE", ApprovedAt: new("2026-03-01T12:00:00+09:00"),
		Currency: a.currency, TotalAmount: a.amount, BalanceAmount: a.left(), TaxFreeAmount: a.taxFree,
	}
	statuses := map[order.RefundStatus]string{"succeeded": "DONE", "pending": "IN_PROGRESS", "failed": "ABORTED"}
	for _, refund := range a.refunds {
		p.Cancels = append(p.Cancels, tossCancel{refund.id, refund.amount, refund.taxFree, refund.reason, statuses[refund.status]})
		p.TaxFreeAmount -= refund.taxFree
	}
	switch {
	case a.unpaid && a.left() == 0:
		p.Status, p.ApprovedAt = "CANCELED", nil
	case a.unpaid:
		p.Status, p.ApprovedAt = "WAITING_FOR_DEPOSIT", nil
	case a.left() == 0:
		p.Status = "CANCELED"
	case a.left() < a.amount:
		p.Status = "PARTIAL_CANCELED"
	}
	if a.virtual {
		p.VirtualAccount = &struct{}{}
	}
	return p
}

// tell sends a webhook in which all but the payment's key is false.
func (s *tossStandIn) tell(c rig.Client, payment string) rig.Answer {
	return c.As("").Post(tossRoute, `{"eventType": "PAYMENT_STATUS_CHANGED",
		"data": {"paymentKey": `+rig.Quote(payment)+`, "orderId": "another", "status": "DONE", "totalAmount": 1}}`)
}
