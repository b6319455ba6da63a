package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

// tick is the unit of the times in /proc.
const tick = 10 * time.Millisecond

// peakMegabytes returns the most memory that a running process has held. Like
// cpuTime it reads /proc, and so gives 0 on any system but Linux.
func peakMegabytes(process *os.Process) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.Pid))
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	_, _ = fmt.Sscan(rest, &kibibytes)
	return kibibytes * 1024 / 1e6
}

func cpuTime(pid int) time.Duration {
	const userField, systemField = 11, 12
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	_, rest, _ := strings.Cut(string(stat), ") ")
	fields := strings.Fields(rest)
	if len(fields) <= systemField {
		return 0
	}
	user, _ := strconv.Atoi(fields[userField])
	system, _ := strconv.Atoi(fields[systemField])
	return time.Duration(user+system) * tick
}

// stolenTime returns how long a virtual machine has waited for its host. Above a
// few percent, latencies say more about the neighbours than about the service.
func stolenTime() time.Duration {
	const stealField = 8
	stat, _ := os.ReadFile("/proc/stat")
	fields := strings.Fields(string(stat))
	if len(fields) <= stealField {
		return 0
	}
	ticks, _ := strconv.Atoi(fields[stealField])
	return time.Duration(ticks) * tick
}

// reportProcessorTime says where the time of a placement goes, beside that of a
// request which does nothing.
func reportProcessorTime(db *database, busy load) error {
	placing, err := db.processorTime(busy, placeOne)
	if err != nil {
		return err
	}
	empty, err := db.processorTime(busy, func(c *client, _ int) error { return c.get("/healthz") })
	if err == nil {
		const format = "service %.0f µs, PostgreSQL %.0f µs, client %.0f µs"
		report("Processor time for each order", fmt.Sprintf(format, placing[0], placing[1], placing[2]),
			fmt.Sprintf(format+", for `/healthz`", empty[0], empty[1], empty[2]), "")
	}
	return err
}

// processorTime returns the microseconds that the service, PostgreSQL
// and this program each spend on an operation.
func (db *database) processorTime(l load, operation func(*client, int) error) (each [3]float64, err error) {
	rows, _ := db.conn.Query(db.ctx, "SELECT pid FROM pg_stat_activity")
	backends, err := pgx.CollectRows(rows, pgx.RowTo[int])
	spent := func() (sums [3]time.Duration) {
		for i, pids := range [][]int{{l.nodes[0].Process.Pid}, backends, {os.Getpid()}} {
			for _, pid := range pids {
				sums[i] += cpuTime(pid)
			}
		}
		return sums
	}
	before := spent()
	done, failure := l.run(operation)
	for i, after := range spent() {
		each[i] = float64((after - before[i]).Microseconds()) / float64(len(done))
	}
	return each, errors.Join(err, failure)
}
