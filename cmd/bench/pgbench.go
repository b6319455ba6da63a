package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// pgbench inserts an order's JSON, one row to a commit, by a query protocol:
// "simple", which is pgbench's default, or the faster "prepared". It returns inserts a second, and with one client each one's latency.
func (db *database) pgbench(clients int, protocol string) (rate float64, each latencies, err error) {
	dir, err := os.MkdirTemp(db.dir, "pgbench")
	if err != nil {
		return 0, nil, err
	}
	script := filepath.Join(dir, "insert.sql")
	err = errors.Join(
		os.WriteFile(script, []byte("INSERT INTO baseline (body) VALUES ('"+newOrder("")+"');\n"), 0o600),
		db.exec("CREATE TABLE baseline (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, body jsonb NOT NULL)"),
		db.settle())
	if err != nil {
		return 0, nil, err
	}

	program := "pgbench"
	if db.PostgresBin != "" {
		program = filepath.Join(db.PostgresBin, program)
	}
	args := []string{"--no-vacuum", "--protocol=" + protocol, "--file=" + script, "--client=" + strconv.Itoa(clients),
		"--jobs=" + strconv.Itoa(min(clients, 2)), "--time=" + strconv.Itoa(max(int(db.Duration.Seconds()), 1))}
	if clients == 1 {
		args = append(args, "--log", "--log-prefix="+filepath.Join(dir, "log"))
	}
	output, err := exec.CommandContext(db.ctx, program, append(args, db.url)...).CombinedOutput()
	if err == nil {
		_, rest, _ := strings.Cut(string(output), "tps = ")
		_, err = fmt.Sscan(rest, &rate)
	}
	if err != nil {
		return 0, nil, fmt.Errorf("run pgbench: %w: %s", err, output)
	}
	each, err = readPgbenchLogs(dir)
	return rate, each, errors.Join(err, db.exec("DROP TABLE baseline"))
}

func readPgbenchLogs(dir string) (each latencies, err error) {
	names, err := filepath.Glob(filepath.Join(dir, "log*"))
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(text)) {
			var client, transaction, micros int
			if _, err := fmt.Sscan(line, &client, &transaction, &micros); err != nil {
				return nil, fmt.Errorf("read pgbench's log: %w", err)
			}
			each = append(each, time.Duration(micros)*time.Microsecond)
		}
	}
	return each, err
}
