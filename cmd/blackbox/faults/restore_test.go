package faults_test

import (
	"path/filepath"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

// A new cluster starts its transaction ids afresh, which strands any reader
// whose checkpoint is one.
func TestRestoredClusterKeepsHistoryAndRefundsOnce(t *testing.T) {
	t.Parallel()
	pgtest.Program(t, "pg_dump")
	old := rig.Start(t)
	refunded, paid := old.PlacePaid(rig.Mugs("refunded")), old.PlacePaid(rig.Mugs("paid"))
	old.Post(refunded+"/cancel", "", "Idempotency-Key: before").OK()
	old.AwaitRefunded(refunded, "30.00")
	old.AwaitQuiet()
	dump := filepath.Join(t.TempDir(), "orderlog.dump")
	old.MustRun("backup", dump)

	r := rig.NewOn(t, pgtest.NewCluster(t).URL())
	r.MustRun("restore", dump)
	node := r.Start()
	for _, path := range []string{refunded, paid} {
		rig.Equal(t, "history of "+path, node.History(path), old.History(path))
	}
	repeat := node.Post(refunded+"/cancel", "", "Idempotency-Key: before").OK()
	rig.Equal(t, "replayed", repeat.Header.Get("Idempotent-Replayed"), "true")

	node.Post(paid+"/cancel", "").OK()
	node.AwaitRefunded(paid, "30.00")
	awaitRest(t, r)
	rig.Equal(t, "calls since the restore, and those for the paid order", []int{len(r.Shop.Calls("")), len(r.Shop.Refunds("paid"))}, []int{1, 1})
	r.MustRun("verify")
}
