// Package payment keeps orders and payment providers in agreement. It sends
// refunds, records what providers report, and raises a notice for the rest.
package payment

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
)

// A Gateway is a payment provider that can be asked what it has done.
//
// Its errors go to the job queue as they are. So it wraps one that no retry can
// cure, such as a wrong key, in [reaction.Permanent], and one that asks for a pause
// in [reaction.RetryAfter]. Any other is retried with back-off.
type Gateway interface {
	// RefundProvider sends a refund. Providers forget idempotency keys, so before
	// every call the caller has looked for the refund in Refunds, and not found it.
	RefundProvider
	// Payment returns a payment as it stands, or [ErrNoSuchPayment].
	Payment(ctx context.Context, reference string) (GatewayPayment, error)
	// Refunds returns a payment's refunds as they stand, oldest first. It leaves
	// out those that Orderlog made for another order.
	Refunds(ctx context.Context, orderID, paymentReference string) ([]order.StatedRefund, error)
	// ReadWebhook verifies a message, and returns the payment that it is about.
	// That has no Reference where the message is of no concern.
	ReadWebhook(ctx context.Context, header http.Header, body []byte) (GatewayPayment, error)
}

// A disputeLister is a [Gateway] that knows of disputes.
type disputeLister interface {
	// Disputes returns a payment's disputes as they stand, or [ErrNotPermitted].
	Disputes(ctx context.Context, paymentReference string) ([]order.StatedDispute, error)
}

// An activityLister is a [Gateway] that can say where to look for missed webhooks.
type activityLister interface {
	// Activity passes yield the reference of every payment whose money may have moved
	// in a period, in any order and perhaps repeatedly. It stops at yield's first error.
	Activity(ctx context.Context, from, to time.Time, yield func(paymentReference string) error) error
}

var (
	// ErrNotPermitted marks a list that the shop's key may not read. Refunds go on without it.
	ErrNotPermitted = errors.New("the key lacks a permission")
	// ErrNoSuchPayment must not fail a refund. If the secret key was changed to
	// another account's after a try whose reply was lost, the money has moved, and
	// staff who saw "failed" would pay it again.
	ErrNoSuchPayment = errors.New("the provider has no such payment: check its reference, and that the secret key is of the same account and mode")
	// ErrBadWebhook marks a message that is not the provider's, or cannot be read.
	ErrBadWebhook = errors.New("the webhook is refused")
)

// A GatewayPayment is a payment as its provider sees it.
type GatewayPayment struct {
	Reference string
	// Alias is the provider's other name for the same money, if it has one.
	Alias string
	// OrderID is the order that the payment names, if any.
	OrderID string
	// Partial is set where a message gave only the above.
	Partial bool
	// Paid stays set once the money has arrived, whatever is refunded.
	Paid     bool
	Amount   money.Amount
	Currency money.Currency
	// Refunded is set where the payment's refunds are worth a look.
	Refunded bool
	// Disputed is set where the payment has, or has had, a dispute or an inquiry.
	Disputed bool
	// Awaited is set for a transfer that has not arrived, or that the bank took back.
	Awaited bool
}

func (p GatewayPayment) names() []string {
	if p.Alias == "" {
		return []string{p.Reference}
	}
	return []string{p.Reference, p.Alias}
}
