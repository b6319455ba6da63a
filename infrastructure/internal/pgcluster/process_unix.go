//go:build unix

package pgcluster

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

// prepare puts cmd in a process group of its own and hands it the open data
// directory. It returns the path by which cmd reaches that directory, which
// is never its real name: pg_ctl puts paths into a shell command unescaped.
//
// The open directory does two jobs. It carries a shared lock that every process
// of the server inherits, which is how Running knows of them. And on Linux it
// lets an unprivileged server in although it may not enter the folders above.
func (c Cluster) prepare(cmd *exec.Cmd) (dir string, release func(), err error) {
	account, err := c.account()
	if err != nil {
		return "", nil, err
	}
	handle, err := os.Open(c.Dir)
	if err != nil {
		return "", nil, err
	}
	if err := syscall.Flock(int(handle.Fd()), syscall.LOCK_SH); err != nil {
		return "", nil, errors.Join(fmt.Errorf("lock %s: %w", c.Dir, err), handle.Close())
	}
	cmd.ExtraFiles = []*os.File{handle}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: account}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }

	cmd.Dir, dir = c.Dir, "."
	if account != nil && runtime.GOOS == "linux" {
		cmd.Dir, dir = "/", "/proc/self/fd/3"
	}
	return dir, func() { _ = handle.Close() }, nil
}

// Detach keeps the signals of the caller's terminal away from cmd.
func Detach(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
}
