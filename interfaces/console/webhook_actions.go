package console

import (
	"strconv"

	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
)

func (c *console) routeWebhookActions() {
	c.post(webhooksPath+"/{id}/test", authz.ManageWebhooks, c.testWebhook)
	c.post(webhooksPath+"/{id}/disable", authz.ManageWebhooks, c.disableWebhook)
	c.post(webhooksPath+"/{id}/enable", authz.ManageWebhooks, c.enableWebhook)
	c.post(webhooksPath+"/{id}/rotate-secret", authz.ManageWebhooks, c.rotateWebhookSecret)
	c.post(webhooksPath+"/{id}/delete", authz.ManageWebhooks, c.deleteWebhook)
}

// testWebhook answers with the page itself: the endpoint's words do not belong in a cookie.
func (c *console) testWebhook(v *visit) error {
	result, err := c.Webhooks.Test(v.ctx, v.r.PathValue("id"))
	if err != nil {
		return err
	}
	return c.showWebhook(v, &result)
}

func (c *console) disableWebhook(v *visit) error {
	hook, err := c.Webhooks.Disable(v.ctx, v.r.PathValue("id"))
	if err != nil {
		return err
	}
	return v.done(webhooksPath+"/"+hook.ID, "The endpoint is disabled.")
}

func (c *console) enableWebhook(v *visit) error {
	hook, err := c.Webhooks.Enable(v.ctx, v.r.PathValue("id"), v.r.PostForm.Has("skip_missed"))
	if err != nil {
		return err
	}
	return v.done(webhooksPath+"/"+hook.ID, "The endpoint is enabled.")
}

func (c *console) rotateWebhookSecret(v *visit) error {
	hook, err := c.Webhooks.Get(v.ctx, v.r.PathValue("id"))
	if err != nil {
		return err
	}
	// Reloading the answer would rotate again, and end the secret that the receiver still uses.
	if v.r.PostForm.Get("seen") != strconv.FormatInt(hook.UpdatedAt.UnixMicro(), 10) {
		return problem.Refuse(order.CodeInvalidTransition, "the endpoint has changed since this form was shown, so its secret was not replaced")
	}
	overlap := reaction.DefaultSecretOverlap
	if v.r.PostForm.Has("at_once") {
		overlap = 0
	}
	if hook, err = c.Webhooks.RotateSecret(v.ctx, hook.ID, "", overlap); err != nil {
		return err
	}
	return webhookSecretPage.render(v, hook)
}

func (c *console) deleteWebhook(v *visit) error {
	if err := c.Webhooks.Delete(v.ctx, v.r.PathValue("id")); err != nil {
		return err
	}
	return v.done(webhooksPath, "The endpoint is deleted.")
}
