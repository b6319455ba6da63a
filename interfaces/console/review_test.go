package console

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// An erasure may have stored its event and then failed to clear the traces.
func TestOnlyAnErasureCanBeConfirmedWithNoEventToAdd(t *testing.T) {
	for _, a := range orderActions {
		page := httptest.NewRecorder()
		v := new(console).newVisit(page, httptest.NewRequest(http.MethodGet, "/admin/orders/1001/"+a.Name, nil))
		if err := reviewPage.render(v, review{actionOn: actionOn{action: a}}); err != nil {
			t.Fatal(err)
		}
		if offered := strings.Contains(page.Body.String(), `value="confirm"`); offered != (a.Name == "erase") {
			t.Errorf("%s: confirmation offered = %v", a.Name, offered)
		}
	}
}
