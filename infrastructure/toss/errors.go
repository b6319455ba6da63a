package toss

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/internal/signedcall"
)

type (
	// A refusal is Toss's definite no to a request.
	refusal struct{ error }
	// notAttempted says that nothing was done, for a reason that passes.
	notAttempted struct{ error }
	// unclear is an answer of Toss's that may hide a cancellation.
	unclear struct{ error }
)

func is[Kind error](err error) bool {
	_, found := errors.AsType[Kind](err)
	return found
}

var errWrongKey = errors.New("the secret key was refused by Toss Payments: check ORDERLOG_TOSS_SECRET_KEY")

// classify goes by the code, because Toss gives passing troubles a 400 or a 403.
func classify(response *http.Response, body []byte) error {
	var answer struct {
		Code    string `json:"code"`
		Message string `json:"message"`
	}
	coded := json.Unmarshal(body, &answer, jsontext.AllowInvalidUTF8(true)) == nil && answer.Code != ""
	if !coded {
		answer.Code, answer.Message = http.StatusText(response.StatusCode), string(body)
	}
	described := fmt.Errorf("the answer from Toss Payments was %d %s", response.StatusCode, plaintext.Clean(answer.Code+": "+answer.Message))

	switch answer.Code {
	case "UNAUTHORIZED_KEY", "INVALID_API_KEY", "INCORRECT_BASIC_AUTH_FORMAT", "API_KEY_ACCESS_DENIED", "FORBIDDEN_REQUEST",
		http.StatusText(http.StatusUnauthorized):
		return reaction.Permanent(fmt.Errorf("%w (%s)", errWrongKey, answer.Code))
	case "NOT_FOUND_PAYMENT", "NOT_FOUND":
		return reaction.Permanent(fmt.Errorf("%w (%w)", payment.ErrNoSuchPayment, described))
	case "ALREADY_CANCELED_PAYMENT", "ALREADY_REFUND_PAYMENT",
		"NOT_CANCELABLE_AMOUNT", "NOT_CANCELABLE_PAYMENT", "NOT_CANCELABLE_PAYMENT_FOR_DORMANT_USER",
		"NOT_ALLOWED_PARTIAL_REFUND", "NOT_ALLOWED_PARTIAL_REFUND_WAITING_DEPOSIT",
		"EXCEED_MAX_REFUND_DUE", "EXCEED_CANCEL_LIMIT", "EXCEED_CANCEL_AMOUNT_DISCOUNT_AMOUNT",
		"INVALID_REFUND_ACCOUNT_INFO", "INVALID_REFUND_ACCOUNT_NUMBER", "INVALID_BANK", "INVALID_CANCEL_REQUEST_ID", "INVALID_REQUEST",
		"REFUND_REJECTED", "FORBIDDEN_BANK_REFUND_REQUEST", "FAILED_CLOSED_ACCOUNT_REFUND":
		return reaction.Permanent(refusal{described})
	case "PROVIDER_ERROR", "NOT_AVAILABLE_BANK", "FORBIDDEN_CONSECUTIVE_REQUEST", "NOT_MATCHES_REFUNDABLE_AMOUNT":
		described = notAttempted{described}
	case "IDEMPOTENT_REQUEST_PROCESSING": // The key's answer is still to come.
	default:
		if coded && response.StatusCode != http.StatusTooManyRequests {
			described = unclear{described}
		}
	}
	return reaction.RetryAfter(signedcall.AskedPause(response.Header), described)
}
