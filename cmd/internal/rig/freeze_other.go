//go:build !unix

package rig

// Freeze skips the test, since this system has no SIGSTOP.
func (n *Node) Freeze() { n.t.Skip("freezing a process needs SIGSTOP") }

// Thaw does nothing here.
func (n *Node) Thaw() {}
