package webhook

import (
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"syscall"

	"github.com/orderlog/orderlog/internal/signedcall"
)

// notPublic are the special-purpose ranges of IPv4, and those of IPv6 that lie within publicIPv6.
var notPublic = []netip.Prefix{
	netip.MustParsePrefix("0.0.0.0/8"),        // This host
	netip.MustParsePrefix("10.0.0.0/8"),       // Private
	netip.MustParsePrefix("100.64.0.0/10"),    // Carrier-grade NAT
	netip.MustParsePrefix("127.0.0.0/8"),      // Loopback
	netip.MustParsePrefix("168.63.129.16/32"), // Azure's platform services
	netip.MustParsePrefix("169.254.0.0/16"),   // Link-local, with the clouds' metadata services
	netip.MustParsePrefix("172.16.0.0/12"),    // Private
	netip.MustParsePrefix("192.0.0.0/24"),     // Protocol assignments
	netip.MustParsePrefix("192.0.2.0/24"),     // Documentation
	netip.MustParsePrefix("192.88.99.0/24"),   // 6to4 relays
	netip.MustParsePrefix("192.168.0.0/16"),   // Private
	netip.MustParsePrefix("198.18.0.0/15"),    // Benchmarking
	netip.MustParsePrefix("198.51.100.0/24"),  // Documentation
	netip.MustParsePrefix("203.0.113.0/24"),   // Documentation
	netip.MustParsePrefix("224.0.0.0/3"),      // Multicast, reserved and broadcast
	netip.MustParsePrefix("2001::/23"),        // Protocol assignments, Teredo among them
	netip.MustParsePrefix("2001:db8::/32"),    // Documentation
	netip.MustParsePrefix("2002::/16"),        // 6to4
	netip.MustParsePrefix("3fff::/20"),        // Documentation
}

var (
	// publicIPv6 leaves out loopback, unique local, link-local, multicast and all that is unassigned.
	publicIPv6 = netip.MustParsePrefix("2000::/3")
	// nat64 is how a network without IPv4 reaches the IPv4 address in the last four bytes.
	nat64 = netip.MustParsePrefix("64:ff9b::/96")
)

// A guard keeps calls away from the service's own network, so that whoever may
// name a URL cannot reach what only the service can.
type guard struct {
	allowed []netip.Prefix
}

func (g guard) permits(address netip.Addr) bool {
	address = address.WithZone("").Unmap() // No prefix contains an address with a zone, or a mapped one.
	if nat64.Contains(address) {
		bytes := address.As16()
		address = netip.AddrFrom4([4]byte(bytes[12:]))
	}
	holds := func(network netip.Prefix) bool { return network.Contains(address) }
	return slices.ContainsFunc(g.allowed, holds) || (address.Is4() || holds(publicIPv6)) && !slices.ContainsFunc(notPublic, holds)
}

// client checks each address as it is dialled, after the name has been resolved,
// so a name cannot pass the check and then stand for something else.
func (g guard) client() *http.Client {
	dialer := net.Dialer{Control: func(_, address string, _ syscall.RawConn) error {
		dialled, err := netip.ParseAddrPort(address)
		if err == nil && !g.permits(dialled.Addr()) {
			return refusedError{dialled.Addr()}
		}
		return err
	}}
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.DialContext = dialer.DialContext
	transport.Proxy = nil // The guard would see only the proxy's address.
	return signedcall.NewClient(transport)
}

type refusedError struct {
	address netip.Addr
}

func (e refusedError) Error() string {
	return fmt.Sprintf("%s is not a public address, and ORDERLOG_WEBHOOK_ALLOW_NETWORKS does not list it", e.address)
}
