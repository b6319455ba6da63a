package faults_test

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// A follower reads the feed from any node, and trusts its cursor.
type follower struct {
	mu     sync.Mutex
	after  int64
	seen   []rig.Event
	broken error
}

func follow(t *testing.T, f *fleet) *follower {
	reader := &follower{}
	var running sync.WaitGroup
	running.Go(func() {
		for t.Context().Err() == nil && reader.readPage(t.Context(), f.anyURL()) {
			time.Sleep(retryPause)
		}
	})
	t.Cleanup(running.Wait)
	return reader
}

func (f *follower) readPage(ctx context.Context, url string) (goOn bool) {
	r := send(ctx, http.MethodGet, fmt.Sprintf("%s/v1/events?after=%d&limit=500&wait=2s", url, f.after), "", "")
	if !r.final() && r.status != http.StatusInternalServerError {
		return true
	}
	var page struct {
		Data      []rig.Event `json:"data"`
		NextAfter int64       `json:"next_after"`
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if r.status != http.StatusOK || json.Unmarshal(r.body, &page) != nil {
		f.broken = fmt.Errorf("after position %d the feed answered %d %.200s", f.after, r.status, r.body)
		return false
	}
	f.seen, f.after = append(f.seen, page.Data...), page.NextAfter
	return true
}

// upTo waits until the cursor has reached a position, and returns all that was seen.
func (f *follower) upTo(t *testing.T, position int64) (seen []rig.Event, broken error) {
	t.Helper()
	rig.Eventually(t, "the feed's reader has caught up", func() bool {
		f.mu.Lock()
		defer f.mu.Unlock()
		seen, broken = slices.Clone(f.seen), f.broken
		return f.after >= position || broken != nil
	})
	return seen, broken
}
