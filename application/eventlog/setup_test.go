package eventlog_test

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/uuid"
	"go.uber.org/goleak"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

// A spyLog counts reads, and lets a test act in the middle of a query.
type spyLog struct {
	*memstore.Store
	reads      atomic.Int64
	beforeRead func() error
	afterHead  func()
}

func newLog() *spyLog { return &spyLog{Store: new(memstore.Store)} }

func (l *spyLog) Read(ctx context.Context, after int64, limit int) ([]eventlog.Record, error) {
	if l.reads.Add(1); l.beforeRead != nil {
		if err := l.beforeRead(); err != nil {
			return nil, err
		}
	}
	return l.Store.Read(ctx, after, limit)
}

func (l *spyLog) Head(ctx context.Context) (int64, error) {
	if l.afterHead != nil {
		defer l.afterHead()
	}
	return l.Store.Head(ctx)
}

// add appends as another node would: no tail hears of it.
func (l *spyLog) add(t *testing.T, orderID string, events ...order.Event) []eventlog.Record {
	t.Helper()
	history, err := l.Load(t.Context(), orderID)
	check(t, err)
	a := eventlog.Append{OrderID: orderID, Version: len(history)}
	for i, event := range events {
		a.Records = append(a.Records, eventlog.Record{ID: uuid.New(), OrderID: orderID, Version: a.Version + i + 1, Event: event})
	}
	check(t, l.Append(t.Context(), a))
	return a.Records
}

var (
	credit    order.Event = order.CreditGranted{Reason: "private"}
	delivered order.Event = order.DeliveryCompleted{ShipmentID: "1"}
)
