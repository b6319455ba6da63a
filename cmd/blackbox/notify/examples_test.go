package notify_test

import (
	"context"
	"errors"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	webhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestDocsQuoteTheSMSExampleAsItIsCompiled(t *testing.T) {
	t.Parallel()
	source, err := os.ReadFile("example_sms_test.go")
	rig.Check(t, err)
	rig.Contains(t, rig.ReadDoc(t, "webhooks.md"), strings.TrimPrefix(string(source), "package notify_test\n\n"))
}

// A flakyService fails the first call with each key, and notes the second.
type flakyService struct {
	mu    sync.Mutex
	tried []string
	done  []string
}

func (s *flakyService) call(key, what string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !slices.Contains(s.tried, key) {
		s.tried = append(s.tried, key)
		return errors.New("busy")
	}
	s.done = append(s.done, what)
	return nil
}

func (s *flakyService) calls() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.done)
}

func TestSMSExample(t *testing.T) {
	t.Parallel()
	node := rig.Start(t, allowLoopback)
	verifier, err := webhooks.NewWebhook(node.Shop.Secret)
	rig.Check(t, err)
	provider := new(flakyService)
	relay := httptest.NewServer(confirmBySMS(verifier, func(_ context.Context, key, phone, text string) error {
		return provider.call(key, phone+": "+text)
	}))
	defer relay.Close()
	addHook(node, relay.URL, `"event_types": ["OrderPlaced"], "personal": true, "secret": `+rig.Quote(node.Shop.Secret))

	node.Place(rig.Mugs("no-phone"))
	node.Place(rig.Mugs("1001", `"shipping": {"receiver": {"name": "Test Buyer", "phone": "+44 20 7946 0000"},
		"address": {"line1": "1 Example Street", "country": "GB"}}`))
	node.AwaitQuiet()
	rig.Equal(t, "texts", provider.calls(), []string{"+44 20 7946 0000: We have your order 1001."})
}
