package eventlog

import (
	"context"
	"errors"
)

// A Store keeps the orders' events.
type Store interface {
	// Load returns an order's history, which is empty for an unknown order. The
	// records are the caller's, but what their events point to must not be changed.
	Load(ctx context.Context, orderID string) (History, error)
	// Append stores all of an append or none of it, and fills in each record's
	// Position, RecordedAt and Size. It returns [ErrConflict] if the order has
	// moved on or the key has been used. Either way, all that the log held before
	// the call is then as durable as a new append would be.
	Append(ctx context.Context, a Append) error
	// Recall returns what a key was used for, and false for an unused key.
	Recall(ctx context.Context, key IdempotencyKey) (Receipt, bool, error)
}

// An Append is the outcome of one decision. With a key and no records, it only
// remembers that the command changed nothing. With neither it stores nothing.
type Append struct {
	OrderID string
	// Version is the version of the order that the decision saw.
	Version int
	Records []Record
	Key     IdempotencyKey
}

var (
	// ErrConflict means that an append lost a race, and nothing was stored.
	ErrConflict = errors.New("the order has changed, or the idempotency key has been used")
	// ErrUnavailable means that the request may succeed if it is sent again
	// later. A command may already have taken effect: resend it with its key.
	ErrUnavailable = errors.New("the service is unavailable")
)
