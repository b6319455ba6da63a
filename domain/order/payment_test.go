package order

import (
	"testing"
)

func TestAPaymentIsRecordedOnce(t *testing.T) {
	given(t, place(line(1, "10"))).
		when(pay("p", "4")).then(received("p", "4.00")).status(StatusPaymentWaiting).
		when(pay("p", "4.00")).thenNothing().
		when(pay("p", "6")).thenRefused(CodePaymentConflict).
		when(RecordPayment{Provider: ProviderManual, Reference: "p", Amount: "6"}).status(StatusPreparing)
}

func TestAnOverpaymentGoesBack(t *testing.T) {
	given(t, place(line(1, "10"))).
		when(pay("p", "12.50")).then(received("p", "12.50"), requested("r1", "p", "2.50", CauseOverpayment)).status(StatusPreparing)
}

func TestAPaymentAfterCancellationGoesBackOnce(t *testing.T) {
	given(t, place(line(1, "10")), Cancel{}).
		when(pay("p", "10")).then(received("p", "10.00"), requested("r1", "p", "10.00", CauseOverpayment)).
		when(pay("p", "10")).thenNothing().status(StatusCanceled)
}

func TestAPaymentMustFitTheCurrency(t *testing.T) {
	p := place(line(1, "80"))
	p.Currency = "JPY"
	given(t, p).
		when(pay("p", "80.5")).thenRefused(CodeInvalidRequest, "/amount").
		when(pay("p", "0")).thenRefused(CodeInvalidRequest, "/amount").
		when(RecordPayment{Provider: "cash"}).thenRefused(CodeInvalidRequest, "/provider", "/reference", "/amount").
		when(pay("p", "999999999999999")).
		when(pay("q", "1")).thenRefused(CodeInvalidRequest, "/amount")
}

func TestCreditsStopAtWhatIsHeld(t *testing.T) {
	given(t, place(line(1, "100")), pay("p", "100"), GrantCredit{Amount: "99.99"}).
		when(GrantCredit{Amount: "0.02"}).thenRefused(CodeRefundExceedsPaid).
		when(GrantCredit{Amount: "0.01"}).
		then(CreditGranted{Amount: amount("0.01"), Currency: "GBP"}, requested("r2", "p", "0.01", CauseCredit)).
		money("0.00", "0.00", "100.00").status(StatusPreparing)
}

func TestCancellingAfterACreditRefundsOnlyTheRest(t *testing.T) {
	given(t, place(line(1, "100")), pay("p", "100"), GrantCredit{Amount: "30"}).
		when(Cancel{}).
		then(Canceled{Release: release("1", 1, "100.00"), ShippingReleased: amount("0.00")}, requested("r2", "p", "70.00", CauseCancellation)).
		money("0.00", "0.00", "100.00")
}

func TestAPaymentThatNamesNoProviderIsTheOneThatTheOrderHas(t *testing.T) {
	given(t, place(line(1, "10")), RecordPayment{Provider: ProviderStripe, Reference: "pi_1", Amount: "4"}).
		when(RecordPayment{Reference: "pi_1", Amount: "4", DefaultProvider: ProviderHTTP}).thenNothing().
		when(RecordPayment{Reference: "new", Amount: "6", DefaultProvider: ProviderHTTP}).then(received("new", "6.00"))
}
