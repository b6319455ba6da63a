package pgcluster

import (
	"context"
	"os/exec"
	"syscall"
)

// prepare has little to do: initdb and pg_ctl drop an administrator's rights
// by themselves.
func (c Cluster) prepare(cmd *exec.Cmd) (dir string, release func(), err error) {
	Detach(cmd)
	cmd.Dir = c.Dir
	return ".", func() {}, nil
}

// Detach gives cmd a hidden console of its own, so that neither Ctrl-C nor the
// closing of the caller's console reaches it.
func Detach(cmd *exec.Cmd) {
	const createNoWindow = 0x08000000
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP | createNoWindow}
}

// Running reports whether the server is alive.
func (c Cluster) Running(ctx context.Context) bool {
	return c.run(context.WithoutCancel(ctx), "pg_ctl", []string{"status"}) == nil
}

// On Windows PostgreSQL finds a server by a named pipe, which a reused process
// id does not have, so a stale pid file misleads nobody.
func (c Cluster) clearStaleLocks() error { return nil }
func (c Cluster) pidIsStale() bool       { return false }
