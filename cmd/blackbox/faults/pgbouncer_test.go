package faults_test

import (
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

// The pool has fewer connections than the workers have followers, so it runs dry
// if those that wait for a checkpoint keep one each.
func TestTwoWorkersBehindPgBouncerProjectEachEventOnce(t *testing.T) {
	t.Parallel()
	database := pgtest.NewDatabase(t)
	r := rig.NewOn(t, database, "DATABASE_URL="+pgtest.NewPgBouncer(t, database, 10))
	load := startLoad(t, startFleet(r, 2), pickSeed(t), 12, 10*time.Millisecond)
	load.await(200)
	r.MustRun("verify") // The sales report adds up, so an event projected twice shows.
	r.MustRun("rebuild")
	load.await(200)
	load.verify()
}
