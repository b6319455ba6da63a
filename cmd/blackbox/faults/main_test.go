// Package faults_test breaks real orderlog processes and their database, and
// checks that no acknowledged event is lost or skipped and that every refund
// owed is made once.
package faults_test

import (
	"flag"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

var (
	seedFlag    = flag.Uint64("seed", 0, "chooses the faults, the commands and the shop's replies; 0 picks one")
	faultsFlag  = flag.Int("faults", 10, "how many faults TestSeededFaults causes")
	lettersFlag = flag.Int("letters", 1_200, "how many dead letters are retried")
)

const handlerTimeout = 2 * time.Second

// shortCalls lets a dead worker's jobs be rescued soon.
var shortCalls = "ORDERLOG_HANDLER_TIMEOUT=" + handlerTimeout.String()

func TestMain(m *testing.M) { rig.Main(m) }

func pickSeed(t *testing.T) uint64 {
	seed := *seedFlag
	if seed == 0 {
		seed = 1 + rand.Uint64N(1_000_000)
	}
	t.Logf("seed %d; repeat it with -seed=%[1]d", seed)
	return seed
}
