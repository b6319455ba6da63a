package stripe

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	sdk "github.com/stripe/stripe-go/v85"

	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/internal/signedcall"
)

// A refusal is Stripe's definite no to a request.
type refusal struct{ error }

// classify makes an error of the SDK ready for the job queue.
func classify(err error) error {
	answer, ok := errors.AsType[*sdk.Error](err)
	if !ok {
		return fmt.Errorf("call Stripe: %w", err)
	}
	// The SDK's own text is the whole error as JSON, which may hold the customer.
	described := fmt.Errorf("the answer from Stripe was %s: %s",
		strings.TrimSpace(fmt.Sprint(answer.HTTPStatusCode, " ", answer.Code)), plaintext.Clean(answer.Msg))
	switch status, header := answer.HTTPStatusCode, headerOf(answer); {
	case status == http.StatusUnauthorized: // Its message quotes the key.
		return reaction.Permanent(errors.New("the secret key was refused by Stripe: check ORDERLOG_STRIPE_SECRET_KEY"))
	case status == http.StatusForbidden:
		return reaction.Permanent(errors.New(
			"the key lacks a permission at Stripe: ORDERLOG_STRIPE_SECRET_KEY must read PaymentIntents and charges, and write refunds"))
	case status == http.StatusNotFound, answer.Code == sdk.ErrorCodeResourceMissing, answer.Code == sdk.ErrorCodeLivemodeMismatch:
		return reaction.Permanent(fmt.Errorf("%w (%w)", payment.ErrNoSuchPayment, described))
	case status != http.StatusBadRequest && status != http.StatusPaymentRequired, header.Get("Stripe-Should-Retry") == "true",
		answer.Code == sdk.ErrorCodeRateLimit, answer.Code == sdk.ErrorCodeLockTimeout, answer.Type == sdk.ErrorTypeAPI:
		return reaction.RetryAfter(signedcall.AskedPause(header), described)
	case answer.Type == sdk.ErrorTypeIdempotency: // The key's first request may have paid.
		return reaction.Permanent(described)
	case answer.Code == sdk.ErrorCodeChargeDisputed, answer.Code == sdk.ErrorCodeRefundDisputedPayment:
		return reaction.Permanent(refusal{fmt.Errorf("%s%w", notAnotherWay, described)})
	default:
		return reaction.Permanent(refusal{described})
	}
}

// The permissions that refunds can do without, as Stripe's dashboard names them.
const (
	readDisputes = "Disputes"
	readBalance  = "Balance transaction sources"
)

func grant(permission string) string {
	return fmt.Sprintf("give ORDERLOG_STRIPE_SECRET_KEY read access to %s", permission)
}

// classifyRead is like classify, for a request that needs one of those permissions.
func classifyRead(err error, permission string) error {
	if answer, ok := errors.AsType[*sdk.Error](err); ok && answer.HTTPStatusCode == http.StatusForbidden {
		return reaction.Permanent(fmt.Errorf("%w at Stripe: %s", payment.ErrNotPermitted, grant(permission)))
	}
	return classify(err)
}

// replayedFault reports whether Stripe only repeated the 500 that it has stored under a key.
func replayedFault(err error) bool {
	answer, ok := errors.AsType[*sdk.Error](err)
	return ok && answer.HTTPStatusCode >= http.StatusInternalServerError && headerOf(answer).Get("Idempotent-Replayed") == "true"
}

func headerOf(answer *sdk.Error) http.Header {
	if answer.LastResponse == nil {
		return nil
	}
	return answer.LastResponse.Header
}
