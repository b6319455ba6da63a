package faults_test

import (
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

func TestReaderFollows64WritersOnThreeNodes(t *testing.T) {
	t.Parallel()
	load := startLoad(t, startFleet(rig.New(t), 3), pickSeed(t), 64, 0)
	load.await(600)
	load.verify()
}

// Readers that go by transaction ids see nothing while an older one is open,
// however long that is, so there is no need to keep these open for minutes.
func TestOpenWriteTransactionsHoldNothingUp(t *testing.T) {
	t.Parallel()
	here, elsewhere := rig.New(t), rig.New(t)
	nodes := startFleet(here, 1)
	for _, r := range []*rig.Rig{here, elsewhere} {
		hold(t, r, "CREATE TABLE notes (n int); INSERT INTO notes VALUES (1)")
	}
	load := startLoad(t, nodes, pickSeed(t), 4, 10*time.Millisecond)
	load.await(100)
	load.verify()
}

// hold runs SQL in a transaction that stays open until release or the test's end.
func hold(t *testing.T, r *rig.Rig, sql string) (release func()) {
	t.Helper()
	conn := r.Connect()
	_, err := conn.Exec(t.Context(), "BEGIN; "+sql)
	rig.Check(t, err)
	return func() { rig.Check(t, conn.Close(t.Context())) }
}

func TestImmediateStopUnderLoadLosesNothing(t *testing.T) {
	t.Parallel()
	cluster := pgtest.NewCluster(t)
	load := startLoad(t, startFleet(rig.NewOn(t, cluster.URL()), 1), pickSeed(t), 8, 20*time.Millisecond)
	for range 2 {
		load.await(80)
		cluster.Crash()
		cluster.Start()
	}
	load.await(80)
	load.verify()
}

// With no key to fall back on, the node itself must find out that it committed.
func TestCommandWhoseCommitIsCutOffIsDecidedOnce(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	network := startProxy(t, r.DatabaseURL)
	node := r.Start("DATABASE_URL="+network.URL, "ORDERLOG_ROLE=api")
	path := node.Place(rig.Mugs("1001"))

	for i, m := range []mishap{replyLost, cutInFlight} {
		network.arm(m)
		canceled := node.Post(path+"/cancel", rig.Units(1, 1)).Order()
		network.awaitMishap()
		rig.Equal(t, "units cancelled", canceled.Lines[0].Canceled, int64(i+1))
	}
	rig.Equal(t, "history", node.EventTypes(path), []string{"OrderPlaced", "LinesCanceled", "LinesCanceled"})
}

func TestWorkerCarriesOnWhenItsListenConnectionsDie(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	api := r.Start("ORDERLOG_ROLE=api")
	r.Start("ORDERLOG_ROLE=worker")
	// River pings its listener every few seconds, and that is then its last query.
	const listeners = " FROM pg_stat_activity WHERE datname = current_database() AND (query ILIKE 'LISTEN%' OR query = '-- ping')"
	// Each node listens for appends, and the worker for jobs as well.
	listening := func() int { return rig.Query[int](r, "SELECT count(*)"+listeners) }
	rig.Becomes(t, "listeners", listening, 3)

	r.SQL("SELECT pg_terminate_backend(pid, 60000)" + listeners)
	path := api.PlacePaid(rig.Mugs("1001"))
	api.Post(path+"/cancel", "").OK()
	api.AwaitRefunded(path, "30.00")
	awaitRest(t, r)
	rig.Becomes(t, "listeners", listening, 3)
}
