package eventstore

import (
	"time"

	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
)

func gbp(text money.Text) money.Amount {
	amount, _ := money.Currency("GBP").Parse(text)
	return amount
}

var (
	noon     = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)
	shipping = order.Shipping{
		Receiver: order.Receiver{Name: "테스트 고객", Phone: "+44 20 7946 0000"}, Message: "Leave at the door",
		Address: order.Address{Line1: "1 Example Street", Line2: "Flat 2", City: "London", Region: "London", PostalCode: "N1 1AA", Country: "GB"},
	}
	billing  = order.Billing{Name: "Accounts", Company: "Example Ltd", TaxID: "GB000000000", Address: shipping.Address}
	download = order.PricedLine{ID: "2", SKU: "GUIDE", Name: "Guide", Quantity: 1, UnitPrice: gbp("7"), Discount: gbp("1"), Tax: gbp("1"), TaxRate: "20", Total: gbp("6"), Digital: true}
	units    = order.Units{LineID: "1", Quantity: 1}
	release  = order.Release{Lines: []order.ReleasedUnits{{Units: units, Released: gbp("10")}}, Released: gbp("10"), Currency: "GBP", Reason: "Too big"}
	placed   = order.Placed{
		OrderID: "1001", PlacedAt: noon, Currency: "GBP", Customer: order.Customer{ID: "c-17", Name: "Test Buyer", Email: "buyer@example.com"},
		Lines:       []order.PricedLine{{ID: "1", SKU: "MUG", Name: "Mug", Quantity: 3, UnitPrice: gbp("11"), Discount: gbp("3"), Tax: gbp("5"), Total: gbp("30")}},
		ShippingTax: gbp("1"), TaxIncluded: true, Shipping: &shipping, PayBy: noon.Add(time.Hour), Locale: "ko", Metadata: map[string]string{"channel": "web"},
		Price: order.Price{Subtotal: gbp("33"), Discount: gbp("3"), Shipping: gbp("6"), Tax: gbp("6"), Total: gbp("36")},
	}
)

// examples has an event of each type, with every field that it had when it was released.
func examples() []order.Event {
	return []order.Event{
		placed,
		order.PaymentReceived{Provider: order.ProviderStripe, Reference: "pi_1", Alias: "ch_1", Amount: gbp("36"), Currency: "GBP"},
		order.ShippingInfoChanged{Shipping: shipping},
		order.LinesCanceled{Release: release},
		order.Canceled{Release: order.Release{Lines: release.Lines, Released: gbp("16"), Currency: "GBP", Reason: "expired"}, ShippingReleased: gbp("6"), Expired: true},
		order.ShippingStarted{ShipmentID: "1", Carrier: "Post", TrackingNumber: "TRACK-1", Lines: []order.Units{units}},
		order.DeliveryStarted{ShipmentID: "1"},
		order.DeliveryCompleted{ShipmentID: "1"},
		order.LinesReturned{Release: release},
		order.CreditGranted{Amount: gbp("2"), Currency: "GBP", Reason: "Arrived late"},
		order.RefundRequested{RefundID: "r-1", Provider: order.ProviderStripe, PaymentReference: "pi_1", Amount: gbp("10"), Currency: "GBP", Cause: order.CauseOutside, Reference: "re_1", Reason: "Too big"},
		order.RefundCompleted{RefundID: "r-1", Attempt: 1, Amount: gbp("10"), Currency: "GBP", Reference: "re_1"},
		order.RefundFailed{RefundID: "r-1", Attempt: 1, Amount: gbp("10"), Currency: "GBP", Reference: "re_1", Reversed: true, Reason: "Card closed"},
		order.RefundRetried{RefundID: "r-1", Attempt: 2, Provider: order.ProviderStripe, Amount: gbp("10"), Currency: "GBP"},
		order.PersonalDataErased{},
		order.PaymentVoided{Provider: order.ProviderToss, Reference: "key_1", Amount: gbp("36"), Currency: "GBP", Awaited: true, Reason: "Never came"},
		order.PaymentDoubted{Provider: order.ProviderStripe, Reference: "pi_1", Doubt: order.DoubtNotPaid},
		order.PaymentConfirmed{Provider: order.ProviderStripe, Reference: "pi_1"},
		order.DisputeRecorded{Reference: "dp_1", Provider: order.ProviderStripe, PaymentReference: "pi_1", Amount: gbp("36"), Currency: "GBP", Status: order.DisputeOpen, DueBy: noon, Reason: "Not received"},
		order.LinesReinstated{Lines: []order.ReinstatedUnits{{Units: units, Reinstated: gbp("10")}}, Reinstated: gbp("16"), ShippingReinstated: gbp("6"), Tax: gbp("2.66"), Currency: "GBP", Reason: "Had shipped"},
		order.BalanceWrittenOff{Amount: gbp("16"), Currency: "GBP", Reason: "No answer"},
		order.CreditWithdrawn{RefundID: "r-1", Amount: gbp("2"), Tax: gbp("0.33"), Currency: "GBP", Reason: "Wrong order"},
		order.RefundWithdrawn{RefundID: "r-1", Amount: gbp("2"), Currency: "GBP"},
		order.RefundApproved{RefundID: "r-1", Attempt: 1, Provider: order.ProviderStripe, Amount: gbp("10"), Currency: "GBP", Reason: "Paid twice"},
		order.RefundPaidTwice{RefundID: "r-2", DuplicateOf: "r-1", Attempt: 1, Provider: order.ProviderHTTP, PaymentReference: "pay-1", Amount: gbp("10"), Currency: "GBP", Reference: "re_2"},
		order.HoldPlaced{Reason: "Odd address"},
		order.HoldsReleased{Holds: []order.Hold{order.HoldStaff, order.HoldDispute}, Reason: "Spoke to the buyer"},
		order.LinesAdded{Lines: []order.PricedLine{download}, Price: order.Price{Subtotal: gbp("7"), Discount: gbp("1"), Shipping: gbp("0"), Tax: gbp("1"), Total: gbp("6")}, TaxGivenBack: gbp("0.01"), Currency: "GBP", Exchange: true, Reason: "Rang to add it"},
		order.TrackingCorrected{ShipmentID: "1", Carrier: "Courier", TrackingNumber: "TRACK-2", Reason: "Mistyped"},
		order.DeliveryFailed{ShipmentID: "1"},
		order.ShipmentReopened{ShipmentID: "1", Cause: order.ReopenLost, Lines: []order.Units{units}, Reason: "No scan for a week"},
		order.CustomerChanged{Customer: placed.Customer, Billing: &billing, Reason: "Opened an account"},
		order.NoteAdded{NoteID: "1", Actor: "key:desk", CreatedAt: noon, Text: "Rang twice", Reason: "Follow-up"},
		order.ReturnRequested{RequestID: "1", Lines: []order.Units{units}, Reason: "Too big"},
		order.ReturnApproved{RequestID: "1", Reason: "Unworn"},
		order.ReturnRefused{RequestID: "1", Reason: "Worn"},
		order.ReturnWithdrawn{RequestID: "1", Reason: "Fits after all"},
	}
}

// additions has the optional fields that types gained after their release, by the
// name of their own golden file. A released file never changes.
func additions() map[string]order.Event {
	invoiced, withPostage := placed, release
	invoiced.Billing, invoiced.PayLater, invoiced.Lines = &billing, true, []order.PricedLine{placed.Lines[0]}
	invoiced.Lines[0].Digital, withPostage.Released = true, gbp("16")
	rated, withTax := placed, release
	rated.ShippingTaxRate, rated.Lines = "20", []order.PricedLine{placed.Lines[0]}
	rated.Lines[0].TaxRate, withTax.Tax = "20", new(gbp("1.66"))
	return map[string]order.Event{
		"OrderPlaced.v1.rates.json":       rated,
		"LinesCanceled.v1.tax.json":       order.LinesCanceled{Release: withTax},
		"OrderCanceled.v1.tax.json":       order.Canceled{Release: withTax, ShippingReleased: gbp("0")},
		"LinesReturned.v1.tax.json":       order.LinesReturned{Release: withTax},
		"CreditGranted.v1.tax.json":       order.CreditGranted{Amount: gbp("2"), Tax: new(gbp("0")), Currency: "GBP"},
		"RefundRequested.v1.tax.json":     order.RefundRequested{RefundID: "r-1", Provider: order.ProviderHTTP, PaymentReference: "pay-1", Amount: gbp("10"), Tax: withTax.Tax, Currency: "GBP", Cause: order.CauseReturn},
		"RefundRetried.v2.reference.json": order.RefundRetried{RefundID: "r-1", Attempt: 2, Provider: order.ProviderStripe, Amount: gbp("10"), Currency: "GBP", Reference: "re_2"},
		"OrderPlaced.v2.billing.json":     invoiced,
		"LinesCanceled.v1.shipping.json":  order.LinesCanceled{Release: withPostage, ShippingReleased: gbp("6")},
		"LinesReturned.v2.fee.json":       order.LinesReturned{Release: withPostage, ShippingReleased: gbp("6"), Fee: gbp("3"), RequestID: "1"},
		"CreditGranted.v2.line.json":      order.CreditGranted{Amount: gbp("2"), Currency: "GBP", LineID: "1"},
		"CreditGranted.v2.shipping.json":  order.CreditGranted{Amount: gbp("2"), Currency: "GBP", OffShipping: true},
		"ShippingStarted.v1.digital.json": order.ShippingStarted{ShipmentID: "1", Lines: []order.Units{units}, Digital: true},
	}
}
