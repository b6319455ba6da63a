// Package stripe records payments and makes refunds through Stripe.
package stripe

import (
	"errors"
	"strings"

	sdk "github.com/stripe/stripe-go/v85"

	"github.com/orderlog/orderlog/internal/providerhttp"
)

// The metadata that Orderlog sets on a refund.
const (
	orderKey   = "order_id"
	refundKey  = "orderlog_refund_id"
	attemptKey = "orderlog_attempt"
)

// Options name one Stripe account.
type Options struct {
	SecretKey string
	// WebhookSecret may be empty, and every webhook is then refused.
	WebhookSecret string
	// OrderKey is the key of a payment's metadata that holds its order's id. If it is
	// client_reference_id, that field of a Checkout Session names the order too.
	OrderKey string
	// URL has no default here, so that nothing reaches Stripe by omission.
	URL string
}

// A Gateway implements [payment.Gateway], and also lists disputes and activity.
type Gateway struct {
	api           *sdk.Client
	webhookSecret string
	orderKey      string
	live          bool
}

// New returns a gateway. It makes no call.
func New(options Options) (*Gateway, error) {
	origin, err := providerhttp.Origin(options.URL)
	if err != nil {
		return nil, err
	}
	key := strings.TrimSpace(options.SecretKey)
	if strings.HasPrefix(key, "pk_") {
		return nil, errors.New("the key is a publishable one; use a secret key (sk_…) or a restricted key (rk_…)")
	}
	// The job queue does the retrying, since it looks the refund up in between.
	backends := sdk.NewBackendsWithConfig(&sdk.BackendConfig{
		URL: &origin, HTTPClient: providerhttp.NewClient(), MaxNetworkRetries: new(int64(0)),
		EnableTelemetry: new(false), LeveledLogger: &sdk.LeveledLogger{Level: sdk.LevelNull},
	})
	return &Gateway{
		api:           sdk.NewClient(key, sdk.WithBackends(backends)),
		orderKey:      options.OrderKey,
		webhookSecret: strings.TrimSpace(options.WebhookSecret), live: strings.Contains(key, "_live_"),
	}, nil
}

// isIntent refuses a PaymentIntent's client secret, which starts like its id.
func isIntent(reference string) bool {
	return strings.HasPrefix(reference, "pi_") && !strings.Contains(reference, "_secret_")
}

// isCharge tells a charge's id from a PaymentIntent's. Methods other than cards use py_.
func isCharge(reference string) bool {
	return strings.HasPrefix(reference, "ch_") || strings.HasPrefix(reference, "py_")
}
