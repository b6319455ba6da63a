package faults_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestOthersTakeOverFromAFrozenNode(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	victim := r.Start(shortCalls)
	others := startFleet(r, 2)
	load := startLoad(t, others, pickSeed(t), 8, 20*time.Millisecond)
	load.await(100)
	victim.Freeze()
	load.await(100)
	load.verify()

	// What it does on waking must not undo or repeat their work.
	victim.Thaw()
	rig.Eventually(t, "the node is ready", func() bool { return victim.Get("/readyz").Status == http.StatusOK })
	victim.Stop()
	load.verify()
}

// The node is the only one, and its successor starts after it has frozen, as
// when a machine vanishes with its connections open.
func TestSuccessorTakesTheCheckpointsThatAFrozenNodeHolds(t *testing.T) {
	t.Parallel()
	victim := rig.Start(t, shortCalls)
	r := victim.Rig
	// This lets a projection and a reaction take their checkpoints, and stops them as they write.
	release := hold(t, r, "LOCK TABLE orderlog_read.orders, orderlog.deliveries IN SHARE MODE")
	path := victim.PlacePaid(rig.Mugs("1001"))
	victim.Post(path+"/cancel", "").OK()
	awaitLockWait(t, r, "orderlog_read.orders")
	awaitLockWait(t, r, "orderlog.deliveries")
	victim.Freeze()
	release()

	successor := r.Start()
	successor.AwaitRefunded(path, "30.00")
	awaitRest(t, r)
	victim.Thaw()
	victim.Stop()
	rig.Equal(t, "refunds made", len(r.Shop.Refunds("")), 1)
	r.MustRun("verify")
}

func awaitLockWait(t *testing.T, r *rig.Rig, table string) {
	t.Helper()
	rig.Eventually(t, "a follower waits for "+table, func() bool {
		return rig.Query[bool](r, `SELECT count(*) > 0 FROM pg_locks JOIN pg_stat_activity USING (pid)
			WHERE datname = current_database() AND NOT granted AND relation = $1::text::regclass`, table)
	})
}

func TestAppendsGoOnWhenANodeFallsSilentUnderTheLock(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "ORDERLOG_ROLE=api")
	network := startProxy(t, r.DatabaseURL)
	victim, other := r.Start("DATABASE_URL="+network.URL), r.Start()

	network.arm(commitWithheld)
	go send(t.Context(), http.MethodPost, victim.URL+"/v1/orders", rig.Mugs("cut-off"), "")
	rig.Eventually(t, "the append holds the lock", func() bool {
		return rig.Query[bool](r, `SELECT count(*) > 0 FROM pg_locks JOIN pg_stat_activity USING (pid)
			WHERE datname = current_database() AND locktype = 'advisory' AND wait_event_type = 'Client'`)
	})
	victim.Freeze()

	var placed reply
	rig.Eventually(t, "the other node appends", func() bool {
		placed = send(t.Context(), http.MethodPost, other.URL+"/v1/orders", rig.Mugs("1001"), "place")
		return placed.final()
	})
	rig.Equal(t, "position", placed.header.Get("Orderlog-Position"), "1")
}
