// Package shop calls the shop's own refund and shipping endpoints.
package shop

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/internal/signedcall"
)

// An Endpoint is one of the shop's URLs. It serves as an
// [payment.RefundProvider] or as an [policy.ShippingService].
type Endpoint struct {
	url    string
	secret signedcall.Secret
	client *http.Client
}

// NewEndpoint returns an endpoint whose calls are signed with a "whsec_" secret.
func NewEndpoint(address, secret string) (*Endpoint, error) {
	if parsed, err := url.Parse(address); err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return nil, errors.New("the URL must start with http:// or https:// and name a host")
	}
	parsedSecret, err := signedcall.ParseSecret(secret)
	if err != nil {
		return nil, fmt.Errorf("the signing secret %w", err)
	}
	client := signedcall.NewClient(http.DefaultTransport.(*http.Transport).Clone())
	return &Endpoint{url: address, secret: parsedSecret, client: client}, nil
}

func post[T any](ctx context.Context, e *Endpoint, key string, message T) ([]byte, error) {
	body, err := json.Marshal(message)
	if err != nil {
		return nil, fmt.Errorf("encode the call: %w", err)
	}
	return signedcall.Post(ctx, e.client, signedcall.Call{URL: e.url, ID: key, Body: body, Secrets: []signedcall.Secret{e.secret}, Retried: retried})
}

// retried includes the answers of a server that is being deployed, and lacks its
// route or its secret for a while. Any other refusal is of the call itself, and
// staff should hear of it at once, since money or a parcel is waiting.
func retried(status int) bool {
	switch status {
	case http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound, http.StatusMethodNotAllowed,
		http.StatusRequestTimeout, http.StatusConflict, http.StatusTooManyRequests:
		return true
	}
	return status >= http.StatusInternalServerError
}
