package service

import (
	"context"
	"fmt"
	"net/netip"
	"strings"

	"github.com/orderlog/orderlog/infrastructure/webhook"
)

// WebhookSettings hold for every endpoint. The endpoints themselves are in the database.
type WebhookSettings struct {
	AllowNetworks []string `name:"webhook-allow-networks" env:"ORDERLOG_WEBHOOK_ALLOW_NETWORKS" placeholder:"CIDR" help:"Private networks that webhooks may call, such as 10.0.0.0/8,127.0.0.1. Without it they reach public addresses only."`
}

func (s WebhookSettings) allowed() ([]netip.Prefix, error) {
	networks := make([]netip.Prefix, len(s.AllowNetworks))
	for i, text := range s.AllowNetworks {
		text = strings.TrimSpace(text)
		if address, err := netip.ParseAddr(text); err == nil {
			networks[i] = netip.PrefixFrom(address, address.BitLen())
		} else if networks[i], err = netip.ParsePrefix(text); err != nil {
			return nil, fmt.Errorf("ORDERLOG_WEBHOOK_ALLOW_NETWORKS: %q is not an address or a network such as 10.0.0.0/8", text)
		}
	}
	return networks, nil
}

func (n *Node) wireWebhooks(context.Context) error {
	allowed, err := n.settings.Webhooks.allowed()
	if err != nil {
		return err
	}
	endpoints := webhook.New(n.DB.Queries, n.Queue, webhook.Options{Allowed: allowed, Timeout: n.settings.Retries.HandlerTimeout, Logger: n.Logger})
	n.api.Webhooks = endpoints
	n.work(endpoints.Run)
	return nil
}
