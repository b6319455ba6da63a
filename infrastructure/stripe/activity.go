package stripe

import (
	"context"
	"errors"
	"time"

	sdk "github.com/stripe/stripe-go/v85"

	"github.com/orderlog/orderlog/application/payment"
)

// disputeLife is twice the three months that Stripe says a dispute can take.
const disputeLife = 180 * 24 * time.Hour

// Activity tells a sweep where to look. A key that may read only one of the
// two lists still gets that one.
func (g *Gateway) Activity(ctx context.Context, from, to time.Time, yield func(paymentReference string) error) error {
	err := g.eachMoved(ctx, from, to, yield)
	if err != nil && !errors.Is(err, payment.ErrNotPermitted) {
		return err
	}
	return errors.Join(err, g.eachDisputed(ctx, from.Add(-disputeLife), to, yield))
}

func (g *Gateway) eachMoved(ctx context.Context, from, to time.Time, yield func(string) error) error {
	params := &sdk.BalanceTransactionListParams{ListParams: fullPages(), CreatedRange: between(from, to), Expand: []*string{new("data.source")}}
	for transaction, err := range g.api.V1BalanceTransactions.List(ctx, params).All(ctx) {
		if err != nil {
			return classifyRead(err, readBalance)
		}
		if reference := paymentOf(transaction.Source); reference != "" {
			if err := yield(reference); err != nil {
				return err
			}
		}
	}
	return nil
}

// eachDisputed finds what the balance does not show. An inquiry moves no money,
// and neither does the loss of a dispute, whose money left when it was opened.
func (g *Gateway) eachDisputed(ctx context.Context, from, to time.Time, yield func(string) error) error {
	params := &sdk.DisputeListParams{ListParams: fullPages(), CreatedRange: between(from, to)}
	for dispute, err := range g.api.V1Disputes.List(ctx, params).All(ctx) {
		if err != nil {
			return classifyRead(err, readDisputes)
		}
		if err := yield(referenceOf(dispute.PaymentIntent, dispute.Charge)); err != nil {
			return err
		}
	}
	return nil
}

func between(from, to time.Time) *sdk.RangeQueryParams {
	return &sdk.RangeQueryParams{GreaterThanOrEqual: max(from.Unix(), 0), LesserThanOrEqual: to.Unix()}
}

// paymentOf returns nothing for a payout, a fee and the like.
func paymentOf(source *sdk.BalanceTransactionSource) string {
	switch {
	case source == nil:
		return ""
	case source.Charge != nil:
		return referenceOf(source.Charge.PaymentIntent, source.Charge)
	case source.Refund != nil:
		return referenceOf(source.Refund.PaymentIntent, source.Refund.Charge)
	case source.Dispute != nil:
		return referenceOf(source.Dispute.PaymentIntent, source.Dispute.Charge)
	default:
		return ""
	}
}

func referenceOf(intent *sdk.PaymentIntent, charge *sdk.Charge) string {
	switch {
	case intent != nil:
		return intent.ID
	case charge != nil:
		return charge.ID
	default:
		return ""
	}
}
