// Package demo runs the service with sample orders and stand-in providers.
package demo

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/orderlog/orderlog/cmd/internal/service"
	"github.com/orderlog/orderlog/cmd/internal/standin"
)

// Run serves the demo until ctx ends. The first start adds the sample orders.
func Run(ctx context.Context, storage service.Storage, settings service.Settings, logger *slog.Logger) (err error) {
	fmt.Println("Starting PostgreSQL and the service…")
	if settings.AdminKey == "" {
		if settings.AdminKey, err = keptKey(storage.DataDir); err != nil {
			return fmt.Errorf("keep the demo's key: %w", err)
		}
	}
	shop := standin.NewShop()
	shopServer := httptest.NewServer(shop)
	defer shopServer.Close()
	settings.Shop = service.ShopSettings{
		RefundURL: shopServer.URL + "/refund", ShippingURL: shopServer.URL + "/shipping", SigningSecret: shop.Secret,
	}
	settings.Retries.RetryBase = 200 * time.Millisecond
	settings.Webhooks.AllowNetworks = []string{"127.0.0.1", "::1"}
	mailbox, err := standin.OpenMailbox(standin.MailboxOptions{})
	if err != nil {
		return fmt.Errorf("start the mail catcher: %w", err)
	}
	defer mailbox.Close()
	settings.Mail.SMTPURL, settings.Mail.From = "smtp://"+mailbox.Address, "Example Shop <orders@example.com>"

	node, err := service.OpenNode(ctx, storage, settings, logger)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, node.Close()) }()
	node.Handle(mailPath+"/", mailReader(mailbox))

	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return node.Run(ctx) })
	group.Go(func() error {
		err := addSamples(ctx, node.Core, shop)
		if errors.Is(ctx.Err(), context.Canceled) {
			return nil //nolint:nilerr // Ctrl-C is no failure, and the next start adds the rest.
		}
		if err != nil {
			return fmt.Errorf("add the sample orders: %w", err)
		}
		link, err := node.SignInLink(ctx, settings.AdminKey)
		if err != nil {
			return err
		}
		welcome(node.URL(), link, settings.AdminKey, storage.DataDir)
		return nil
	})
	return group.Wait()
}

// keptKey returns the same key at every start, so that pasted commands go on working.
func keptKey(dir string) (string, error) {
	path := filepath.Join(dir, "admin-key")
	if key, err := os.ReadFile(path); err == nil {
		return strings.TrimSpace(string(key)), nil
	}
	key := "olk_demo_" + strings.ToLower(rand.Text())
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	return key, os.WriteFile(path, []byte(key+"\n"), 0o600)
}

func welcome(url, link, key, dir string) {
	fmt.Printf(`
Orderlog is running at %[1]s. Ctrl-C stops it.

  Console    %[5]s
             (this link signs you in once; after that, use the key)
  Mail       %[1]s%[6]s/
  Admin key  %[2]s
  Data       %[3]s

Cancel a paid order, and then read its history to see the refund go through:

  curl -H 'Authorization: Bearer %[2]s' -X POST %[1]s/v1/orders/%[4]s/cancel
  curl -H 'Authorization: Bearer %[2]s' %[1]s/v1/orders/%[4]s/events

`, url, key, dir, orderToCancel, link, mailPath)
}
