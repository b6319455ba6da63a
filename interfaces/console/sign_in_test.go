package console

import "testing"

func TestSignInLeadsOnlyIntoTheConsole(t *testing.T) {
	for next, want := range map[string]string{
		"/admin/orders?q=a%20b#v2":         "/admin/orders?q=a%20b#v2",
		"https://example.com/admin/orders": "/admin/orders",
		"":                                 "/admin",
		"//example.com":                    "/admin",
		`/\example.com`:                    "/admin",
		`/admin/../\example.com`:           "/admin",
		"/admin/%2e%2e/v1/orders":          "/admin",
	} {
		if got := withinConsole(next); got != want {
			t.Errorf("%q: got %q, want %q", next, got, want)
		}
	}
}

func TestFailedSignInsAreCountedByNetwork(t *testing.T) {
	for _, c := range []struct {
		first, second string
		shared        bool
	}{
		{"192.0.2.1:1000", "192.0.2.1:2000", true},
		{"192.0.2.1:1000", "192.0.2.1", true},
		{"192.0.2.1:1000", "[::ffff:192.0.2.1]:1000", true},
		{"192.0.2.1:1000", "192.0.2.2:1000", false},
		{"[2001:db8::1]:1000", "[2001:db8::2]:1000", true},
		{"[2001:db8::1]:1000", "[2001:db8:0:1::1]:1000", false},
	} {
		limit := newSignInLimit()
		for range freeFailures {
			limit.try(c.first)
		}
		if _, wait := limit.try(c.second); (wait > 0) != c.shared {
			t.Errorf("after failures from %s, %s waits %s", c.first, c.second, wait)
		}
	}
}
