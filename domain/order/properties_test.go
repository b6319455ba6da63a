package order

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/orderlog/orderlog/domain/money"
)

// private stands in every field that a person fills in.
const private = "PRIVATE"

var wholly = []cmp.Option{exactly, cmp.Exporter(func(reflect.Type) bool { return true })}

// A life is a random order after random commands. On a failure rapid prints its
// seed, and -rapid.seed replays it.
type life struct {
	order  Order
	events []Event
}

func (l *life) do(t *rapid.T, command Command) {
	refunds := len(l.order.Refunds)
	newID := func() string { refunds++; return "r" + strconv.Itoa(refunds) }
	before := fmt.Sprintf("%v", l.order)
	events, _ := Decide(l.order, command, Occasion{Actor: "key:shop", At: noon, NewID: newID}) // A refusal has no events.
	after, err := Evolve(l.order, events...)
	if err != nil {
		t.Fatal(err)
	}
	if fmt.Sprintf("%v", l.order) != before {
		t.Fatalf("%T changed the order that it was given", command)
	}
	l.order, l.events = after, append(l.events, events...)
}

func live(t *rapid.T, afterEach func(*life)) *life {
	l := &life{}
	l.do(t, randomOrder(t))
	if !l.order.Exists() {
		t.Skip("the discount is too large")
	}
	for range rapid.IntRange(0, 40).Draw(t, "commands") {
		l.do(t, randomCommand(t, l.order))
		afterEach(l)
	}
	return l
}

func randomAmount(t *rapid.T, digits int32, most int64) money.Text {
	return money.Text(decimal.New(rapid.Int64Range(0, most).Draw(t, "minor units"), -digits).String())
}

func randomOrder(t *rapid.T) Place {
	currency := rapid.SampledFrom([]money.Currency{"GBP", "KRW", "KWD"}).Draw(t, "currency")
	digits := currency.Digits()
	p := Place{
		ID: "1", Currency: string(currency), TaxIncluded: rapid.Bool().Draw(t, "tax included"),
		Discount: randomAmount(t, digits, 300), ShippingFee: randomAmount(t, digits, 900), ShippingTax: randomAmount(t, digits, 99),
		Customer: Customer{ID: "c", Name: private, Email: private}, Shipping: new(privateShipping("0")),
		Metadata: map[string]string{private: private},
	}
	for range rapid.IntRange(1, 4).Draw(t, "lines") {
		p.Lines = append(p.Lines, NewLine{
			SKU: "S", Quantity: rapid.Int64Range(1, 7).Draw(t, "quantity"), Tax: randomAmount(t, digits, 200),
			UnitPrice: money.Text(decimal.New(rapid.Int64Range(10_000, 500_000).Draw(t, "price"), -digits-2).String()),
			Discount:  randomAmount(t, digits, 99),
		})
	}
	return p
}

func privateShipping(suffix string) Shipping {
	p := private + suffix
	return Shipping{Receiver{p, p}, Address{p, p, p, p, p, "KR"}, p}
}

func randomCommand(t *rapid.T, o Order) Command {
	pick := func(label string, most int) string {
		return strconv.Itoa(rapid.IntRange(1, max(most, 1)).Draw(t, label))
	}
	some := units(pick("line", len(o.Lines)), rapid.Int64Range(1, 3).Draw(t, "quantity"))
	refundID, value := "r"+pick("refund", len(o.Refunds)), randomAmount(t, o.Currency.Digits(), 6000)
	return rapid.SampledFrom([]Command{
		pay(pick("payment", 4), value), pay("rest", money.Text(o.Totals().Due.String())),
		Cancel{Lines: some, Reason: private}, Ship{Lines: some, TrackingNumber: private}, Return{Lines: some, Reason: private},
		GrantCredit{Amount: value, Reason: private}, RetryRefund{refundID},
		RecordRefundOutcome{RefundID: refundID, Status: RefundStatusSucceeded},
		RecordRefundOutcome{RefundID: refundID, Status: RefundStatusFailed, Reason: private},
		RecordOutsideRefund{Provider: ProviderHTTP, PaymentReference: "rest", Reference: pick("outside", 3), Amount: value, Reason: private},
		ChangeShipping(privateShipping(pick("address", 2))), ReportDelivery{"1", StatusDelivered}, Cancel{Reason: private},
	}).Draw(t, "command")
}

// windUp cancels or returns every unit that is left.
func (l *life) windUp(t *rapid.T) {
	for _, line := range l.order.Lines {
		l.do(t, Cancel{Lines: units(line.ID, line.Open())})
		l.do(t, Return{Lines: units(line.ID, line.Shipped-line.Returned)})
	}
}

func TestRefundsNeverExceedPaymentsAndNoExcessIsKept(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		live(t, func(l *life) {
			totals, byPayment := l.order.Totals(), make(map[string]money.Amount)
			var refunded, owed money.Amount
			for _, refund := range l.order.Refunds {
				byPayment[refund.PaymentReference] = byPayment[refund.PaymentReference].Add(refund.Amount)
				if refund.Status == RefundStatusSucceeded {
					refunded = refunded.Add(refund.Amount)
				} else {
					owed = owed.Add(refund.Amount)
				}
			}
			for _, payment := range l.order.Payments {
				if byPayment[payment.Reference].Exceeds(payment.Amount) {
					t.Fatalf("%s is refunded to a payment of %s", byPayment[payment.Reference], payment.Amount)
				}
			}
			if !refunded.Equal(totals.Refunded) || !owed.Equal(totals.RefundOwed) {
				t.Fatalf("the refunds add up to %s and %s, but the totals are %+v", refunded, owed, totals)
			}
			if l.order.Held().Exceeds(totals.Due) {
				t.Fatalf("%s is held where %s is due", l.order.Held(), totals.Due)
			}
		})
	})
}

func TestReleasedPartsAddUpToTheTotal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := live(t, func(*life) {})
		l.windUp(t)
		placed := l.events[0].(Placed)
		var released money.Amount
		for _, event := range l.events {
			switch e := event.(type) {
			case Canceled:
				released = released.Add(e.Released)
			case LinesCanceled:
				released = released.Add(e.Released)
			case LinesReturned:
				released = released.Add(e.Released)
			}
		}
		want := placed.Price.Total
		if len(l.order.Shipments) > 0 { // Then the shipping stays due.
			if want = want.Sub(placed.Price.Shipping); !placed.TaxIncluded {
				want = want.Sub(placed.ShippingTax)
			}
		}
		if !released.Equal(want) {
			t.Fatalf("%s was released, want %s", released, want)
		}
	})
}

func TestReplayGivesTheSameOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := live(t, func(*life) {})
		replayed, err := Evolve(Order{}, l.events...)
		if diff := cmp.Diff(l.order, replayed, wholly...); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
	})
}

func TestErasureRemovesThePersonAndLeavesTheMoney(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := live(t, func(*life) {})
		l.windUp(t)
		before := l.order.Totals()
		l.do(t, Erase{})

		cleared := make([]Event, len(l.events))
		for i, event := range l.events {
			cleared[i], _ = Split(event)
		}
		replayed, err := Evolve(Order{}, cleared...)
		if diff := cmp.Diff(l.order, replayed, wholly...) + cmp.Diff(before, replayed.Totals(), exactly); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
		if text := fmt.Sprintf("%+v %+v %+v", cleared, replayed, cleared[0].(Placed).Shipping); strings.Contains(text, private) {
			t.Fatalf("personal data is left in %s", text)
		}
	})
}
