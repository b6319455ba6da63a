package easypost

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/http"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/orderlog/orderlog/application/payment"
)

// ReadWebhook implements [tracking.Service]. Every endpoint is sent every kind of event.
func (s *Service) ReadWebhook(header http.Header, body []byte) (string, error) {
	if len(s.secret) == 0 {
		return "", fmt.Errorf("%w: no webhook secret is set for EasyPost", payment.ErrBadWebhook)
	}
	mac := hmac.New(sha256.New, s.secret)
	mac.Write(body)
	if !hmac.Equal([]byte(header.Get("X-Hmac-Signature")), []byte("hmac-sha256-hex="+hex.EncodeToString(mac.Sum(nil)))) {
		return "", fmt.Errorf("%w: the signature in X-Hmac-Signature is missing, or does not match the body and the webhook secret", payment.ErrBadWebhook)
	}
	var event struct {
		Description string         `json:"description"`
		Result      jsontext.Value `json:"result"`
	}
	if json.Unmarshal(body, &event, lenient) != nil {
		return "", fmt.Errorf("%w: the body is not an event in JSON", payment.ErrBadWebhook)
	}
	if !strings.HasPrefix(event.Description, "tracker.") {
		return "", nil
	}
	var tracker struct {
		ID string `json:"id"`
	}
	if json.Unmarshal(event.Result, &tracker, lenient) != nil || !trackerID.MatchString(tracker.ID) {
		return "", fmt.Errorf("%w: the event's result is not a tracker", payment.ErrBadWebhook)
	}
	return tracker.ID, nil
}
