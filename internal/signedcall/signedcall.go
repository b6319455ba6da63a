// Package signedcall posts JSON that is signed as Standard Webhooks, and sorts
// the answers into success, try again and give up.
package signedcall

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	webhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/application/reaction"
)

// maxAnswerBytes is all that is read of an answer, however long it is.
const maxAnswerBytes = 64 << 10

// A Secret signs calls.
type Secret struct {
	signer *webhooks.Webhook
}

// ParseSecret reads "whsec_" followed by at least 24 bytes in base64.
func ParseSecret(text string) (Secret, error) {
	encoded, prefixed := strings.CutPrefix(text, "whsec_")
	key, err := base64.StdEncoding.DecodeString(encoded)
	if !prefixed || err != nil || len(key) < 24 {
		return Secret{}, errors.New(`must be "whsec_" and at least 24 bytes in base64, such as whsec_$(openssl rand -base64 32)`)
	}
	signer, err := webhooks.NewWebhookRaw(key)
	return Secret{signer}, err
}

// A Call is one message to one endpoint.
type Call struct {
	URL string
	// ID is the webhook id and the idempotency key: the same for every try.
	ID   string
	Body []byte
	// Secrets each add a signature. There are two while one replaces another.
	Secrets []Secret
	// Retried says which answers other than 2xx are worth another try.
	Retried func(status int) bool
}

// A StatusError is an answer other than 2xx.
type StatusError struct {
	Status int
	Body   string
}

func (e *StatusError) Error() string {
	return strings.TrimSuffix(fmt.Sprintf("the endpoint answered %d %s: %s", e.Status, http.StatusText(e.Status), e.Body), ": ")
}

// NewClient returns a client that follows no redirect, since that would hand a
// signed message to an address that nobody chose.
func NewClient(transport *http.Transport) *http.Client {
	transport.MaxIdleConnsPerHost = 32
	return &http.Client{
		Transport:     transport,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

// Post sends a call, and returns the body of a 2xx answer. Its errors are ready
// for the job queue: those that trying again cannot cure are marked permanent.
func Post(ctx context.Context, client *http.Client, call Call) ([]byte, error) {
	request, err := call.request(ctx, time.Now())
	if err != nil {
		return nil, reaction.Permanent(err)
	}
	response, err := client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err // The URL may hold a token, so it stays out of the error.
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("the endpoint did not answer in time: %w", err)
	}
	if err != nil {
		return nil, fmt.Errorf("call the endpoint: %w", err)
	}
	defer func() { _ = response.Body.Close() }()

	body, err := io.ReadAll(io.LimitReader(response.Body, maxAnswerBytes))
	if response.StatusCode/100 != 2 {
		return nil, call.refusal(response, body)
	}
	if err != nil {
		return nil, fmt.Errorf("read the endpoint's answer: %w", err)
	}
	return body, nil
}

func (c Call) request(ctx context.Context, now time.Time) (*http.Request, error) {
	signatures := make([]string, len(c.Secrets))
	for i, secret := range c.Secrets {
		var err error
		if signatures[i], err = secret.signer.Sign(c.ID, now, c.Body); err != nil {
			return nil, fmt.Errorf("sign the call: %w", err)
		}
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.URL, bytes.NewReader(c.Body))
	if err != nil {
		return nil, errors.New("the endpoint's URL is not valid")
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "Orderlog")
	request.Header.Set("Idempotency-Key", c.ID)
	request.Header.Set(webhooks.HeaderWebhookID, c.ID)
	request.Header.Set(webhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(webhooks.HeaderWebhookSignature, strings.Join(signatures, " "))
	if traceParent := command.CorrelationOf(ctx).TraceParent; traceParent != "" {
		request.Header.Set("Traceparent", traceParent)
	}
	return request, nil
}

func (c Call) refusal(response *http.Response, body []byte) error {
	err := &StatusError{Status: response.StatusCode, Body: plaintext.Clean(string(body))}
	if c.Retried(response.StatusCode) {
		return reaction.RetryAfter(AskedPause(response.Header), err)
	}
	return reaction.Permanent(err)
}

// AskedPause returns the pause that an answer asks for, in seconds or as a date.
func AskedPause(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if at, err := http.ParseTime(value); err == nil {
		return max(time.Until(at), 0)
	}
	return 0
}
