package memstore_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/infrastructure/eventstore"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
	"github.com/orderlog/orderlog/infrastructure/postgres"
	"github.com/orderlog/orderlog/internal/memstore"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

type store interface {
	eventlog.Store
	eventlog.Log
}

func TestBothStoresKeepOneContract(t *testing.T) {
	for name, open := range map[string]func(*testing.T) store{
		"memory":   func(*testing.T) store { return new(memstore.Store) },
		"postgres": openPostgres,
	} {
		t.Run(name, func(t *testing.T) {
			for clause, test := range map[string]func(contract){
				"positions": contract.positions, "versions": contract.versions, "keys": contract.keys,
				"erasure": contract.erasure, "unreadable events": contract.unreadableEvents, "ended context": contract.endedContext,
			} {
				t.Run(clause, func(t *testing.T) { test(contract{t, open(t)}) })
			}
		})
	}
}

func (c contract) positions() {
	first := appendOf("a", 0, credit, credit)
	c.append(first, nil)
	c.append(appendOf("b", 0, credit), nil)
	c.append(appendOf("a", 2, credit), nil)
	if r := first.Records[1]; r.Position != 2 || r.RecordedAt.IsZero() || r.Size == 0 {
		c.t.Errorf("the append left its record as %+v", r)
	}
	c.wantRead(1, 2, "2: a v2 private", "3: b v1 private")
	c.wantRead(3, 10, "4: a v3 private")
	c.wantRead(9, 10)
	c.wantLoad("a", "1: a v1 private", "2: a v2 private", "4: a v3 private")
	c.wantLoad("unknown")
	c.wantHead(4)
}

func (c contract) versions() {
	c.append(appendOf("a", 1, credit), eventlog.ErrConflict)
	c.append(appendOf("a", 0, credit), nil)
	c.append(appendOf("a", 0, credit, credit), eventlog.ErrConflict)
	c.append(appendOf("a", 2, credit), eventlog.ErrConflict)
	c.append(appendOf("a", 0), eventlog.ErrConflict)
	c.append(appendOf("a", 1), nil)
	c.append(appendOf("a", 1, credit), nil)
	c.wantRead(0, 10, "1: a v1 private", "2: a v2 private")
}

func (c contract) keys() {
	key := func(name, content string) eventlog.IdempotencyKey {
		return eventlog.NewIdempotencyKey("key:shop", name, "/orders", []byte(content))
	}
	with := func(key eventlog.IdempotencyKey, a eventlog.Append) eventlog.Append {
		a.Key = key
		return a
	}
	c.append(with(key("used", "x"), appendOf("a", 0, credit, credit)), nil)
	c.append(with(key("used", "y"), appendOf("b", 0, credit)), eventlog.ErrConflict)
	c.append(with(key("lost", "x"), appendOf("a", 0, credit)), eventlog.ErrConflict)
	c.append(with(key("no change", "x"), appendOf("a", 2)), nil)
	for asked, want := range map[eventlog.IdempotencyKey]eventlog.Receipt{
		key("used", "x"):      {OrderID: "a", Version: 2, SameRequest: true},
		key("used", "y"):      {OrderID: "a", Version: 2},
		key("no change", "x"): {OrderID: "a", Version: 2, SameRequest: true},
		key("lost", "x"):      {},
	} {
		if got, used, err := c.store.Recall(c.t.Context(), asked); err != nil || got != want || used != (want.Version > 0) {
			c.t.Errorf("got %+v, %v, %v; want %+v", got, used, err, want)
		}
	}
	c.wantHead(2)
}

func (c contract) erasure() {
	c.append(appendOf("a", 0, credit), nil)
	c.append(appendOf("b", 0, credit), nil)
	c.append(appendOf("a", 1, order.PersonalDataErased{}), nil)
	c.wantRead(0, 2, "1: a v1 ", "2: b v1 private")
	c.wantLoad("a", "1: a v1 ", "3: a v2 ")
}

func (c contract) unreadableEvents() {
	type unlisted struct{ order.CreditGranted }
	for _, event := range []order.Event{&credit, unlisted{credit}, (*order.Placed)(nil), nil} {
		if err := c.store.Append(c.t.Context(), appendOf("a", 0, credit, event)); err == nil || errors.Is(err, eventlog.ErrConflict) {
			c.t.Errorf("appending %T: got %v, want it refused for good", event, err)
		}
	}
	c.wantHead(0)
}

func (c contract) endedContext() {
	ctx, cancel := context.WithCancel(c.t.Context())
	cancel()
	if err := c.store.Append(ctx, appendOf("a", 0, credit)); !errors.Is(err, eventlog.ErrUnavailable) {
		c.t.Errorf("got %v, want it unavailable", err)
	}
	c.append(appendOf("a", 0, credit), nil)
}

var credit = order.CreditGranted{Currency: "GBP", Reason: "private"}

func appendOf(orderID string, version int, events ...order.Event) eventlog.Append {
	a := eventlog.Append{OrderID: orderID, Version: version}
	for i, event := range events {
		a.Records = append(a.Records, eventlog.Record{ID: uuid.New(), OrderID: orderID, Version: version + i + 1, OccurredAt: time.Now(), Event: event})
	}
	return a
}

type contract struct {
	t     *testing.T
	store store
}

func (c contract) append(a eventlog.Append, want error) {
	c.t.Helper()
	if err := c.store.Append(c.t.Context(), a); !errors.Is(err, want) {
		c.t.Fatalf("append to %s at version %d: got %v, want %v", a.OrderID, a.Version, err, want)
	}
}

func (c contract) wantHead(want int64) {
	c.t.Helper()
	if head, err := c.store.Head(c.t.Context()); err != nil || head != want {
		c.t.Errorf("head: got %d, %v; want %d", head, err, want)
	}
}

func (c contract) wantRead(after int64, limit int, want ...string) {
	c.t.Helper()
	records, err := c.store.Read(c.t.Context(), after, limit)
	c.wantRecords(records, err, want)
}

func (c contract) wantLoad(orderID string, want ...string) {
	c.t.Helper()
	history, err := c.store.Load(c.t.Context(), orderID)
	c.wantRecords(history, err, want)
}

func (c contract) wantRecords(records []eventlog.Record, err error, want []string) {
	c.t.Helper()
	var got []string
	for _, r := range records {
		_, personal := order.Split(r.Event)
		got = append(got, fmt.Sprintf("%d: %s v%d %s", r.Position, r.OrderID, r.Version, personal.Reason))
	}
	if err != nil || !slices.Equal(got, want) {
		c.t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func openPostgres(t *testing.T) store {
	db, err := postgres.Open(t.Context(), pgtest.NewDatabase(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(db.Close)
	if _, err := db.Migrate(t.Context()); err != nil {
		t.Fatal(err)
	}
	s := eventstore.Open(db, eventstore.Options{})
	t.Cleanup(s.Close)
	return s
}
