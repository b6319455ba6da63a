package importexport_test

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

// BenchmarkImport runs the command against an empty database with durable commits.
// Processor time and peak memory are the command's own, without PostgreSQL's.
func BenchmarkImport(b *testing.B) {
	for _, size := range []struct{ rows, linesPerOrder int }{{50_000, 5}, {500_000, 5}, {500_000, 20}, {500_000, 1}} {
		b.Run(fmt.Sprintf("rows=%d/lines=%d", size.rows, size.linesPerOrder), func(b *testing.B) {
			orders := size.rows / size.linesPerOrder
			file := scatteredRows(b, size.rows, orders)
			for b.Loop() {
				b.StopTimer()
				r := rig.NewOn(b, pgtest.NewCluster(b).URL())
				r.MustRun("migrate")
				command := r.Command("import", file, "--currency", "GBP")
				b.StartTimer()

				out, err := command.Output()
				rig.Check(b, err)
				rig.Contains(b, string(out), fmt.Sprintf("Imported %d orders.", orders))
				state := command.ProcessState
				b.ReportMetric((state.UserTime() + state.SystemTime()).Seconds(), "cpu-s")
				b.ReportMetric(float64(state.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6, "peak-MB")
			}
		})
	}
}

// scatteredRows writes the hardest file to group: no two rows of an order are neighbours.
func scatteredRows(b *testing.B, rows, orders int) string {
	file, err := os.Create(filepath.Join(b.TempDir(), "orders.csv"))
	rig.Check(b, err)
	out := bufio.NewWriter(file)
	_, _ = out.WriteString("Order,Date,SKU,Description,Quantity,Unit price,Customer ID,Country\n") // Flush reports a failed write.
	for row := range rows {
		id, product := row%orders, row%4_999
		_, _ = fmt.Fprintf(out, "%d,2024-01-%02d 10:%02d:00,SKU-%d,Sample product number %d,%d,%d.95,%d,Germany\n",
			id, id%28+1, id%60, product, product, row%9+1, product%50, id%3_000)
	}
	rig.Check(b, out.Flush())
	rig.Check(b, file.Close())
	return file.Name()
}
