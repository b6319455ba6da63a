package console

import (
	"crypto/rand"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/authz"
)

var (
	webhookFormPage = newPage[webhookForm]("webhook_form")
	// webhookSecretPage answers a form directly, since a redirect would have to carry the secret.
	webhookSecretPage = newPage[reaction.Webhook]("webhook_secret")
)

type webhookForm struct {
	// ID is empty for a new endpoint.
	ID string
	// Once tells a new endpoint's form that is sent again from another with the same content.
	Once string
	reaction.WebhookSettings
	Faults []order.Fault
}

type typeChoice struct {
	Name   string
	Chosen bool
}

// Choices lists every type of event.
func (f webhookForm) Choices() (choices []typeChoice) {
	for _, eventType := range order.EventTypes() {
		choices = append(choices, typeChoice{eventType, slices.Contains(f.EventTypes, eventType)})
	}
	return choices
}

// Fault says what is wrong with a field, if anything.
func (f webhookForm) Fault(field string) string {
	for _, fault := range f.Faults {
		if strings.HasPrefix(fault.Pointer, "/"+field) {
			return fault.Detail
		}
	}
	return ""
}

func (c *console) routeWebhookForms() {
	c.get(webhooksPath+"/new", authz.ManageWebhooks, func(v *visit) error { return webhookFormPage.render(v, webhookForm{Once: rand.Text()}) })
	c.post(webhooksPath+"/new", authz.ManageWebhooks, c.createWebhook)
	c.get(webhooksPath+"/{id}/edit", authz.ManageWebhooks, c.editWebhook)
	c.post(webhooksPath+"/{id}/edit", authz.ManageWebhooks, c.updateWebhook)
}

// createWebhook answers a repeated form as it did the first, since after a double
// click the browser shows only the second answer.
func (c *console) createWebhook(v *visit) error {
	form := readWebhookForm(v)
	hook, err := c.Webhooks.CreateOnce(v.ctx, form.WebhookSettings, v.r.PostForm.Encode())
	if err != nil {
		return form.refuse(v, err)
	}
	if hook.Secret == "" {
		return v.done(webhooksPath+"/"+hook.ID, "This endpoint was added already.")
	}
	return webhookSecretPage.render(v, hook)
}

func (c *console) editWebhook(v *visit) error {
	hook, err := c.Webhooks.Get(v.ctx, v.r.PathValue("id"))
	if err != nil {
		return err
	}
	return webhookFormPage.render(v, webhookForm{ID: hook.ID, WebhookSettings: hook.WebhookSettings})
}

func (c *console) updateWebhook(v *visit) error {
	form := readWebhookForm(v)
	if _, err := c.Webhooks.Update(v.ctx, form.ID, form.WebhookSettings); err != nil {
		return form.refuse(v, err)
	}
	return v.done(webhooksPath+"/"+form.ID, "The endpoint is saved.")
}

func readWebhookForm(v *visit) webhookForm {
	fields := v.r.PostForm
	return webhookForm{ID: v.r.PathValue("id"), Once: fields.Get("once"), WebhookSettings: reaction.WebhookSettings{
		URL: fields.Get("url"), Description: fields.Get("description"), EventTypes: fields["event_types"], Personal: fields.Has("personal"),
	}}
}

// refuse shows the form again as it was filled in, if the error is about its fields.
func (f webhookForm) refuse(v *visit, err error) error {
	refusal, refused := errors.AsType[*order.Refusal](err)
	if !refused || len(refusal.Faults) == 0 {
		return err
	}
	f.Faults = refusal.Faults
	return webhookFormPage.renderAs(v, http.StatusUnprocessableEntity, f)
}
