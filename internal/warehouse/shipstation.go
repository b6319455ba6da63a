package warehouse

import (
	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/payment"
)

// ShipStation is what the service needs to be a Custom Store of that tool.
type ShipStation struct {
	User, Password string
	// CurrencyCode adds the element of that name, which the vendor's plugin sends and its schema lacks.
	CurrencyCode bool
	Export       Export
	Orders       *command.Orders
	Notices      payment.Notices
}
