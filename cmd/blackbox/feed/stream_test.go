package feed_test

import (
	"bufio"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

type stream struct {
	t    *testing.T
	body *bufio.Reader
}

// The timeout covers a stream's whole life, and only decides how soon a broken test fails.
var streamClient = &http.Client{Timeout: 10 * time.Minute}

// openStream returns once the node has answered. Headers are "Name: value".
func openStream(t *testing.T, url, key, query string, headers ...string) stream {
	t.Helper()
	request, err := http.NewRequest(http.MethodGet, url+"/v1/events/stream?"+query, nil)
	rig.Check(t, err)
	for _, header := range append(headers, "Authorization: Bearer "+key) {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	response, err := streamClient.Do(request) //nolint:bodyclose // Closed when the test ends.
	rig.Check(t, err)
	t.Cleanup(func() { _ = response.Body.Close() })
	rig.Equal(t, "content type", response.Header.Get("Content-Type"), "text/event-stream")
	return stream{t: t, body: bufio.NewReader(response.Body)}
}

// message returns the lines up to the next empty one.
func (s stream) message() (text string) {
	s.t.Helper()
	for !strings.HasSuffix(text, "\n\n") {
		line, err := s.body.ReadString('\n')
		rig.Check(s.t, err)
		text += line
	}
	return text
}

func (s stream) take(count int) (events []rig.Event) {
	s.t.Helper()
	for len(events) < count {
		if id, data, isEvent := strings.Cut(s.message(), "\ndata: "); isEvent {
			var event rig.Event
			rig.Check(s.t, json.Unmarshal([]byte(data), &event))
			rig.Equal(s.t, "id", id, fmt.Sprint("id: ", event.Position))
			events = append(events, event)
		}
	}
	return events
}

// rest returns all that comes until the stream ends, which it must do cleanly.
func (s stream) rest() string {
	s.t.Helper()
	text, err := io.ReadAll(s.body)
	rig.Check(s.t, err)
	return string(text)
}

func TestStreamResumesAndEndsWithTheNode(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	node.PlacePaid(rig.Mugs("a"))
	resumed := openStream(t, node.URL, rig.AdminKey, "after=0", "Last-Event-ID: 1")
	filtered := openStream(t, node.URL, rig.AdminKey, "type=OrderCanceled")
	rig.Equal(t, "a filtered stream's first message", filtered.message(), "id: 2\n: heartbeat\n\n")
	node.Place(rig.Mugs("b"))
	rig.Equal(t, "positions", positionsOf(resumed.take(2)), span(2, 3))

	node.Stop()
	rig.Contains(t, resumed.rest(), ": heartbeat")
	rig.Contains(t, filtered.rest(), ": heartbeat")
}

func TestRevokedKeyGetsNoMoreEvents(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	key := node.NewKey("reader")
	busy, idle := openStream(t, node.URL, key, ""), openStream(t, node.URL, key, "order_id=none")

	node.MustRun("keys", "revoke", "reader-key")
	node.Place(rig.Mugs("a"))
	rig.Equal(t, "events after revoking", strings.Count(busy.rest()+idle.rest(), "data: "), 0)
}

func TestStalledClientIsDroppedAndHoldsUpNobody(t *testing.T) {
	t.Parallel()
	node := rig.Start(t, "ORDERLOG_ROLE=api", "ORDERLOG_REQUEST_TIMEOUT=3m")
	stalled, lively := openStream(t, node.URL, rig.AdminKey, ""), openStream(t, node.URL, rig.AdminKey, "")
	const orders = 12 // Far more than the sockets' buffers hold.
	for i := range orders {
		node.Unchecked().Place(largeOrder(fmt.Sprint("large-", i), 1000))
		lively.take(1)
	}
	// The third heartbeat is at least two write timeouts after the stall.
	for range 3 {
		rig.Equal(t, "an idle stream's message", lively.message(), ": heartbeat\n\n")
	}
	text, err := io.ReadAll(stalled.body)
	if got := strings.Count(string(text), "\ndata: "); err == nil || got >= orders {
		t.Fatalf("the stalled client got %d events and the error %v, want its connection cut", got, err)
	}
}

// largeOrder returns an order with about a kilobyte to each line, which does not compress.
func largeOrder(id string, count int) string {
	lines, noise := make([]string, count), make([]byte, 750)
	for i := range lines {
		_, _ = rand.Read(noise) // It never fails.
		lines[i] = `{"name": "` + base64.StdEncoding.EncodeToString(noise) + `", "quantity": 1, "unit_price": "1"}`
	}
	return `{"id": "` + id + `", "currency": "GBP", "lines": [` + strings.Join(lines, ",") + `]}`
}
