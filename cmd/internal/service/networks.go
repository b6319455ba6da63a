package service

import (
	"fmt"
	"net/netip"
	"strings"
)

// parseNetworks reads a setting that lists networks. A lone address is a network of one.
func parseNetworks(setting string, texts []string) ([]netip.Prefix, error) {
	networks := make([]netip.Prefix, len(texts))
	for i, text := range texts {
		text = strings.TrimSpace(text)
		if address, err := netip.ParseAddr(text); err == nil {
			networks[i] = netip.PrefixFrom(address.Unmap(), address.Unmap().BitLen())
		} else if networks[i], err = netip.ParsePrefix(text); err != nil {
			return nil, fmt.Errorf("%s: %q is not an address or a network such as 10.0.0.0/8", setting, text)
		}
	}
	return networks, nil
}
