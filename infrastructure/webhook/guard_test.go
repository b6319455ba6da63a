package webhook

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"sync/atomic"
	"testing"
)

// These addresses are only checked. Nothing is dialled.
func TestOnlyPublicAddressesArePermitted(t *testing.T) {
	t.Parallel()
	for want, addresses := range map[bool][]string{
		false: {
			"0.0.0.0", "0.1.2.3", "10.0.0.1", "100.64.0.1", "100.127.255.255", "127.0.0.1", "127.255.0.1", "168.63.129.16",
			"169.254.169.254", "172.16.0.1", "172.31.255.255", "192.0.0.192", "192.168.1.1", "198.19.0.1", "224.0.0.1",
			"240.0.0.1", "255.255.255.255", "::", "::1", "::127.0.0.1", "::ffff:127.0.0.1", "::ffff:10.0.0.1", "::ffff:0:10.0.0.1",
			"64:ff9b::127.0.0.1", "64:ff9b::169.254.169.254", "64:ff9b:1::1", "100::1", "2001::1", "2001:db8::1",
			"2001:db8::1%eth0", "2002:7f00:1::", "fc00::1", "fd00:ec2::254", "fe80::1", "fe80::1%eth0", "fec0::1", "ff02::1",
		},
		true: {
			"9.255.255.255", "11.0.0.0", "100.63.255.255", "100.128.0.0", "172.15.255.255", "172.32.0.0", "223.255.255.255",
			"::ffff:11.0.0.1", "64:ff9b::11.0.0.1", "2001:200::1", "2a00::1",
		},
	} {
		for _, address := range addresses {
			if got := (guard{}).permits(netip.MustParseAddr(address)); got != want {
				t.Errorf("permits(%s) = %v", address, got)
			}
		}
	}
}

func TestAllowingANetworkOpensNoOther(t *testing.T) {
	t.Parallel()
	g := guard{allowed: []netip.Prefix{netip.MustParsePrefix("10.1.0.0/16"), netip.MustParsePrefix("::1/128")}}
	for address, want := range map[string]bool{
		"10.1.2.3": true, "::ffff:10.1.2.3": true, "::1": true, "11.0.0.1": true,
		"10.2.0.1": false, "127.0.0.1": false, "169.254.169.254": false,
	} {
		if got := g.permits(netip.MustParseAddr(address)); got != want {
			t.Errorf("permits(%s) = %v", address, got)
		}
	}
}

func TestClientConnectsOnlyWhereTheGuardPermits(t *testing.T) {
	t.Parallel()
	var calls atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { calls.Add(1) }))
	defer server.Close()
	get := func(g guard) error {
		response, err := g.client().Get(server.URL)
		if err != nil {
			return err
		}
		return response.Body.Close()
	}

	if _, refused := errors.AsType[refusedError](get(guard{})); !refused || calls.Load() != 0 {
		t.Errorf("by default: refused %v, after %d calls", refused, calls.Load())
	}
	if err := get(guard{allowed: []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}}); err != nil || calls.Load() != 1 {
		t.Errorf("with loopback allowed: %v, after %d calls", err, calls.Load())
	}
	if (guard{}).client().Transport.(*http.Transport).Proxy != nil {
		t.Error("the client takes a proxy from the environment")
	}
}
