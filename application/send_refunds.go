package application

import (
	"context"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
)

// recordTimeout is how long an outcome gets to reach the log, even where the
// call used up the handler's time or the process is stopping.
const recordTimeout = 3 * time.Second

// A RefundProvider moves money back to a customer.
type RefundProvider interface {
	// Refund may be called many times for one attempt, and must move the money
	// once. It reports a failure only on a definite refusal. Whenever the money
	// may have moved, it returns an error, which leaves the refund pending.
	Refund(ctx context.Context, call RefundCall) (RefundOutcome, error)
}

// A RefundCall asks a provider for one attempt at a refund.
type RefundCall struct {
	RefundID         string         `json:"refund_id"`
	Attempt          int            `json:"attempt"`
	OrderID          string         `json:"order_id"`
	PaymentReference string         `json:"payment_reference"`
	Amount           money.Amount   `json:"amount"`
	Currency         money.Currency `json:"currency"`
}

// Key is the call's idempotency key: the same for every try of one attempt.
func (c RefundCall) Key() string { return fmt.Sprintf("%s-%d", c.RefundID, c.Attempt) }

// A RefundOutcome is a provider's answer. Pending means that the provider will
// report the outcome by itself.
type RefundOutcome struct {
	Status    order.RefundStatus `json:"status"`
	Reference string             `json:"reference"`
	Reason    string             `json:"reason"`
}

// SendRefunds returns the reaction that sends a provider its refunds and
// records their outcomes. It starts at the first event, so refunds that were
// owed before the provider was set up are sent too.
func SendRefunds(orders *Orders, name order.Provider, provider RefundProvider) Reaction {
	sender := refundSender{orders: orders, provider: provider}
	return Reaction{
		Name:      "refund-" + string(name),
		FromStart: true,
		Wants:     func(record Record) bool { return attemptIn(record).provider == name },
		Handle:    sender.send,
	}
}

type refundAttempt struct {
	provider order.Provider
	refundID string
	number   int
}

// attemptIn returns the attempt that a record asks for, if any.
func attemptIn(record Record) refundAttempt {
	switch e := record.Event.(type) {
	case order.RefundRequested:
		if e.Cause != order.CauseOutside {
			return refundAttempt{e.Provider, e.RefundID, 1}
		}
	case order.RefundRetried:
		return refundAttempt{e.Provider, e.RefundID, e.Attempt}
	}
	return refundAttempt{}
}

type refundSender struct {
	orders   *Orders
	provider RefundProvider
}

const refundActor order.Actor = "system:refund"

func (s refundSender) send(ctx context.Context, record Record) error {
	attempt := attemptIn(record)
	o, _, err := s.orders.Get(ctx, refundActor, record.OrderID)
	if err != nil {
		return err
	}
	refund, _ := o.Refund(attempt.refundID)
	if refund.Status != order.RefundStatusPending || refund.Attempt != attempt.number {
		return ErrNothingToDo // A person or a callback has settled it meanwhile.
	}
	outcome, err := s.provider.Refund(ctx, RefundCall{
		RefundID: refund.ID, Attempt: refund.Attempt, OrderID: o.ID,
		PaymentReference: refund.PaymentReference, Amount: refund.Amount, Currency: o.Currency,
	})
	if err != nil || outcome.Status == order.RefundStatusPending {
		return err
	}

	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), recordTimeout)
	defer cancel()
	_, err = s.orders.Execute(ctx, Request{
		OrderID: o.ID, Metadata: caused(record, refundActor),
		Command: order.RecordRefundOutcome{
			RefundID: refund.ID, Attempt: refund.Attempt, Status: outcome.Status,
			Reference: CleanText(outcome.Reference), Reason: CleanText(outcome.Reason), FromReply: true,
		},
	})
	if err != nil {
		return fmt.Errorf("record that the refund %s: %w", outcome.Status, err)
	}
	return nil
}
