package recovery_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
	"github.com/orderlog/orderlog/internal/recovery"
)

type restores struct {
	recovery.Restore
	placings eventlog.History
}

func (r *restores) Latest(context.Context) (recovery.Restore, error) { return r.Restore, nil }

func (r *restores) Note(context.Context) (recovery.Restore, error) { return r.Restore, nil }

func (r *restores) ResumeExpiry(context.Context) error { r.ExpiryPaused = false; return nil }

func (r *restores) OpenExpiries(_ context.Context, after int64, limit int) ([]eventlog.Record, error) {
	later := slices.DeleteFunc(slices.Clone(r.placings), func(placed eventlog.Record) bool { return placed.Position <= after })
	return later[:min(limit, len(later))], nil
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal(t *testing.T, what string, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s: got %q, want %q", what, got, want)
	}
}

func TestOnlyUnpaidOrdersFromBeforeARestoreWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		orders, r := command.NewOrders(new(memstore.Store), command.Defaults{}), new(restores)
		recovering := recovery.Recovery{Restores: r, Orders: orders}
		place := func(id string, at time.Time) {
			placed, err := orders.Execute(t.Context(), command.Request{OrderID: id, OccurredAt: at, Command: order.Place{
				Currency: "GBP", Lines: []order.NewLine{{SKU: "MUG", Quantity: 3, UnitPrice: "10"}}, PayBy: time.Now().Add(time.Hour),
			}})
			check(t, err)
			r.placings = append(r.placings, placed.History[0])
		}
		place("unpaid", time.Now())
		place("paid", time.Now())
		paid, err := orders.Execute(t.Context(), command.Request{OrderID: "paid", Command: order.RecordPayment{Reference: "p", Amount: "30"}})
		check(t, err)
		r.Restore = recovery.Restore{At: time.Now(), Position: paid.History.Position(), ExpiryPaused: true}
		time.Sleep(time.Minute)
		place("lost", r.At.Add(-time.Minute))
		place("new", time.Now())

		var listed []string
		check(t, recovering.EachPaused(t.Context(), 0, func(_ int64, o order.Order) bool {
			listed = append(listed, o.ID)
			return true
		}))
		equal(t, "listed", listed, "unpaid", "lost")

		time.Sleep(time.Hour)
		outcomes := func() (all []string) {
			for _, placed := range r.placings {
				later, waits := errors.AsType[*reaction.HandlerError](recovering.ExpireOrders().Handle(t.Context(), placed))
				o, _, err := orders.Get(t.Context(), "key:shop", placed.OrderID)
				check(t, err)
				if all = append(all, string(o.Status())); waits && later.Waiting {
					all[len(all)-1] += ", paused"
				}
			}
			return all
		}
		equal(t, "during the pause", outcomes(), "payment_waiting, paused", "preparing", "payment_waiting, paused", "canceled")
		check(t, r.ResumeExpiry(t.Context()))
		equal(t, "after it", outcomes(), "canceled", "preparing", "canceled", "canceled")
	})
}
