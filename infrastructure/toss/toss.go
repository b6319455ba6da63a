// Package toss records payments and makes refunds through Toss Payments.
package toss

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/orderlog/orderlog/internal/providerhttp"
	"github.com/orderlog/orderlog/internal/signedcall"
)

// Options name one Toss Payments merchant.
type Options struct {
	SecretKey string
	// URL has no default here, so that nothing reaches Toss by omission.
	URL string
}

// A Gateway implements [payment.Gateway], and also lists activity.
type Gateway struct {
	origin, secretKey string
	client            *http.Client
	// quietUntil is the Unix time, in nanoseconds, before which an [Inbox] takes no webhook.
	quietUntil atomic.Int64
}

// New returns a gateway. It makes no call.
func New(options Options) (*Gateway, error) {
	origin, err := providerhttp.Origin(options.URL)
	if err != nil {
		return nil, err
	}
	key := strings.TrimSpace(options.SecretKey)
	if _, kind, _ := strings.Cut(key, "_"); strings.HasPrefix(kind, "ck_") || strings.HasPrefix(kind, "gck_") {
		return nil, errors.New("the key is a client key; use the secret key (…_sk_… or …_gsk_…)")
	}
	return &Gateway{origin: origin, secretKey: key, client: providerhttp.NewClient()}, nil
}

func (g *Gateway) get(ctx context.Context, path string) (tossPayment, error) {
	return g.callPayment(ctx, http.MethodGet, path, nil, "")
}

// callPayment makes a request under /v1/payments, all of which answer with the payment.
func (g *Gateway) callPayment(ctx context.Context, method, path string, body []byte, idempotencyKey string) (p tossPayment, _ error) {
	answer, err := g.call(ctx, method, "payments/"+path, body, idempotencyKey)
	if err != nil {
		return p, err
	}
	if err := json.Unmarshal(answer, &p, jsontext.AllowInvalidUTF8(true)); err != nil || p.PaymentKey == "" {
		return p, errors.Join(errors.New("the answer from Toss Payments holds no payment"), err)
	}
	return p, nil
}

func (g *Gateway) call(ctx context.Context, method, path string, body []byte, idempotencyKey string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, g.origin+"/v1/"+path, bytes.NewReader(body))
	if err != nil {
		return nil, fmt.Errorf("prepare the call to Toss Payments: %w", err)
	}
	request.SetBasicAuth(g.secretKey, "")
	request.Header.Set("Accept-Language", "en-US")
	if method == http.MethodPost {
		request.Header.Set("Content-Type", "application/json")
		request.Header.Set("Idempotency-Key", idempotencyKey)
	}
	response, err := g.client.Do(request)
	if err != nil {
		return nil, fmt.Errorf("call Toss Payments: %w", err)
	}
	defer func() { _ = response.Body.Close() }()

	if response.StatusCode == http.StatusTooManyRequests {
		g.quietUntil.Store(time.Now().Add(min(max(signedcall.AskedPause(response.Header), minQuiet), maxQuiet)).UnixNano())
	}
	answer, err := io.ReadAll(response.Body)
	switch {
	case response.StatusCode != http.StatusOK:
		return nil, classify(response, answer)
	case err != nil:
		return nil, fmt.Errorf("read the answer from Toss Payments: %w", err)
	}
	return answer, nil
}
