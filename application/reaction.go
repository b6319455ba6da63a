package application

import (
	"context"
	"errors"
	"strings"
	"time"
	"unicode"

	"github.com/orderlog/orderlog/domain/order"
)

// A Reaction causes an effect for some events, after they are durable and
// outside the command that appended them. Each event that it wants becomes a
// [Delivery], which is tried until it succeeds or becomes a dead letter.
// Imported events reach no reaction.
type Reaction struct {
	// Name names the reaction's checkpoint, queue and deliveries, so it never
	// changes. It is lower-case letters and digits, joined by hyphens.
	Name string
	// Wants picks the events to handle. It must be quick, and call nothing.
	// Without it the reaction follows no log, and only handles retried dead letters.
	Wants func(Record) bool
	// Handle is called at least once for each wanted event, in no promised order,
	// and ctx ends with the handler timeout. Any error is retried with back-off,
	// unless it is [ErrNothingToDo] or comes from [Permanent] or [Later].
	Handle func(context.Context, Record) error

	// FromStart makes a new reaction begin at the first event, not at the head.
	FromStart bool
	// Merged keeps one delivery open per order, for a handler that sends the
	// order's current state. Events that come meanwhile join that delivery, and
	// make it run once more. Handle gets the first of them.
	Merged bool
	// NotBefore, if set, says when an event's delivery is due.
	NotBefore func(Record) time.Time
}

// On returns a reaction to every event of one type.
func On[E order.Event](name string, handle func(context.Context, Record, E) error) Reaction {
	return Reaction{
		Name: name,
		Wants: func(record Record) bool {
			_, ok := record.Event.(E)
			return ok
		},
		Handle: func(ctx context.Context, record Record) error { return handle(ctx, record, record.Event.(E)) },
	}
}

// ErrNothingToDo is a handler's answer where no call turned out to be needed.
// A delivery that has made no call then leaves no trace.
var ErrNothingToDo = errors.New("nothing to do")

// A HandlerError tells the queue how to go on after a handler's error.
type HandlerError struct {
	Err error
	// Permanent makes the delivery a dead letter at once.
	Permanent bool
	// Waiting means that nothing failed, so the try does not count.
	Waiting bool
	// Delay is the least time before the next try.
	Delay time.Duration
}

func (e *HandlerError) Error() string { return e.Err.Error() }

func (e *HandlerError) Unwrap() error { return e.Err }

// Permanent marks an error that trying again cannot cure.
func Permanent(err error) error { return &HandlerError{Err: err, Permanent: true} }

// RetryAfter marks an error whose source asked for a pause.
func RetryAfter(delay time.Duration, err error) error { return &HandlerError{Err: err, Delay: delay} }

// Later asks to be called again after a delay, as often as it takes.
func Later(delay time.Duration) error {
	return &HandlerError{Err: errors.New("not finished yet"), Waiting: true, Delay: delay}
}

const maxOutsideText = 500

// CleanText makes another system's words fit to store and show: valid UTF-8,
// with no control characters, and cut short.
func CleanText(text string) string {
	var clean []rune
	for _, r := range text {
		if len(clean) == maxOutsideText {
			return string(clean) + "…"
		}
		if unicode.IsControl(r) {
			r = ' '
		}
		clean = append(clean, r)
	}
	return strings.TrimSpace(string(clean))
}

// caused returns the metadata of a command that a reaction gives because of a record.
func caused(record Record, actor order.Actor) Metadata {
	return Metadata{
		Actor: actor, CausationID: record.ID.String(),
		CorrelationID: record.Metadata.CorrelationID, TraceParent: record.Metadata.TraceParent,
	}
}
