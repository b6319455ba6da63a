package faults_test

import (
	"crypto/rand"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
)

// These tests break the service from outside, to show that the audit can fail.

func TestAuditNoticesAppendsWithoutTheLock(t *testing.T) {
	t.Parallel()
	nodes := startFleet(rig.New(t), 3)
	// The pause stands for a flush to disk, which the tests' shared server skips.
	const lock, noLock = "pg_advisory_xact_lock(7400, 1)", "1"
	function := rig.Query[string](nodes.Rig, "SELECT pg_get_functiondef('orderlog.append'::regproc)")
	rig.Contains(t, function, lock, "accepted := ")
	nodes.SQL(strings.NewReplacer(lock, noLock, "accepted := ", "PERFORM pg_sleep(0.005); accepted := ").Replace(function))

	load := startLoad(t, nodes, pickSeed(t), 12, 20*time.Millisecond)
	rig.Eventually(t, "two appends race", func() bool {
		load.mu.Lock()
		defer load.mu.Unlock()
		return slices.ContainsFunc(load.calls, func(c call) bool { return c.failures > 0 })
	})
	requireFinding(t, load.audit(), "was answered with a 500")
}

func TestAuditNoticesARefundKeyThatChanges(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	rekeyed := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		request.Header.Set("Idempotency-Key", rand.Text())
		r.Shop.ServeHTTP(w, request)
	}))
	t.Cleanup(rekeyed.Close)
	r.Shop.Script(func(call standin.Call) standin.Reply {
		if call.Refund != nil && len(r.Shop.Refunds(call.OrderID)) == 0 {
			return standin.LoseReply()
		}
		return standin.Reply{}
	})

	load := startLoad(t, startFleet(r, 1, "ORDERLOG_REFUND_URL="+rekeyed.URL+"/refund"), pickSeed(t), 4, 20*time.Millisecond)
	rig.Eventually(t, "a refund is made", func() bool { return len(r.Shop.Refunds("")) > 0 })
	requireFinding(t, load.audit(), "pence, and the shop moved")
}

func requireFinding(t *testing.T, findings []string, words string) {
	t.Helper()
	i := slices.IndexFunc(findings, func(finding string) bool { return strings.Contains(finding, words) })
	if i < 0 {
		t.Fatalf("no finding says %q in: %q", words, findings)
	}
	t.Logf("%d findings, such as: %s", len(findings), findings[i])
}
