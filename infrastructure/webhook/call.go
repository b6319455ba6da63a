package webhook

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/google/uuid"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/internal/signedcall"
)

// A message is a body in the shape that Standard Webhooks advises.
type message[T any] struct {
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Data      T         `json:"data"`
}

// deliver reads the endpoint for every try, so that no node calls it with
// settings or secrets that an admin has replaced.
func (e *Endpoints) deliver(ctx context.Context, id string, record eventlog.Record) error {
	target, err := find(ctx, e.pool, id, "")
	switch {
	case errors.Is(err, errNotFound):
		return reaction.ErrNothingToDo
	case err != nil:
		return err
	case !target.Enabled:
		return reaction.Permanent(errors.New("the endpoint is disabled; enabling it sends this again"))
	}
	err = post(ctx, e.client, target, record.ID, message[eventlog.Envelope]{
		Type: record.Event.Type(), Timestamp: record.OccurredAt, Data: record.Envelope(target.Personal),
	})
	if answer, ok := errors.AsType[*signedcall.StatusError](err); ok && answer.Status == http.StatusGone {
		if err := e.disableGone(ctx, target); err != nil {
			return fmt.Errorf("heed the endpoint's 410 Gone: %w", err)
		}
	}
	return err
}

// Test calls an endpoint once, now, even a disabled one. Whatever the answer is,
// it changes nothing.
func (e *Endpoints) Test(ctx context.Context, id string) (reaction.WebhookTest, error) {
	type about struct {
		WebhookID string `json:"webhook_id"`
	}
	target, err := find(ctx, e.pool, id, "")
	if err != nil {
		return reaction.WebhookTest{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, e.options.Timeout)
	defer cancel()
	started := time.Now()
	failure := post(ctx, e.client, target, uuid.New(), message[about]{Type: "WebhookTest", Timestamp: started.UTC(), Data: about{id}})
	result := reaction.WebhookTest{Delivered: failure == nil, DurationMS: time.Since(started).Milliseconds()}
	if failure != nil {
		result.Error = plaintext.Clean(failure.Error())
	}
	return result, nil
}

func post[T any](ctx context.Context, client *http.Client, target endpoint, id uuid.UUID, m message[T]) error {
	body, err := json.Marshal(m, json.Deterministic(true))
	if err != nil {
		return fmt.Errorf("encode the call: %w", err)
	}
	secrets, err := target.secrets()
	if err != nil {
		return err
	}
	_, err = signedcall.Post(ctx, client, signedcall.Call{URL: target.URL, ID: id.String(), Body: body, Secrets: secrets, Retried: retried})
	if refused, ok := errors.AsType[refusedError](err); ok {
		return reaction.Permanent(refused)
	}
	return err
}

// retried follows Standard Webhooks, by which only 410 asks for the calls to stop.
func retried(status int) bool { return status != http.StatusGone }

func (e endpoint) secrets() (secrets []signedcall.Secret, err error) {
	texts := []string{e.secret}
	if e.OldSecretExpiresAt != nil {
		texts = append(texts, e.oldSecret)
	}
	for _, text := range texts {
		secret, err := signedcall.ParseSecret(text)
		if err != nil {
			return nil, fmt.Errorf("the endpoint's secret %w", err)
		}
		secrets = append(secrets, secret)
	}
	return secrets, nil
}
