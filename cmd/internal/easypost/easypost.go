// Package easypost follows parcels through EasyPost's trackers.
package easypost

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"golang.org/x/text/unicode/norm"

	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/internal/providerhttp"
	"github.com/orderlog/orderlog/internal/signedcall"
	"github.com/orderlog/orderlog/internal/tracking"
)

// Options say which account to use.
type Options struct {
	APIKey string
	// WebhookSecret may be left out. Every webhook is then refused.
	WebhookSecret string
	// URL is the API's scheme and host. It may end in /v2, as EasyPost's docs give it.
	URL string
}

// A Service is a [tracking.Service].
type Service struct {
	origin, key string
	secret      []byte
	client      *http.Client
}

// New checks the options, and calls nothing.
func New(options Options) (*Service, error) {
	origin, err := providerhttp.Origin(strings.TrimSuffix(strings.TrimRight(options.URL, "/"), "/v2"))
	if err != nil {
		return nil, err
	}
	return &Service{
		origin: origin, key: strings.TrimSpace(options.APIKey),
		secret: []byte(norm.NFKD.String(options.WebhookSecret)), client: providerhttp.NewClient(),
	}, nil
}

// Register implements [tracking.Service]. EasyPost knows carriers only by its own names,
// so where it refuses the shop's, it is asked to tell the carrier from the number.
func (s *Service) Register(ctx context.Context, carrier, number string) (tracking.Tracker, error) {
	var request struct {
		Tracker struct {
			Code    string `json:"tracking_code"`
			Carrier string `json:"carrier,omitempty"`
		} `json:"tracker"`
	}
	request.Tracker.Code, request.Tracker.Carrier = number, carrier
	body, err := json.Marshal(request)
	if err != nil {
		return tracking.Tracker{}, reaction.Permanent(errors.New("the carrier or the tracking number is not valid text"))
	}
	tracker, err := s.call(ctx, http.MethodPost, "trackers", body)
	switch {
	case !refusedWith(err, http.StatusBadRequest, http.StatusNotFound, http.StatusUnprocessableEntity):
		return tracker, err
	case carrier != "":
		return s.Register(ctx, "", number)
	}
	return tracker, reaction.Permanent(fmt.Errorf("%w; check the parcel's carrier and tracking number", err))
}

// Tracker implements [tracking.Service].
func (s *Service) Tracker(ctx context.Context, id string) (tracking.Tracker, error) {
	tracker, err := s.call(ctx, http.MethodGet, "trackers/"+url.PathEscape(id), nil)
	if refusedWith(err, http.StatusNotFound) {
		err = tracking.ErrNoTracker
	}
	return tracker, err
}

func (s *Service) call(ctx context.Context, method, path string, body []byte) (tracking.Tracker, error) {
	request, err := http.NewRequestWithContext(ctx, method, s.origin+"/v2/"+path, bytes.NewReader(body))
	if err != nil {
		return tracking.Tracker{}, errors.New("the URL of EasyPost is not valid")
	}
	request.SetBasicAuth(s.key, "")
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "Orderlog")
	response, err := s.client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err // The URL may hold a tracker's id.
	}
	if err != nil {
		return tracking.Tracker{}, fmt.Errorf("call EasyPost: %w", err)
	}
	defer func() { _ = response.Body.Close() }()

	answer, err := io.ReadAll(response.Body)
	if response.StatusCode/100 != 2 {
		return tracking.Tracker{}, reaction.RetryAfter(signedcall.AskedPause(response.Header), newStatusError(response.StatusCode, answer))
	}
	if err != nil {
		return tracking.Tracker{}, fmt.Errorf("read EasyPost's answer: %w", err)
	}
	return readTracker(answer)
}

// A statusError leaves out EasyPost's message, which can repeat the tracking number.
type statusError struct {
	status int
	code   string
}

var errorCode = regexp.MustCompile(`^[A-Z_.]{1,80}$`)

func newStatusError(status int, body []byte) *statusError {
	var answer struct {
		Error struct {
			Code string `json:"code"`
		} `json:"error"`
	}
	if json.Unmarshal(body, &answer, lenient) != nil || !errorCode.MatchString(answer.Error.Code) {
		return &statusError{status, http.StatusText(status)}
	}
	return &statusError{status, answer.Error.Code}
}

func (e *statusError) Error() string {
	text := fmt.Sprintf("EasyPost answered %d %s", e.status, e.code)
	if e.status == http.StatusUnauthorized || e.status == http.StatusForbidden {
		text += "; check the API key"
	}
	return text
}

func refusedWith(err error, statuses ...int) bool {
	refusal, refused := errors.AsType[*statusError](err)
	return refused && slices.Contains(statuses, refusal.status)
}
