package providers_test

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestStaffSeeAndDismissANoticeInTheConsole(t *testing.T) {
	t.Parallel()
	toss := newToss(t)
	node := rig.Start(t, toss.settings()...)
	toss.open(account{id: "pay-1", orderID: "9999", currency: "KRW", amount: 15000})
	toss.tell(node.Client, "pay-1").OK()

	jar, err := cookiejar.New(nil)
	rig.Check(t, err)
	browser := &http.Client{Jar: jar}
	submit := func(path string, form url.Values) string {
		response, err := browser.PostForm(node.URL+path, form)
		rig.Check(t, err)
		defer func() { _ = response.Body.Close() }()
		page, err := io.ReadAll(response.Body)
		rig.Check(t, err)
		return string(page)
	}
	open := func(key, path string) string {
		return submit("/admin/sign-in", url.Values{"key": {key}, "next": {path}})
	}

	rig.Contains(t, open(node.NewKey("reader"), "/admin/notices"), "needs an admin key")
	rig.Contains(t, open(rig.AdminKey, "/admin"), "1 notice about payments")
	rig.Contains(t, open(rig.AdminKey, "/admin/notices?state=dismissed"), "There are no dismissed notices.")
	page := open(rig.AdminKey, "/admin/notices")
	rig.Contains(t, page, "Unknown order", "pay-1", "9999", `action="/admin/notices/1/dismiss"`)
	token := regexp.MustCompile(`name="csrf" value="([^"]+)"`).FindStringSubmatch(page)[1]
	rig.Contains(t, submit("/admin/notices/1/dismiss", url.Values{"csrf": {token}}), "The notice is dismissed.", "There are no open notices.")
	rig.Contains(t, open(rig.AdminKey, "/admin/notices?state=dismissed"), "pay-1", "</html>")
}
