package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/easypost"
	"github.com/orderlog/orderlog/cmd/internal/trackerstore"
	"github.com/orderlog/orderlog/internal/tracking"
)

// pollCheck is how often a worker asks whether any parcel's daily poll is due.
const pollCheck = 5 * time.Second

// TrackingSettings switch on the tracking of parcels.
type TrackingSettings struct {
	EasyPostAPIKey        string `name:"easypost-api-key" env:"ORDERLOG_EASYPOST_API_KEY" placeholder:"KEY" help:"Switches tracking through EasyPost on."`
	EasyPostWebhookSecret string `name:"easypost-webhook-secret" env:"ORDERLOG_EASYPOST_WEBHOOK_SECRET" placeholder:"SECRET" help:"Checks EasyPost's webhooks."`
	EasyPostURL           string `name:"easypost-url" env:"ORDERLOG_EASYPOST_URL" default:"https://api.easypost.com" help:"EasyPost's API."`
}

func (n *Node) wireTracking(ctx context.Context) (err error) {
	settings := n.settings.Tracking
	n.parcels = tracking.Parcels{Orders: n.Orders, Store: trackerstore.Store{Pool: n.DB.Queries}, Notices: n.Notices}
	n.console.TrackingLinks = n.parcels.Links // Links outlast the setting.
	switch {
	case settings.EasyPostAPIKey == "" && settings.EasyPostWebhookSecret != "":
		return errors.New("ORDERLOG_EASYPOST_API_KEY is required with ORDERLOG_EASYPOST_WEBHOOK_SECRET, to look up what a webhook is about")
	case settings.EasyPostAPIKey == "":
		return nil
	case settings.EasyPostWebhookSecret == "" && n.servesAPI():
		n.Logger.Warn("ORDERLOG_EASYPOST_WEBHOOK_SECRET is not set, so deliveries wait for the daily poll")
	}
	options := easypost.Options{APIKey: settings.EasyPostAPIKey, WebhookSecret: settings.EasyPostWebhookSecret, URL: settings.EasyPostURL}
	if n.parcels.Service, err = easypost.New(options); err != nil {
		return fmt.Errorf("ORDERLOG_EASYPOST_URL: %w", err)
	}
	n.api.Providers["easypost"] = n.parcels
	n.work(n.pollParcels)
	return n.react(ctx, n.parcels.Register())
}

func (n *Node) pollParcels(ctx context.Context) {
	every(ctx, pollCheck, func() {
		if err := n.parcels.Poll(ctx); err != nil && ctx.Err() == nil {
			n.Logger.Warn("could not poll the tracking service", "error", err)
		}
	})
}
