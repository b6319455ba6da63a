package httpapi

import (
	"net/http"
	"net/http/httptest"
	"testing"
)

// A program that was written against 1.0.0 sets no Journal.
func TestTheJournalIsLeftOutWithoutItsLog(t *testing.T) {
	api := New(Config{Deliveries: struct{ Deliveries }{}})
	for _, path := range []string{"/v1/exports/journal.ledger", "/v1/exports/journal.csv"} {
		answer := httptest.NewRecorder()
		if api.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, path, nil)); answer.Code != http.StatusNotFound {
			t.Errorf("%s answers %d, want 404", path, answer.Code)
		}
	}
}
