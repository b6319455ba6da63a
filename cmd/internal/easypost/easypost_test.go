package easypost_test

import (
	"crypto/hmac"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/cmd/internal/easypost"
	"github.com/orderlog/orderlog/internal/tracking"
)

// answering returns a service whose every call gets one answer. Status 0 hangs up.
func answering(t *testing.T, secret string, status int, body string) *easypost.Service {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if status == 0 {
			panic(http.ErrAbortHandler)
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
	t.Cleanup(server.Close)
	service, err := easypost.New(easypost.Options{APIKey: "SECRET-key", WebhookSecret: secret, URL: server.URL + "/v2/"})
	if err != nil {
		t.Fatal(err)
	}
	return service
}

func TestATrackersStatusIsDatedByItsScan(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2026, 3, n, 0, 0, 0, 0, time.UTC) }
	const details = `[{"status": "in_transit", "datetime": "2026-03-03T00:00:00Z"}, {"status": "delivered", "datetime": "2026-03-01T19:00:00-05:00"}]`
	for _, c := range []struct {
		status, details string
		stage           tracking.Stage
		at              time.Time
	}{
		{"delivered", details, tracking.Delivered, day(2)},
		{"delivered", `[{"status": "delivered", "datetime": null}]`, tracking.Delivered, day(9)},
		{"delivered", `[{"status": "in_transit", "datetime": "2026-03-03T00:00:00Z"}, {"status": "delivered"}]`, tracking.Delivered, day(3)},
		{"out_for_delivery", details, tracking.Delivering, day(3)},
		{"available_for_pickup", "null", tracking.Delivering, day(9)},
		{"failure", "[]", tracking.Failed, day(9)},
		{"return_to_sender", "[]", tracking.Returning, day(9)},
		{"unknown", "[]", tracking.Underway, day(9)},
		{"pre_transit", "[]", tracking.Underway, day(9)},
		{"cancelled", "[]", tracking.Underway, day(9)},
		{"error", "[]", tracking.Underway, day(9)},
	} {
		body := fmt.Sprintf(`{"id": "trk_1", "status": %q, "updated_at": "2026-03-09T00:00:00Z", "tracking_details": %s}`, c.status, c.details)
		tracker, err := answering(t, "", http.StatusOK, body).Register(t.Context(), "", "1")
		if err != nil {
			t.Fatal(err)
		}
		if got := tracker.Scans[len(tracker.Scans)-1]; got.Stage != c.stage || !got.At.Equal(c.at) {
			t.Errorf("%s: got %v", body, got)
		}
	}
}

func TestErrorsNameTheCauseAndRepeatNothing(t *testing.T) {
	for _, c := range []struct {
		status     int
		body, want string
		permanent  bool
	}{
		{422, `{"error": {"code": "TRACKER.INVALID", "message": "SECRET-1 is not valid"}}`, "422 TRACKER.INVALID", true},
		{400, `{"error": {"code": "SECRET-1", "message": {"a": ["SECRET-1"]}}}`, "400 Bad Request", true},
		{401, `{"error": {"code": "APIKEY.INACTIVE", "message": "SECRET-key"}}`, "check the API key", false},
		{429, "SECRET-1", "429 Too Many Requests", false},
		{200, `{"id": "trk_1", "SECRET-1": SECRET-1}`, "holds no tracker", false},
		{0, "", "call EasyPost", false},
	} {
		service := answering(t, "", c.status, c.body)
		_, err := service.Register(t.Context(), "UPS", "SECRET-1")
		_, lookUp := service.Tracker(t.Context(), "trk_SECRET")
		if text := fmt.Sprint(err, lookUp); strings.Count(text, c.want) != 2 || strings.Contains(text, "SECRET") {
			t.Errorf("%d: got %s, want %s", c.status, text, c.want)
		}
		if handling, ok := errors.AsType[*reaction.HandlerError](err); (ok && handling.Permanent) != c.permanent {
			t.Errorf("%d: permanent is not %v", c.status, c.permanent)
		}
	}
	if _, err := answering(t, "", http.StatusNotFound, "").Tracker(t.Context(), "trk_1"); !errors.Is(err, tracking.ErrNoTracker) {
		t.Errorf("a deleted tracker gives %v", err)
	}
}

func TestWebhooksAreSignedWithTheDecomposedSecret(t *testing.T) {
	const event = `{"description": "tracker.created", "result": {"id": "trk_1", "weight": 10.0}}`
	for _, c := range []struct {
		secret, key, body, want string
		refused                 bool
	}{
		{"caf\u00e9", "cafe\u0301", event, "trk_1", false},
		{"caf\u00e9", "caf\u00e9", event, "", true},
		{"", "", event, "", true},
		{"s", "s", `{"description": "report.new", "result": [1]}`, "", false},
		{"s", "s", `{"description": "tracker.updated", "result": {"id": "../users"}}`, "", true},
		{"s", "s", "{", "", true},
	} {
		mac := hmac.New(sha256.New, []byte(c.key))
		mac.Write([]byte(c.body))
		header := http.Header{"X-Hmac-Signature": {fmt.Sprintf("hmac-sha256-hex=%x", mac.Sum(nil))}}
		id, err := answering(t, c.secret, http.StatusOK, "").ReadWebhook(header, []byte(c.body))
		if id != c.want || errors.Is(err, payment.ErrBadWebhook) != c.refused {
			t.Errorf("%+v: got %q, %v", c, id, err)
		}
	}
}
