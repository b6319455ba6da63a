//go:build unix

package rig

import "syscall"

// Freeze stops the process in its tracks, with its connections open.
func (n *Node) Freeze() { Check(n.t, n.Process().Signal(syscall.SIGSTOP)) }

// Thaw lets a frozen process go on.
func (n *Node) Thaw() { _ = n.Process().Signal(syscall.SIGCONT) }
