package cli

import (
	"os"
	"runtime/debug"
)

// heapHeadroom makes the collector wait for that much more garbage. The service
// keeps only a few megabytes, and would otherwise spend an eighth of its time
// collecting. A higher GOGC would also multiply the heap when large bodies fill
// it. The bytes are never touched, so they take no memory themselves.
func heapHeadroom() []byte { return make([]byte, 24<<20) }

// collectLessOften trades memory for speed, up to a soft limit: an import makes
// much garbage and keeps little. The runtime's own settings come first.
func collectLessOften() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(400)
		debug.SetMemoryLimit(200 << 20)
	}
}
