package payment

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
)

// maxStatements bounds how often one reconciliation asks the provider.
const maxStatements = 10

// A Reconciler keeps the orders in line with one gateway. It sends refunds and
// takes webhooks, and in both trusts only what the gateway says when it is asked.
type Reconciler struct {
	Provider order.Provider
	Gateway  Gateway
	Orders   *command.Orders
	Notices  Notices
	// ReadModels and Head find the order of a payment that names none.
	ReadModels query.ReadModels
	Head       func(context.Context) (int64, error)
	// Peers are the other gateways' reconcilers. Without them, staff must approve
	// the refund of a customer who paid twice through two gateways.
	Peers map[order.Provider]*Reconciler
}

// gateways returns every reconciler that this one can ask, itself included.
func (r *Reconciler) gateways() map[order.Provider]*Reconciler {
	all := map[order.Provider]*Reconciler{r.Provider: r}
	maps.Copy(all, r.Peers)
	return all
}

func (r *Reconciler) askable() []order.Provider { return slices.Sorted(maps.Keys(r.gateways())) }

// reconcile records what the gateway says of a payment, its refunds and its disputes,
// and returns an order and a statement that agree as far as they can.
//
// Webhooks and refund deliveries run this side by side, on any node, and a
// statement carries no time. Two races could leave old news on top of newer:
//
//  1. A fetches "succeeded". The refund fails, and B fetches and records that. A
//     would now record the success. So the order is read before the statement, and
//     the command names that version: A conflicts with B's append, and starts again.
//  2. A fetches "succeeded". The refund fails, and B fetches that, but finds nothing
//     to record, as with a dashboard refund that the order has not heard of. A meets
//     no conflict, and records the success. So whoever changed the order asks again,
//     until a statement changes nothing.
func (r *Reconciler) reconcile(ctx context.Context, orderID, paymentReference string, metadata eventlog.Metadata) (order.Order, order.Statement, error) {
	for range maxStatements {
		o, _, err := r.Orders.Get(ctx, metadata.Actor, orderID)
		if err != nil {
			return o, order.Statement{}, err
		}
		statement, unreadable, err := r.fetch(ctx, o, paymentReference)
		if err != nil {
			return o, statement, err
		}
		result, err := r.Orders.Execute(ctx, command.Request{OrderID: orderID, Command: statement, Metadata: metadata, IfVersion: o.Version})
		switch {
		case isConflict(err):
		case err != nil:
			return o, statement, fmt.Errorf("record the provider's statement: %w", err)
		case result.Order.Version == o.Version:
			return o, statement, r.raiseLeftovers(ctx, o, statement, unreadable)
		}
	}
	return order.Order{}, order.Statement{}, keepsChanging(orderID)
}

func isConflict(err error) bool {
	refusal, refused := errors.AsType[*order.Refusal](err)
	return refused && refusal.Code == command.CodeVersionConflict
}

func keepsChanging(orderID string) error {
	return fmt.Errorf("%w: order %s keeps changing", eventlog.ErrUnavailable, orderID)
}

// fetch asks the gateway for a statement. It also reports whether the payment has
// disputes that the key may not read.
func (r *Reconciler) fetch(ctx context.Context, o order.Order, reference string) (_ order.Statement, unreadable bool, _ error) {
	statement := order.Statement{Provider: r.Provider, PaymentReference: reference, Payment: &order.StatedPayment{}}
	payment, err := r.Gateway.Payment(ctx, reference)
	if errors.Is(err, ErrNoSuchPayment) {
		return statement, false, nil
	}
	if err != nil {
		return statement, false, err
	}
	*statement.Payment = order.StatedPayment{
		Names: payment.names(), Paid: payment.Paid, Awaited: payment.Awaited, Amount: payment.Amount, Currency: payment.Currency,
	}
	if statement.Payment.ForOtherOrder, err = r.forOtherOrder(ctx, o, payment); err != nil {
		return statement, false, err
	}
	if statement.Refunds, err = r.Gateway.Refunds(ctx, o.ID, reference); err != nil {
		return statement, false, err
	}
	if lister, lists := r.Gateway.(disputeLister); lists && payment.Disputed {
		if statement.Disputes, err = lister.Disputes(ctx, reference); errors.Is(err, ErrNotPermitted) {
			return statement, true, nil
		}
	}
	return statement, false, err
}

// confirm approves an overpayment's refund if the gateways bear out all of the
// order's payments. The approval names the version that every look-up saw, so a
// payment that is recorded meanwhile cannot slip past unasked.
func (r *Reconciler) confirm(ctx context.Context, orderID, refundID string, metadata eventlog.Metadata) error {
	for range maxStatements {
		o, _, err := r.Orders.Get(ctx, metadata.Actor, orderID)
		if refund, _ := o.Refund(refundID); err != nil || !o.Confirmable(refund, r.askable()...) {
			return err
		}
		for _, payment := range o.CountedPayments() {
			if _, _, err := r.gateways()[payment.Provider].reconcile(ctx, orderID, payment.Reference, metadata); err != nil {
				return err
			}
		}
		approve := command.Request{OrderID: orderID, Command: order.ApproveRefund{RefundID: refundID}, Metadata: metadata, IfVersion: o.Version}
		if _, err := r.Orders.Execute(ctx, approve); !isConflict(err) {
			return err
		}
	}
	return keepsChanging(orderID)
}
