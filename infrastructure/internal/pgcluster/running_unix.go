//go:build unix

package pgcluster

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// Running reports whether any process of the server is alive, be it starting,
// stopping, or left over from a killed server. In doubt, say when the caller is
// out of file descriptors, it is: two servers on one directory would ruin it.
func (c Cluster) Running(context.Context) bool {
	handle, err := os.Open(c.Dir)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	defer func() { _ = handle.Close() }()
	if err := syscall.Flock(int(handle.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		return true
	}
	// Closing would not unlock while a child, forked just now, shares the handle.
	_ = syscall.Flock(int(handle.Fd()), syscall.LOCK_UN)
	// A server that a person started with pg_ctl holds no lock.
	return c.postmaster() == alive
}

// clearStaleLocks removes a dead server's lock files. PostgreSQL would take any
// process with the old id for that server and refuse to start, and ids are soon
// reused after a reboot or in a new container.
func (c Cluster) clearStaleLocks() error {
	if !c.pidIsStale() {
		return nil
	}
	entries, err := os.ReadDir(c.Dir)
	for _, entry := range entries {
		if name := entry.Name(); name == pidFile || strings.HasPrefix(name, ".s.PGSQL.") {
			err = errors.Join(err, os.Remove(filepath.Join(c.Dir, name)))
		}
	}
	return err
}

func (c Cluster) pidIsStale() bool { return c.postmaster() == gone }

type liveness int

const (
	unknown liveness = iota // left to PostgreSQL's own check
	alive
	gone
)

// postmaster looks in /proc at the process that the pid file names.
func (c Cluster) postmaster() liveness {
	text, err := os.ReadFile(filepath.Join(c.Dir, pidFile))
	if errors.Is(err, fs.ErrNotExist) {
		return gone
	}
	if _, noProc := os.Stat("/proc/self/cwd"); err != nil || noProc != nil {
		return unknown
	}
	pid, _, _ := strings.Cut(string(text), "\n")
	process := "/proc/" + strings.TrimPrefix(pid, "-") // negative in single-user mode
	status, err := os.ReadFile(process + "/stat")
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return unknown
	}
	isPostgres := strings.Contains(string(status), " (postgres) ") || strings.Contains(string(status), " (postmaster) ")
	if !isPostgres || strings.Contains(string(status), ") Z ") {
		return gone
	}
	theirs, theirErr := os.Stat(process + "/cwd")
	ours, ourErr := os.Stat(c.Dir)
	switch {
	case theirErr != nil || ourErr != nil:
		return unknown
	case os.SameFile(theirs, ours):
		return alive
	default:
		return gone
	}
}
