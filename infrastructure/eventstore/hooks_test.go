package eventstore

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orderlog/orderlog/application"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

func TestHooksSurroundTheAppend(t *testing.T) {
	t.Parallel()
	store := open(t, pgtest.NewDatabase(t))
	orders := application.NewOrders(store, application.Defaults{})
	overLimit := &order.Refusal{Code: "over_limit", Detail: "at most 10 of anything"}
	var seen []string
	application.BeforeCommit(orders, func(_ context.Context, _ application.Record, e order.Placed) error {
		if e.Lines[0].Quantity > 10 {
			return overLimit
		}
		return nil
	})
	application.AfterCommit(orders, func(_ context.Context, r application.Record, e order.Event) {
		seen = append(seen, fmt.Sprint("committed ", e.Type(), " at ", r.Position))
	})
	application.AfterFailure(orders, func(_ context.Context, _ application.Record, e order.Placed, err error) {
		seen = append(seen, fmt.Sprint("failed ", e.OrderID, " in conflict: ", errors.Is(err, application.ErrConflict)))
	})
	execute := func(command order.Command) error {
		_, err := orders.Execute(t.Context(), application.Request{OrderID: "a", Command: command})
		return err
	}
	place := func(quantity int64) order.Place {
		return order.Place{Currency: "GBP", Lines: []order.NewLine{{SKU: "S", Quantity: quantity, UnitPrice: "1"}}}
	}

	if err := execute(place(11)); !errors.Is(err, overLimit) {
		t.Fatalf("got %v, want the hook's refusal", err)
	}
	check(t, execute(place(10)))
	if err := execute(place(1)); err == nil {
		t.Fatal("the id was used twice")
	}
	check(t, execute(order.Cancel{}))

	wantLog(t, store, "a", "a")
	if diff := cmp.Diff([]string{"committed OrderPlaced at 1", "failed a in conflict: true", "committed OrderCanceled at 2"}, seen); diff != "" {
		t.Fatal(diff)
	}
}
