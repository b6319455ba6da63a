package console

import (
	"slices"

	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/wording"
)

const webhooksPath = "/admin/webhooks"

var (
	webhooksPage = newPage[[]webhookRow]("webhook_parts", "webhooks")
	webhookPage  = newPage[webhookDetail]("webhook_parts", "webhook")
)

// A webhookRow is an endpoint, and how its deliveries stand.
type webhookRow struct {
	reaction.Webhook
	Pending, Retrying, Dead int64
}

type webhookDetail struct {
	webhookRow
	// Test is set where a test call has just been made.
	Test *reaction.WebhookTest
}

func (c *console) routeWebhooks() {
	c.section("Webhooks", webhooksPath, "webhook", authz.ManageWebhooks, c.listWebhooks)
	c.get(webhooksPath+"/{id}", authz.ManageWebhooks, func(v *visit) error { return c.showWebhook(v, nil) })
	c.routeWebhookForms()
	c.routeWebhookActions()
	c.watch(authz.ManageWebhooks, c.webhooksGone)
}

func (c *console) listWebhooks(v *visit) error {
	hooks, err := c.Webhooks.List(v.ctx)
	if err != nil {
		return err
	}
	rows, err := c.webhookRows(v, hooks...)
	if err != nil {
		return err
	}
	return webhooksPage.render(v, rows)
}

func (c *console) showWebhook(v *visit, test *reaction.WebhookTest) error {
	hook, err := c.Webhooks.Get(v.ctx, v.r.PathValue("id"))
	if err != nil {
		return err
	}
	rows, err := c.webhookRows(v, hook)
	if err != nil {
		return err
	}
	return webhookPage.render(v, webhookDetail{webhookRow: rows[0], Test: test})
}

func (c *console) webhookRows(v *visit, hooks ...reaction.Webhook) ([]webhookRow, error) {
	counts, err := c.Deliveries.Counts(v.ctx)
	rows := make([]webhookRow, len(hooks))
	for i, hook := range hooks {
		count := func(state reaction.DeliveryState) int64 {
			for _, group := range counts {
				if group.Handler == hook.Handler && group.State == state {
					return group.Count
				}
			}
			return 0
		}
		rows[i] = webhookRow{hook, count(reaction.DeliveryPending), count(reaction.DeliveryRetrying), count(reaction.DeliveryDead)}
	}
	return rows, err
}

func (c *console) webhooksGone(v *visit) ([]concern, error) {
	hooks, err := c.Webhooks.List(v.ctx)
	gone := slices.DeleteFunc(hooks, func(hook reaction.Webhook) bool { return hook.DisabledReason != reaction.DisabledAsGone })
	if len(gone) == 0 {
		return nil, err
	}
	return []concern{{
		Tone: "warn", Title: wording.Count(len(gone), "webhook") + " answered 410 Gone", Path: webhooksPath,
		Detail: "Such an endpoint is disabled. Enable it to send what it has missed, or delete it.",
	}}, nil
}
