package pgcluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/orderlog/orderlog/infrastructure/internal/pace"
)

// StopMode is one of pg_ctl's shutdown modes.
type StopMode string

const (
	// Fast ends the sessions and writes a checkpoint.
	Fast StopMode = "fast"
	// Immediate quits at once; the next start recovers as after a crash.
	Immediate StopMode = "immediate"
)

const (
	logFile = "server.log"
	pidFile = "postmaster.pid"
	// Crash recovery takes as long as it takes; the caller's context is the limit.
	startTimeoutSeconds = "86400"
	pollInterval        = 20 * time.Millisecond
)

// Start starts a server that is not Running, and waits until it takes
// connections. It outlives the caller, and the caller's terminal cannot signal it.
func (c Cluster) Start(ctx context.Context, port int) error {
	if err := c.clearStaleLocks(); err != nil {
		return err
	}
	log := filepath.Join(c.Dir, logFile)
	_ = os.Rename(log, log+".previous") // there is none the first time
	err := c.run(ctx, "pg_ctl", []string{"start", "--silent", "--wait", "--timeout", startTimeoutSeconds,
		"--log", inCluster + logFile, "-o", "-p " + strconv.Itoa(port)})
	if err != nil {
		return fmt.Errorf("start PostgreSQL in %s: %w\n%s", c.Dir, err, lastLines(log))
	}
	return nil
}

// Stop returns when every process of the server has ended.
func (c Cluster) Stop(ctx context.Context, mode StopMode) error {
	var refusal error
	for asked := false; c.Running(ctx); {
		// A server that is only just starting has no process id on file yet.
		if !asked && !c.pidIsStale() {
			refusal = c.run(ctx, "pg_ctl", []string{"stop", "--silent", "--no-wait", "--mode", string(mode)})
			asked = refusal == nil
		}
		if err := Pause(ctx); err != nil {
			return fmt.Errorf("stop PostgreSQL in %s: %w", c.Dir, errors.Join(err, refusal))
		}
	}
	return nil
}

// Pause waits between two looks at a server that is changing state.
func Pause(ctx context.Context) error {
	if !pace.Sleep(ctx, pollInterval) {
		return context.Cause(ctx)
	}
	return nil
}

func lastLines(path string) string {
	text, _ := os.ReadFile(path) // without a log, pg_ctl's own message has to do
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return strings.Join(lines[max(0, len(lines)-10):], "\n")
}
