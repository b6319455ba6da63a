package providers_test

import (
	"net/url"
	"strconv"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestStaffSeeAndDismissANoticeInTheConsole(t *testing.T) {
	t.Parallel()
	toss := newToss(t)
	node := rig.Start(t, toss.settings()...)
	toss.open(account{id: "pay-1", orderID: "9999", currency: "KRW", amount: 15000})
	toss.tell(node.Client, "pay-1").OK()

	submit := node.In(t).Browser()
	open := func(key, path string) string {
		return submit("/admin/sign-in", url.Values{"key": {key}, "next": {path}})
	}

	rig.Contains(t, open(node.NewKey("reader"), "/admin/notices"), "The reader role may not see or dismiss notices")
	rig.Contains(t, open(rig.AdminKey, "/admin"), "1 notice about payments")
	rig.Contains(t, open(rig.AdminKey, "/admin/notices?state=dismissed"), "There are no dismissed notices.")
	page := open(rig.AdminKey, "/admin/notices")
	rig.Contains(t, page, "Unknown order", "pay-1", "9999", `action="/admin/notices/1/dismiss"`)
	token := rig.FormToken(page)
	rig.Contains(t, submit("/admin/notices/1/dismiss", url.Values{"csrf": {token}}), "The notice is dismissed.", "There are no open notices.")
	rig.Contains(t, open(rig.AdminKey, "/admin/notices?state=dismissed"), "pay-1", "</html>")
}

// inConsole signs in, and returns the order's page and a function that reviews an action on it.
func (s story) inConsole() (page string, review func(action string) string) {
	submit, path := s.node.In(s.t).Browser(), "/admin/orders/"+s.id
	page = submit("/admin/sign-in", url.Values{"key": {rig.AdminKey}, "next": {path}})
	return page, func(action string) string {
		form := url.Values{"csrf": {rig.FormToken(page)}, "version": {strconv.Itoa(s.order().Version)}, "scope": {"all"}}
		return submit(path+"/"+action, form)
	}
}

func TestTheConsoleShowsWhatAProviderHasSaid(t *testing.T) {
	t.Parallel()
	tellStories(t, map[string]func(story){
		"in-doubt": func(s story) {
			s.record(s.name, "pi_mistyped")
			s.noticed("payment_unconfirmed")
			page, _ := s.inConsole()
			rig.Contains(s.t, page, `<span class="badge bad">In doubt</span>`, "has no such payment.</small>")
		},
		"refunded-in-the-dashboard": func(s story) {
			s.refundInDashboard(s.payment, 5000, succeeded)
			s.webhook()
			s.awaitRefunds("5000 succeeded")
			s.Post(s.path+"/shipments", "{}").OK()
			page, review := s.inConsole()
			rig.Contains(s.t, page, "<dt>Credited outside Orderlog </dt><dd>−5,000</dd>", "<dt>Refunded </dt><dd>5,000</dd>")
			rig.Contains(s.t, review("return"), `id="to-refund">25,000`, "5,000\u00a0KRW that was refunded outside Orderlog earlier is set against this")
		},
	})
}
