package policy

import (
	"slices"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
)

// The kinds of mail. Shops name their templates after them, so they never change.
const (
	MailPlaced     = "placed"
	MailCanceled   = "canceled"
	MailShipped    = "shipped"
	MailRefunded   = "refunded"
	MailReinstated = "reinstated"
	// MailChanged is an edit that adds lines, or an exchange.
	MailChanged = "changed"
	// MailReturn is any step of a return, from its request to its receipt.
	MailReturn = "return"
	// MailParcel is corrected tracking, or a delivery that failed.
	MailParcel = "parcel"
)

// MailKinds lists every kind of mail.
func MailKinds() []string {
	return []string{MailPlaced, MailCanceled, MailShipped, MailRefunded, MailReinstated, MailChanged, MailReturn, MailParcel}
}

// A Mail is what an event has to say to the customer, beyond what its order shows.
type Mail struct {
	// Kind is empty where the customer is not told.
	Kind string
	// Released is what was called off or came back. Whole says that nothing is left.
	Released       order.Release
	Whole, Expired bool
	// Postage is the shipping that goes with those units, and Fee what the shop keeps.
	Postage, Fee money.Amount
	// Added is what an edit or an exchange brings.
	Added []order.PricedLine
	// Return is how far a return has come. RequestID is set until it is received.
	Return    order.RequestStatus
	RequestID string
	// Parcel is the one that left, or that there is news of. Only a failed one has a status.
	Parcel order.Shipment
	// Refunded is the money that went back, by the refund RefundID.
	Refunded money.Amount
	RefundID string
	// Reinstated is what is to ship after all.
	Reinstated []order.ReinstatedUnits
}

// MailFor returns the mail that an event causes by itself. [NewsAt] allows for its whole command.
func MailFor(event order.Event) Mail {
	switch e := event.(type) {
	case order.Placed:
		return Mail{Kind: MailPlaced}
	case order.Canceled:
		return Mail{Kind: MailCanceled, Released: e.Release, Whole: true, Expired: e.Expired}
	case order.LinesCanceled:
		return Mail{Kind: MailCanceled, Released: e.Release, Postage: e.ShippingReleased}
	case order.RefundCompleted:
		return Mail{Kind: MailRefunded, Refunded: e.Amount, RefundID: e.RefundID}
	case order.LinesReinstated:
		return Mail{Kind: MailReinstated, Reinstated: e.Lines}
	case order.LinesAdded:
		return Mail{Kind: MailChanged, Added: e.Lines}

	case order.ShippingStarted:
		if !e.Digital {
			return Mail{Kind: MailShipped, Parcel: order.Shipment{ID: e.ShipmentID, Carrier: e.Carrier, TrackingNumber: e.TrackingNumber, Lines: e.Lines}}
		}
	case order.TrackingCorrected:
		if e.Carrier != "" || e.TrackingNumber != "" {
			return Mail{Kind: MailParcel, Parcel: order.Shipment{ID: e.ShipmentID, Carrier: e.Carrier, TrackingNumber: e.TrackingNumber}}
		}
	case order.DeliveryFailed:
		return Mail{Kind: MailParcel, Parcel: order.Shipment{ID: e.ShipmentID, Status: order.StatusFailed}}
	case order.ShipmentReopened:
		// The units may yet be sent again or cancelled, and either has its mail.

	case order.ReturnRequested:
		return Mail{Kind: MailReturn, Return: order.RequestRequested, RequestID: e.RequestID}
	case order.ReturnApproved:
		return Mail{Kind: MailReturn, Return: order.RequestApproved, RequestID: e.RequestID}
	case order.ReturnRefused:
		return Mail{Kind: MailReturn, Return: order.RequestRefused, RequestID: e.RequestID}
	case order.LinesReturned:
		return Mail{Kind: MailReturn, Return: order.RequestReceived, Released: e.Release, Postage: e.ShippingReleased, Fee: e.Fee}

	case order.PaymentReceived, order.ShippingInfoChanged, order.DeliveryStarted, order.DeliveryCompleted,
		order.CreditGranted, order.RefundRequested, order.RefundFailed, order.RefundRetried, order.PersonalDataErased,
		order.PaymentVoided, order.PaymentDoubted, order.PaymentConfirmed, order.DisputeRecorded, order.BalanceWrittenOff, order.CreditWithdrawn,
		order.RefundWithdrawn, order.RefundApproved, order.RefundPaidTwice, order.HoldPlaced, order.HoldsReleased,
		order.ReturnWithdrawn, order.CustomerChanged, order.NoteAdded:
		// The customer is not told.
	}
	return Mail{}
}

// mailsFor returns the mail of each of one command's records. An edit or an exchange
// is two events and one mail, which goes with the first.
func mailsFor(decision eventlog.History) []Mail {
	mails := make([]Mail, len(decision))
	for i, record := range decision {
		mails[i] = MailFor(record.Event)
	}
	added := slices.IndexFunc(mails, func(m Mail) bool { return m.Added != nil })
	released := slices.IndexFunc(mails, func(m Mail) bool { return m.Released.Lines != nil })
	if added >= 0 && released >= 0 {
		swap := mails[released]
		swap.Kind, swap.Added = MailChanged, mails[added].Added
		mails[min(added, released)], mails[max(added, released)] = swap, Mail{}
	}
	return mails
}
