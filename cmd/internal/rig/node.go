package rig

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A Node is a running orderlog process, and an admin's client for it.
type Node struct {
	Client
	*Rig
	t       testing.TB
	command *exec.Cmd
	logPath string
	exited  chan struct{}
}

// Start starts one node on a new rig.
func Start(t testing.TB, settings ...string) *Node {
	t.Helper()
	return New(t, settings...).Start()
}

// Start runs "orderlog serve" with some more settings, and waits until it
// listens. When the test ends it must stop cleanly on SIGTERM.
func (r *Rig) Start(settings ...string) *Node {
	r.t.Helper()
	n := r.Launch([]string{"serve"}, settings...)
	n.AwaitStart()
	return n
}

// Launch starts any long-running command, and does not wait for it.
func (r *Rig) Launch(args []string, settings ...string) *Node {
	r.t.Helper()
	n := &Node{Rig: r, t: r.t, command: r.Command(args...), logPath: filepath.Join(r.t.TempDir(), "log"), exited: make(chan struct{})}
	log, err := os.Create(n.logPath)
	Check(r.t, err)
	n.command.Env = append(n.command.Env, settings...)
	n.command.Stdout, n.command.Stderr = log, log
	Check(r.t, n.command.Start())
	Check(r.t, log.Close())
	go func() {
		_ = n.command.Wait() // Stop and Wait read the status.
		close(n.exited)
	}()
	r.t.Cleanup(n.cleanUp)
	return n
}

var startedLine = regexp.MustCompile(`(?:"msg":"started".*"url":"|is running at )(http://[0-9.:]*[0-9])`)

// AwaitStart waits until a launched server listens, and points the client at it.
func (n *Node) AwaitStart() {
	n.t.Helper()
	n.Client = Client{URL: n.AwaitLog(startedLine)[1], t: n.t, key: AdminKey}
}

// AwaitLog waits for the process to print something, and returns the submatches.
func (n *Node) AwaitLog(pattern *regexp.Regexp) (match []string) {
	n.t.Helper()
	Eventually(n.t, "the process prints "+pattern.String(), func() bool {
		exited := n.Exited()
		if match = pattern.FindStringSubmatch(n.Log()); match == nil && exited {
			n.t.Fatalf("the process exited before it printed %s", pattern)
		}
		return match != nil
	})
	return match
}

// Log returns all that the process has printed.
func (n *Node) Log() string {
	text, err := os.ReadFile(n.logPath)
	Check(n.t, err)
	return string(text)
}

// Process returns the node's process, for signals.
func (n *Node) Process() *os.Process { return n.command.Process }

// Exited reports whether the process has ended.
func (n *Node) Exited() bool {
	select {
	case <-n.exited:
		return true
	default:
		return false
	}
}

// Wait waits for the process to end, and returns its exit status.
func (n *Node) Wait() int {
	n.t.Helper()
	select {
	case <-n.exited:
	case <-time.After(patience):
		n.Kill()
		n.t.Errorf("the process did not end")
	}
	return n.command.ProcessState.ExitCode()
}

// Kill ends the process as a crash would.
func (n *Node) Kill() {
	_ = n.Process().Kill() // It may have ended already.
	<-n.exited
}

// Stop sends SIGTERM, and requires a clean exit.
func (n *Node) Stop() {
	n.t.Helper()
	_ = n.Process().Signal(syscall.SIGTERM) // If it has ended, its status says how.
	if status := n.Wait(); status != 0 {
		n.t.Errorf("after SIGTERM the node exited with %d", status)
	}
}

func (n *Node) cleanUp() {
	if !n.Exited() {
		n.Thaw()
		n.Stop()
	}
	log := n.Log()
	if strings.Contains(log, "DATA RACE") || strings.Contains(log, "panic: ") {
		n.t.Errorf("the node raced or panicked")
	}
	if n.t.Failed() {
		n.t.Logf("the end of the log of orderlog %v:\n%s", n.command.Args[1:], log[max(0, len(log)-6000):])
	}
}
