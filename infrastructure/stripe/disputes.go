package stripe

import (
	"context"
	"slices"
	"time"

	sdk "github.com/stripe/stripe-go/v85"

	"github.com/orderlog/orderlog/domain/order"
)

// notAnotherWay leads the reason of a refund that a dispute has stopped.
const notAnotherWay = "the payment is disputed, and the bank may give this money back, so do not pay the customer another way: "

// Disputes lists a payment's disputes, but no inquiries that are closed.
func (g *Gateway) Disputes(ctx context.Context, paymentReference string) ([]order.StatedDispute, error) {
	params := &sdk.DisputeListParams{ListParams: fullPages()}
	params.PaymentIntent, params.Charge = target(paymentReference)
	var all []order.StatedDispute
	for dispute, err := range g.api.V1Disputes.List(ctx, params).All(ctx) {
		if err != nil {
			return nil, classifyRead(err, readDisputes)
		}
		if dispute.Status == sdk.DisputeStatusWarningClosed {
			continue
		}
		stated := order.StatedDispute{Reference: dispute.ID, Status: disputeStatus(dispute)}
		stated.Amount, stated.Currency = fromUnits(dispute.Amount, dispute.Currency)
		if details := dispute.EvidenceDetails; details != nil && details.DueBy != 0 {
			stated.DueBy = time.Unix(details.DueBy, 0).UTC()
		}
		all = append(all, stated)
	}
	slices.Reverse(all)
	return all, nil
}

// disputeStatus takes a status that it does not know for open, which makes refunds wait.
func disputeStatus(dispute *sdk.Dispute) order.DisputeStatus {
	switch dispute.Status {
	case sdk.DisputeStatusWarningNeedsResponse, sdk.DisputeStatusWarningUnderReview:
		return ""
	case sdk.DisputeStatusWon:
		return order.DisputeWon
	case sdk.DisputeStatusLost:
		return order.DisputeLost
	case sdk.DisputeStatusPrevented: // It was either blocked, or settled by paying the customer.
		var moved int64
		for _, transaction := range dispute.BalanceTransactions {
			moved += transaction.Amount
		}
		if moved < 0 {
			return order.DisputeLost
		}
		return order.DisputeWon
	default:
		return order.DisputeOpen
	}
}
