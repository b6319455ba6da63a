// Package importexport_test brings orders into real orderlog processes, and takes them out.
package importexport_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/interfaces/csvfile"
)

func TestMain(m *testing.M) { rig.Main(m) }

func save(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "orders.csv")
	rig.Check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// An outcome is an import's exit status, and the counts of its report.
type outcome struct{ Status, Imported, Present, Invalid int }

func runImport(t *testing.T, r *rig.Rig, want outcome, args ...string) (report csvfile.Report) {
	t.Helper()
	out := r.Run(append([]string{"import", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(out.Stdout), &report); err != nil {
		t.Fatalf("%v in:\n%s%s", err, out.Stdout, out.Stderr)
	}
	if got := (outcome{out.Status, report.Imported, report.Present, report.Invalid}); got != want {
		t.Fatalf("import %v = %+v, want %+v; faults: %v", args, got, want, report.Faults)
	}
	return report
}

func countEvents(r *rig.Rig) int { return rig.Query[int](r, "SELECT count(*) FROM orderlog.events") }
