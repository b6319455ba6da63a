package policy_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

func payableWithin(d time.Duration) order.Place {
	place := threeMugs
	place.PayBy = time.Now().Add(d)
	return place
}

func TestAnUnpaidOrderExpiresAtItsTimeAndNoEarlier(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newShop(t)
		expiry := policy.ExpireOrders(s.orders)
		equal(t, "wanted with no time to pay by", s.deliver(expiry, s.run("b", threeMugs)), nil)
		placed := s.run("a", payableWithin(time.Hour))
		equal(t, "due in", time.Until(expiry.NotBefore(placed[0])), time.Hour)

		time.Sleep(time.Hour - time.Second)
		later, ok := errors.AsType[*reaction.HandlerError](expiry.Handle(t.Context(), placed[0]))
		equal(t, "put off by a second", ok && later.Waiting && later.Delay == time.Second, true)

		time.Sleep(time.Second)
		s.deliver(expiry, placed)
		s.deliver(expiry, placed)
		o, history := s.get("a")
		equal(t, "status", o.Status(), order.StatusCanceled)
		equal(t, "version", o.Version, 2)
		equal(t, "cause", history[1].Metadata.CausationID, placed[0].ID.String())
	})
}

func TestAPaymentThatLandsWhileExpiryDecidesKeepsTheOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		store := new(memstore.Store)
		s, worker := shop{t, command.NewOrders(store, command.Defaults{})}, command.NewOrders(store, command.Defaults{})
		command.BeforeCommit(worker, func(context.Context, eventlog.Record, order.Canceled) error {
			s.run("a", payInFull)
			return nil
		})
		placed := s.run("a", payableWithin(time.Hour))
		time.Sleep(time.Hour)
		s.deliver(policy.ExpireOrders(worker), placed)
		o, _ := s.get("a")
		equal(t, "status", o.Status(), order.StatusPreparing)
	})
}
