package httpapi

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/authz"
)

func (a *api) routeWebhooks() {
	a.route(http.MethodGet, "/v1/webhooks", authz.ManageWebhooks, a.listWebhooks)
	a.route(http.MethodPost, "/v1/webhooks", authz.ManageWebhooks, onWebhook(http.StatusCreated, a.createWebhook))
	a.route(http.MethodGet, "/v1/webhooks/:id", authz.ManageWebhooks, onWebhook(http.StatusOK, a.getWebhook))
	a.route(http.MethodPut, "/v1/webhooks/:id", authz.ManageWebhooks, onWebhook(http.StatusOK, a.updateWebhook))
	a.route(http.MethodDelete, "/v1/webhooks/:id", authz.ManageWebhooks, a.deleteWebhook)
	a.route(http.MethodPost, "/v1/webhooks/:id/disable", authz.ManageWebhooks, onWebhook(http.StatusOK, a.disableWebhook))
	a.route(http.MethodPost, "/v1/webhooks/:id/enable", authz.ManageWebhooks, onWebhook(http.StatusOK, a.enableWebhook))
	a.route(http.MethodPost, "/v1/webhooks/:id/rotate-secret", authz.ManageWebhooks, onWebhook(http.StatusOK, a.rotateWebhookSecret))
	a.route(http.MethodPost, "/v1/webhooks/:id/test", authz.ManageWebhooks, onWebhook(http.StatusOK, a.testWebhook))
}

// onWebhook reads a body, and answers with what act makes of it.
func onWebhook[Body, Answer any](status int, act func(ctx context.Context, id string, body Body) (Answer, error)) handler {
	return func(c *gin.Context, _ access.Caller) error {
		var body Body
		faults, err := readBody(c, &body)
		if err := cmp.Or(err, order.Invalid(faults...)); err != nil {
			return err
		}
		answer, err := act(c.Request.Context(), c.Param("id"), body)
		if err != nil {
			return err
		}
		c.Header("Cache-Control", "no-store") // It may hold a secret.
		return reply(c, status, answer)
	}
}

func (a *api) listWebhooks(c *gin.Context, _ access.Caller) error {
	hooks, err := a.Webhooks.List(c.Request.Context())
	if err != nil {
		return err
	}
	return replyList(c, hooks)
}

type newWebhook struct {
	URL         string   `json:"url"`
	Description string   `json:"description"`
	EventTypes  []string `json:"event_types"`
	Personal    bool     `json:"personal"`
	Secret      string   `json:"secret"`
}

func (a *api) createWebhook(ctx context.Context, _ string, body newWebhook) (reaction.Webhook, error) {
	settings := reaction.WebhookSettings{URL: body.URL, Description: body.Description, EventTypes: body.EventTypes, Personal: body.Personal}
	return a.Webhooks.Create(ctx, settings, body.Secret)
}

func (a *api) getWebhook(ctx context.Context, id string, _ struct{}) (reaction.Webhook, error) {
	return a.Webhooks.Get(ctx, id)
}

func (a *api) updateWebhook(ctx context.Context, id string, body reaction.WebhookSettings) (reaction.Webhook, error) {
	return a.Webhooks.Update(ctx, id, body)
}

func (a *api) deleteWebhook(c *gin.Context, _ access.Caller) error {
	err := a.Webhooks.Delete(c.Request.Context(), c.Param("id"))
	if err == nil {
		c.Status(http.StatusNoContent)
	}
	return err
}

func (a *api) disableWebhook(ctx context.Context, id string, _ struct{}) (reaction.Webhook, error) {
	return a.Webhooks.Disable(ctx, id)
}

type enabling struct {
	SkipMissed bool `json:"skip_missed"`
}

func (a *api) enableWebhook(ctx context.Context, id string, body enabling) (reaction.Webhook, error) {
	return a.Webhooks.Enable(ctx, id, body.SkipMissed)
}

type rotation struct {
	Secret string `json:"secret"`
	// OverlapSeconds has 32 bits so that it cannot overflow a duration.
	OverlapSeconds *int32 `json:"overlap_seconds"`
}

func (a *api) rotateWebhookSecret(ctx context.Context, id string, body rotation) (reaction.Webhook, error) {
	overlap := reaction.DefaultSecretOverlap
	if body.OverlapSeconds != nil {
		overlap = time.Duration(*body.OverlapSeconds) * time.Second
	}
	return a.Webhooks.RotateSecret(ctx, id, body.Secret, overlap)
}

func (a *api) testWebhook(ctx context.Context, id string, _ struct{}) (reaction.WebhookTest, error) {
	return a.Webhooks.Test(ctx, id)
}
