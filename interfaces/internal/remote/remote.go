// Package remote tells clients apart by their addresses.
package remote

import (
	"net/netip"
	"strings"
)

// Address reads an address with or without a port, as proxies write both.
func Address(text string) (netip.Addr, bool) {
	address, err := netip.ParseAddr(strings.Trim(text, "[]"))
	if err != nil {
		withPort, _ := netip.ParseAddrPort(text)
		address = withPort.Addr()
	}
	return address.Unmap().WithZone(""), address.IsValid()
}

// Network returns what a limit counts as one client: an IPv4 address, or an IPv6
// /64, since one subscriber has all of that.
func Network(text string) netip.Prefix {
	address, _ := Address(text)
	network, _ := address.Prefix(min(address.BitLen(), 64)) // Clients with no address share the zero prefix.
	return network
}
