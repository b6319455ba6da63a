package rig

import "strings"

// Version returns the release that the rig's program says it is.
func (r *Rig) Version() string {
	r.t.Helper()
	return strings.Fields(r.MustRun("version"))[1]
}
