package demo

import (
	"context"

	"github.com/orderlog/orderlog/application"
	"github.com/orderlog/orderlog/domain/order"
)

// orderToCancel is paid and has not shipped.
const orderToCancel = "1001"

func addSamples(ctx context.Context, orders *application.Orders) error {
	for _, command := range []order.Command{
		order.Place{Currency: "GBP", Lines: []order.NewLine{{SKU: "MUG", Name: "Mug", Quantity: 3, UnitPrice: "10.00"}}},
		order.RecordPayment{Reference: "pay-1001", Amount: "30.00"},
	} {
		request := application.Request{OrderID: orderToCancel, Command: command, Metadata: application.Metadata{Actor: "key:checkout"}}
		if _, err := orders.Execute(ctx, request); err != nil {
			return err
		}
	}
	return nil
}
