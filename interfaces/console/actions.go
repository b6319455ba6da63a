package console

import (
	"cmp"
	"crypto/rand"
	"slices"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/wording"
)

// An action is a command that staff can give: a form, a review and a confirmation.
// The order's own rules check what is typed.
type action struct {
	// Name is the last part of the action's address.
	Name string
	// Button is on the order's page, Title heads the form and Confirm ends the review.
	Button, Title, Confirm string
	// Warning is shown in the review.
	Warning string
	Danger  bool
	// needs is set for an action that takes more than the permission to change orders.
	needs authz.Permission

	// offered says whether the order's heading shows the button. It is nil for an
	// action that is offered beside the thing that it concerns; see [offers].
	offered func(order.Order) bool
	// about is set for an action on one thing, which the parameter "of" names.
	about func(o order.Order, of string) subject
	// available, if set, lets the form pick among these units of each line. Pool
	// says what they are, unless that is "left".
	available func(o order.Order, of string) quantity
	pool      string
	// mayPickNone heads the units of an action that can do without any.
	mayPickNone string
	// adds heads the new lines of an action that takes some.
	adds string
	// fields is nil for an action that goes straight to its review.
	fields  func(o order.Order, of string) []field
	command func(input) order.Command
}

func (a action) permission() authz.Permission { return cmp.Or(a.needs, authz.ChangeOrders) }

var orderActions = slices.Concat([]action{
	{
		Name: "payment", Button: "Record payment", Title: "Record a payment", Confirm: "Record the payment",
		offered: func(order.Order) bool { return true },
		fields:  paymentFields,
		command: func(in input) order.Command {
			return order.RecordPayment{Provider: order.Provider(in.Text("provider")), Reference: in.Text("reference"), Amount: in.amount()}
		},
	},
	{
		Name: "ship", Button: "Ship", Title: "Ship a parcel", Confirm: "Ship the parcel",
		offered: hasOpenUnits, available: ofLine(order.Line.Open),
		fields: always(field{Name: "carrier", Label: "Carrier"}, field{Name: "tracking_number", Label: "Tracking number"}),
		command: func(in input) order.Command {
			return order.Ship{Carrier: in.Text("carrier"), TrackingNumber: in.Text("tracking_number"), Lines: in.units}
		},
	},
	{
		Name: "address", Button: "Change address", Title: "Change the address", Confirm: "Change the address",
		offered: canReaddress, command: changeAddress,
		fields: func(o order.Order, _ string) []field {
			return filledIn(shippingFields(cmp.Or(o.Shipping, new(order.Shipping))))
		},
	},
	{
		Name: "return", Button: "Return", Title: "Record a return or an exchange", Confirm: "Record the return",
		offered:   func(o order.Order) bool { return has(o, returnable(o, "")) },
		available: returnable, adds: inExchange, fields: returnFields,
		command: func(in input) order.Command { return in.recordReturn("") },
	},
	{
		Name: "credit", Button: "Credit", Title: "Give money back as goodwill", Confirm: "Grant the credit",
		offered: func(o order.Order) bool { return o.Held().IsPositive() },
		fields: func(o order.Order, _ string) []field {
			return creditFields(o, "At most "+wording.Money(o.Held(), o.Currency)+".")
		},
		command: func(in input) order.Command { return in.grantCredit(order.GrantCredit{}) },
	},
	{
		Name: "hold", Button: "Hold", Title: "Put the order on hold", Confirm: "Put it on hold",
		Warning: "A hold tells the warehouse not to ship. It stops no refund, and a parcel that leaves all the same is recorded.",
		offered: func(o order.Order) bool {
			return (hasOpenUnits(o) || hasParcelOnItsWay(o)) && takes(o, order.PlaceHold{})
		},
		fields:  always(reasonField),
		command: func(in input) order.Command { return order.PlaceHold{Reason: in.Text("reason")} },
	},
	{
		Name: "cancel", Button: "Cancel", Title: "Cancel the order, or part of it", Confirm: "Confirm the cancellation", Danger: true,
		offered: hasOpenUnits, available: ofLine(order.Line.Open), fields: refundFields,
		command: func(in input) order.Command {
			return order.Cancel{Lines: in.units, RefundTo: in.Text("refund_to"), Reason: in.Text("reason")}
		},
	},
	{
		Name: "settle", Title: "Settle a refund", Confirm: "Record the outcome", about: aboutPayout,
		Warning: "This only records what happened, and moves no money. If a provider has this refund, check there first.",
		fields: always(
			field{Name: "status", Label: "Outcome", Options: options(order.RefundStatusSucceeded, order.RefundStatusFailed)},
			field{Name: "reference", Label: "Reference", Hint: "The bank's or the provider's, if any."},
			field{Name: "reason", Label: "Why it failed", Whole: true}),
		command: func(in input) order.Command {
			return order.RecordRefundOutcome{
				RefundID: in.of, Status: order.RefundStatus(in.Text("status")), Reference: in.Text("reference"), Reason: in.Text("reason"),
			}
		},
	},
	{
		Name: "retry", Title: "Retry a refund", Confirm: "Retry the refund", about: aboutRefund,
		command: func(in input) order.Command { return order.RetryRefund{RefundID: in.of} },
	},
	{
		Name: "erase", Title: "Erase personal data", Confirm: "Erase for good", Danger: true, needs: authz.Erase,
		Warning: "Names, addresses, phones, e-mail, tracking numbers, notes and reasons go from every event of this order. This cannot be undone.",
		command: func(input) order.Command { return order.Erase{} },
	},
}, parcelActions, requestActions, edits, corrections)

func hasOpenUnits(o order.Order) bool { return has(o, order.Line.Open) }

// canReaddress asks the order's rules about an address that it cannot have already.
func canReaddress(o order.Order) bool {
	elsewhere := order.ChangeShipping{Receiver: order.Receiver{Name: "Anyone"}, Address: order.Address{Line1: rand.Text(), Country: "GB"}}
	return has(o, order.Line.ToSend) && takes(o, elsewhere)
}

// hasParcelOnItsWay lets staff hold an order before they reopen a parcel, so that the
// warehouse does not send it again at once.
func hasParcelOnItsWay(o order.Order) bool {
	return slices.ContainsFunc(o.Shipments, func(s order.Shipment) bool {
		return s.Status != order.StatusDelivered && s.Status != order.StatusReopened
	})
}
