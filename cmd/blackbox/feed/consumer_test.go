package feed_test

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

// Event is the data of a message.
type Event struct {
	OrderID string         `json:"order_id"`
	Version int            `json:"version"`
	Type    string         `json:"type"`
	Data    jsontext.Value `json:"data"`
}

// Consume applies a message once, however often it arrives. It needs
// CREATE TABLE seen (source text, id uuid, PRIMARY KEY (source, id)).
// Acknowledge the message, or commit its offset, after Consume returns nil.
func Consume(ctx context.Context, db *pgx.Conn, body []byte, apply func(pgx.Tx, Event) error) error {
	var message struct {
		Source string `json:"source"`
		ID     string `json:"id"`
		Event  Event  `json:"data"`
	}
	if err := json.Unmarshal(body, &message); err != nil {
		return err
	}
	return pgx.BeginFunc(ctx, db, func(tx pgx.Tx) error {
		noted, err := tx.Exec(ctx, "INSERT INTO seen VALUES ($1, $2) ON CONFLICT DO NOTHING", message.Source, message.ID)
		if err != nil || noted.RowsAffected() == 0 {
			return err
		}
		return apply(tx, message.Event)
	})
}

// The docs show the code above, and every broker test consumes through it.
func TestDocsShowTheTestedConsumer(t *testing.T) {
	t.Parallel()
	source, err := os.ReadFile("consumer_test.go")
	rig.Check(t, err)
	unixLines := strings.NewReplacer("\r", "").Replace
	_, code, _ := strings.Cut(unixLines(string(source)), "\n)\n\n")
	code, _, _ = strings.Cut(code, "\n// The docs show")
	rig.Contains(t, unixLines(rig.ReadDoc(t, "brokers.md")), "```go\n"+code+"```")
}

// A consumer keeps the versions of each order in the sequence that it applied them.
type consumer struct {
	t  *testing.T
	db *pgx.Conn
	// next waits for the broker's next message.
	next     func() []byte
	versions map[string][]int
	applied  int
}

func newConsumer(t *testing.T, next func() []byte) *consumer {
	db, err := pgx.Connect(t.Context(), pgtest.NewDatabase(t))
	rig.Check(t, err)
	t.Cleanup(func() { _ = db.Close(context.Background()) })
	_, err = db.Exec(t.Context(), "CREATE TABLE seen (source text, id uuid, PRIMARY KEY (source, id))")
	rig.Check(t, err)
	return &consumer{t: t, db: db, next: next, versions: make(map[string][]int)}
}

// consumeUntil goes on until it has applied a number of events in all.
func (c *consumer) consumeUntil(total int) {
	c.t.Helper()
	for c.applied < total {
		rig.Check(c.t, Consume(c.t.Context(), c.db, c.next(), func(_ pgx.Tx, event Event) error {
			c.versions[event.OrderID] = append(c.versions[event.OrderID], event.Version)
			c.applied++
			return nil
		}))
	}
}

// requireTraded consumes what trade wrote, and requires each order whole and in order.
func (c *consumer) requireTraded(orders int) {
	c.t.Helper()
	c.consumeUntil(orders * eventsPerOrder)
	for id, versions := range c.versions {
		rig.Equal(c.t, "versions of "+id, versions, []int{1, 2, 3})
	}
}
