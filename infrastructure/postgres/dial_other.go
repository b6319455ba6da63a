//go:build !linux

package postgres

import "syscall"

// limitUnacknowledged leaves data in flight to the system's own limit.
func limitUnacknowledged(string, string, syscall.RawConn) error { return nil }
