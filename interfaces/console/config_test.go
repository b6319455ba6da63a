package console

import (
	"net/http"
	"net/http/httptest"
	"testing"
)

// A program that was written against 1.0.0 sets none of the fields that these pages need.
func TestAPageIsLeftOutWithoutItsStore(t *testing.T) {
	c := New(Config{Deliveries: struct{ Deliveries }{}}).(*console)
	for _, path := range []string{keysPath, joinPath, recoveryPath, "/admin/audit", "/admin/journal", "/admin/exports/journal"} {
		if _, pattern := c.mux.Handler(httptest.NewRequest(http.MethodGet, path, nil)); pattern != "GET /admin/" {
			t.Errorf("%s is served by %q, want the page for an unknown path", path, pattern)
		}
	}
}
