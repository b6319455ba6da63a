package stripe

import (
	"context"
	"strings"

	sdk "github.com/stripe/stripe-go/v85"

	"github.com/orderlog/orderlog/application"
)

// Payment implements [application.Gateway]. A charge that has a PaymentIntent
// goes by that, with its own id as the alias.
func (g *Gateway) Payment(ctx context.Context, reference string) (application.GatewayPayment, error) {
	if isCharge(reference) {
		charge, err := g.api.V1Charges.Retrieve(ctx, reference, nil)
		if err != nil {
			return application.GatewayPayment{}, classify(err)
		}
		return g.fromCharge(charge), nil
	}
	intent, err := g.api.V1PaymentIntents.Retrieve(ctx, reference, nil)
	if err != nil {
		return application.GatewayPayment{}, classify(err)
	}
	payment := application.GatewayPayment{
		Reference: intent.ID, OrderID: strings.TrimSpace(intent.Metadata[g.orderKey]), Paid: intent.Status == sdk.PaymentIntentStatusSucceeded,
	}
	if intent.LatestCharge != nil {
		payment.Alias = intent.LatestCharge.ID
	}
	payment.Amount, payment.Currency = fromUnits(intent.AmountReceived, intent.Currency)
	return payment, nil
}

func (g *Gateway) fromCharge(charge *sdk.Charge) application.GatewayPayment {
	payment := application.GatewayPayment{
		Reference: charge.ID, OrderID: strings.TrimSpace(charge.Metadata[g.orderKey]),
		Paid: charge.Status == sdk.ChargeStatusSucceeded && charge.Captured,
	}
	if charge.PaymentIntent != nil {
		payment.Reference, payment.Alias = charge.PaymentIntent.ID, charge.ID
	}
	payment.Amount, payment.Currency = fromUnits(charge.AmountCaptured, charge.Currency)
	return payment
}
