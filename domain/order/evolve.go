package order

import (
	"errors"
	"fmt"
	"slices"
)

// An Event is something that has happened to an order. It holds the results of
// its decision, so replaying it never works out a price again. Readers share
// events, so one is never changed, and shares nothing with its command or its order.
//
//sumtype:decl
type Event interface {
	// Type is the event's stored name. It never changes, whatever the Go type is called.
	Type() string
	// apply changes the order. It fails only on a damaged history.
	apply(*Order) error
	// split parts the event from whatever in it a person typed, or is about one.
	split() (Event, Personal)
}

// EmptyEvents returns an empty event of every type. The store takes no other.
func EmptyEvents() []Event {
	return []Event{
		Placed{}, PaymentReceived{}, ShippingInfoChanged{}, LinesCanceled{}, Canceled{},
		ShippingStarted{}, DeliveryStarted{}, DeliveryCompleted{}, LinesReturned{}, CreditGranted{},
		RefundRequested{}, RefundCompleted{}, RefundFailed{}, RefundRetried{}, PersonalDataErased{},
		PaymentVoided{}, PaymentDoubted{}, PaymentConfirmed{}, DisputeRecorded{}, LinesReinstated{}, BalanceWrittenOff{},
		CreditWithdrawn{}, RefundWithdrawn{}, RefundApproved{}, RefundPaidTwice{}, HoldPlaced{}, HoldsReleased{},
		LinesAdded{}, TrackingCorrected{}, DeliveryFailed{}, ShipmentReopened{}, CustomerChanged{}, NoteAdded{},
		ReturnRequested{}, ReturnApproved{}, ReturnRefused{}, ReturnWithdrawn{},
	}
}

// EventTypes returns the stored name of every type of event.
func EventTypes() (types []string) {
	for _, event := range EmptyEvents() {
		types = append(types, event.Type())
	}
	return types
}

// Evolve returns the order after the events, and leaves o as it was. It fails
// only on a damaged history, such as an event about a line that does not exist.
func Evolve(o Order, events ...Event) (Order, error) {
	o = o.unshared()
	for _, event := range events {
		if err := o.evolve(event); err != nil {
			return Order{}, err
		}
	}
	return o, nil
}

// unshared returns a copy that events can change.
func (o Order) unshared() Order {
	o.Lines = slices.Clone(o.Lines)
	o.Payments = slices.Clone(o.Payments)
	o.Refunds = slices.Clone(o.Refunds)
	o.Shipments = slices.Clone(o.Shipments)
	o.Disputes = slices.Clone(o.Disputes)
	o.ReturnRequests = slices.Clone(o.ReturnRequests)
	o.Notes = slices.Clone(o.Notes)
	o.goods = slices.Clone(o.goods)
	o.payouts, o.repricings = slices.Clip(o.payouts), slices.Clip(o.repricings) // These only grow.
	return o
}

func copyOf[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

func (o *Order) evolve(event Event) error {
	o.notePaidFor(event)
	if err := o.apply(event); err != nil {
		return fmt.Errorf("%s at version %d: %w", event.Type(), o.Version+1, err)
	}
	o.Version++
	return nil
}

func (o *Order) apply(event Event) error {
	if _, placing := event.(Placed); placing == o.Exists() {
		return errors.New("an order is placed once, by its first event")
	}
	o.lapseWriteOff(event)
	return event.apply(o)
}

// changeLine applies a change to the line that an event names.
func (o *Order) changeLine(id string, change func(*Line)) error {
	line := o.line(id)
	if line == nil {
		return fmt.Errorf("there is no line %q", id)
	}
	change(line)
	line.reopened = min(line.reopened, line.Open())
	return nil
}
