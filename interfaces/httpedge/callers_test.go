package httpedge_test

import (
	"net/http"
	"net/http/httptest"
	"net/netip"
	"regexp"
	"strings"
	"testing"

	"github.com/orderlog/orderlog/interfaces/httpedge"
)

func trustLoopback(c *httpedge.Config) {
	c.TrustedProxies = []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32"), netip.MustParsePrefix("10.0.0.0/8")}
}

func TestForwardedHeadersOfAStrangerAreIgnored(t *testing.T) {
	s := newSite(t, func(c *httpedge.Config) { c.TrustedProxies = []netip.Prefix{netip.MustParsePrefix("10.0.0.0/8")} })
	header := s.begin("/?client", 0, "X-Forwarded-For: 192.0.2.1", "X-Forwarded-Proto: https").expect(http.StatusOK, "127.0.0.1 ")
	if header.Get("Content-Length") != "10" {
		t.Fatal("the handler was told a protocol")
	}
}

func TestTheClientIsTheLastAddressThatIsNoProxyOfOurs(t *testing.T) {
	s := newSite(t, trustLoopback)
	for hops, client := range map[string]string{
		"192.0.2.1":                                  "192.0.2.1",
		"198.51.100.9, 192.0.2.1, 10.1.1.1":          "192.0.2.1",
		"10.9.9.9, 192.0.2.1":                        "192.0.2.1",
		"198.51.100.9\r\nX-Forwarded-For: 192.0.2.1": "192.0.2.1",
		"192.0.2.1:4711":                             "192.0.2.1",
		"::ffff:192.0.2.1":                           "192.0.2.1",
		"[2001:db8::1]:4711":                         "2001:db8::1",
		"192.0.2.1, unknown, 10.1.1.1":               "10.1.1.1",
		"":                                           "127.0.0.1",
	} {
		s.begin("/?client", 0, "X-Forwarded-For: "+hops, "X-Forwarded-Proto: HTTPS, http").expect(http.StatusOK, client+" https")
	}
}

func TestGuessingIsLimitedAndLocksOutNoValidKey(t *testing.T) {
	s := newSite(t, func(c *httpedge.Config) { trustLoopback(c); c.Limits.FailureRate = 1 })
	const guess, from = "Authorization: wrong", "X-Forwarded-For: "
	s.begin("/", 0, guess, from+"2001:db8::1").expect(http.StatusUnauthorized, "unauthenticated")
	if wait := s.begin("/", 0, guess, from+"2001:db8::2").expect(http.StatusTooManyRequests, "rate_limited").Get("Retry-After"); wait != "60" {
		t.Fatalf("Retry-After is %s, want 60", wait)
	}
	s.begin("/", 0, withKey, from+"2001:db8::1").expect(http.StatusOK, "")
	s.begin("/", 0, "Authorization: customer-1", from+"2001:db8::1").expect(http.StatusOK, "")
	s.begin("/", 0, guess, from+"2001:db8:1::1").expect(http.StatusUnauthorized, "unauthenticated")
}

func TestEachCustomerHasARateOfTheirOwn(t *testing.T) {
	s := newSite(t, func(c *httpedge.Config) { c.Limits.CustomerRate = 1 })
	s.begin("/", 0, "Authorization: customer-1").expect(http.StatusOK, "")
	s.begin("/", 0, "Authorization: customer-1").expect(http.StatusTooManyRequests, "rate_limited")
	for _, other := range []string{"Authorization: customer-2", withKey, withKey} {
		s.begin("/", 0, other).expect(http.StatusOK, "")
	}
}

func TestOnlyASaneRequestIDIsTaken(t *testing.T) {
	s := newSite(t, func(*httpedge.Config) {})
	const sane = "Root=1-67891233:a_b.c/D+"
	if echoed := s.begin("/?id", 0, "X-Request-Id: "+sane).expect(http.StatusOK, sane).Get("X-Request-Id"); echoed != sane {
		t.Fatalf("the answer has the id %q", echoed)
	}
	seen := make(map[string]bool)
	for _, id := range []string{"", "buyer@example.com", "two words", "<b>", "한", strings.Repeat("a", 129)} {
		made := s.begin("/?id", 0, "X-Request-Id: "+id).expect(http.StatusOK, "").Get("X-Request-Id")
		if !regexp.MustCompile(`^[0-9a-f]{16}$`).MatchString(made) || seen[made] {
			t.Errorf("for %q the id is %q, want a new one", id, made)
		}
		seen[made] = true
	}
}

func BenchmarkEdge(b *testing.B) {
	handler := httpedge.New(roomyConfig()).Server(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})).Handler
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
	b.ReportAllocs()
	for b.Loop() {
		handler.ServeHTTP(w, r)
	}
}
