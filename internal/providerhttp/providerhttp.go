// Package providerhttp is how Orderlog connects to the API of a payment provider or a tracking service.
package providerhttp

import (
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/orderlog/orderlog/internal/signedcall"
)

// maxAnswerBytes is many times the longest list that is asked for.
const maxAnswerBytes = 4 << 20

// maxCallTime is for callers with no deadline of their own. A list can take a minute.
const maxCallTime = 2 * time.Minute

// NewClient returns a client that follows no redirect, and reads no answer without end.
func NewClient() *http.Client {
	client := signedcall.NewClient(http.DefaultTransport.(*http.Transport).Clone())
	client.Transport = bounded{client.Transport}
	client.Timeout = maxCallTime
	return client
}

type bounded struct{ http.RoundTripper }

func (b bounded) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := b.RoundTripper.RoundTrip(request)
	if err == nil {
		response.Body = http.MaxBytesReader(nil, response.Body, maxAnswerBytes)
	}
	return response, err
}

// Origin checks the address of an API, and returns it with no slash at its end.
func Origin(address string) (string, error) {
	address = strings.TrimRight(address, "/")
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host == "" || address != "http://"+parsed.Host && address != "https://"+parsed.Host {
		return "", errors.New("the URL must be http:// or https:// and a host, with no path")
	}
	return address, nil
}
