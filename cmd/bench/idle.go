package main

import (
	"fmt"
	"time"
)

// idle counts what a node with both handlers on does when there is nothing to do.
func (b *bench) idle(db *database) error {
	_, closeShop, err := db.startWithShop()
	defer closeShop()
	if err != nil {
		return err
	}
	// PostgreSQL's counters trail by up to ten seconds.
	const warmUp, transactions = 12 * time.Second, "SELECT xact_commit + xact_rollback FROM pg_stat_database WHERE datname = current_database()"
	time.Sleep(warmUp)
	window, process := 3*b.Duration, db.nodes[0].Process.Pid
	before, err := db.number(transactions)
	if err != nil {
		return err
	}
	cpu := cpuTime(process)
	time.Sleep(window)
	after, err := db.number(transactions)
	if err == nil {
		report("An idle service", fmt.Sprintf("%.1f%% of a core, %.1f transactions a second",
			100*(cpuTime(process)-cpu).Seconds()/window.Seconds(), (after-before)/window.Seconds()), "", "")
	}
	return err
}
