package order

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/orderlog/orderlog/domain/money"
)

var wholly = []cmp.Option{exactly, cmp.Exporter(func(reflect.Type) bool { return true })}

func TestRefundsNeverExceedPaymentsAndNoExcessIsKept(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		live(t, func(l *life) {
			totals, byPayment := l.order.Totals(), make(map[string]money.Amount)
			var refunded, owed money.Amount
			unasked := false // Money moved that the order had given up, and had to be recorded.
			for _, refund := range l.order.Refunds {
				switch {
				case refund.Status == RefundStatusSucceeded:
					refunded = refunded.Add(refund.Amount)
				case refund.Owed():
					owed = owed.Add(refund.Amount)
				}
				if refund.Status != RefundStatusWithdrawn {
					byPayment[refund.PaymentReference] = byPayment[refund.PaymentReference].Add(refund.Amount)
					unasked = unasked || refund.givenUp || refund.Cause == CauseDuplicate
				}
			}
			for reference, sum := range byPayment {
				paid := money.Amount{}
				for _, payment := range l.order.CountedPayments() {
					if payment.Reference == reference {
						paid = payment.Amount
					}
				}
				if sum.Exceeds(paid) && !unasked {
					t.Fatalf("%s is refunded to a payment of %s", sum, paid)
				}
			}
			if !refunded.Equal(totals.Refunded) || !owed.Equal(totals.RefundOwed) {
				t.Fatalf("the refunds add up to %s and %s, but the totals are %+v", refunded, owed, totals)
			}
			held := totals.Paid.Sub(refunded).Sub(owed).Sub(totals.ChargedBack)
			if held.Exceeds(totals.Due) || !totals.Balance.Equal(totals.Due.Sub(held).Sub(totals.WrittenOff)) {
				t.Fatalf("%s is held, and the totals are %+v", held, totals)
			}
		})
	})
}

func TestNoRefundIsRequestedBeyondWhatItsPaymentHasLeft(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var o Order
		for _, event := range live(t, func(*life) {}).events {
			if e, ok := event.(RefundRequested); ok && e.Cause != CauseOutside {
				payment, _ := o.Payment(e.Provider, e.PaymentReference)
				left := payment.Amount
				for _, refund := range o.Refunds {
					if refund.PaymentReference == payment.Reference && refund.Status != RefundStatusWithdrawn {
						left = left.Sub(refund.Amount)
					}
				}
				for _, dispute := range o.Disputes {
					if dispute.PaymentReference == payment.Reference && dispute.Status == DisputeLost {
						left = left.Sub(dispute.Amount)
					}
				}
				if e.Amount.Exceeds(left) || e.Amount.Exceeds(o.Held()) {
					t.Fatalf("%+v is requested where the payment has %s left, and the order %s", e, left, o.Held())
				}
			}
			o, _ = Evolve(o, event) // The life has replayed them once.
		}
	})
}

func TestNoRefundOfADisputedPaymentCanBeSentOrIsLeftToStaff(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		live(t, func(l *life) {
			for _, dispute := range l.order.Disputes {
				for _, refund := range l.order.Refunds {
					waits := dispute.Status == DisputeOpen && dispute.PaymentReference == refund.PaymentReference
					if waits && refund.Owed() && !refund.Outside() && l.order.HeldBack(refund) != HeldBackDispute {
						t.Fatalf("%+v does not wait for %+v", refund, dispute)
					}
				}
			}
		})
	})
}

func TestReinstatingAndCancellingAgainLeavesTheSameDue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := live(t, func(*life) {})
		before, canceled := l.order, l.order.UnitsOf(func(line Line) int64 { return line.Canceled })
		if l.do(t, Reinstate{}); l.order.Version == before.Version {
			return
		}
		if l.do(t, Cancel{Lines: canceled}); !l.order.released.Equal(before.released) {
			t.Fatalf("%s is released, and %s was", l.order.released, before.released)
		}
	})
}

// givenBack adds up from the events what each line, and the shipping as "", has given back.
type givenBack map[string]money.Amount

func (g givenBack) add(before Order, event Event) {
	release := func(r Release, shipping money.Amount) {
		for _, line := range r.Lines {
			g[line.LineID] = g[line.LineID].Add(line.Released)
		}
		g[""] = g[""].Add(shipping)
	}
	if e, ok := event.(Canceled); ok {
		release(e.Release, e.ShippingReleased)
	} else if e, ok := event.(LinesCanceled); ok {
		release(e.Release, e.ShippingReleased)
	} else if e, ok := event.(LinesReturned); ok {
		release(e.Release, e.ShippingReleased)
	} else if e, ok := event.(LinesReinstated); ok {
		for _, line := range e.Lines {
			g[line.LineID] = g[line.LineID].Sub(line.Reinstated)
		}
		g[""] = g[""].Sub(e.ShippingReinstated)
	} else if e, ok := event.(CreditGranted); ok && (e.LineID != "" || e.OffShipping) {
		g[e.LineID] = g[e.LineID].Add(e.Amount)
	} else if e, ok := event.(CreditWithdrawn); ok {
		if refund, _ := before.Refund(e.RefundID); refund.Cause == CauseCredit && refund.credit != (creditTarget{}) {
			g[refund.credit.lineID] = g[refund.credit.lineID].Sub(e.Amount)
		}
	}
}

func TestReleasedPartsAddUpToTheTotalAndNoneGivesBackMoreThanItCost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := live(t, func(*life) {})
		l.windUp(t)
		placed := l.events[0].(Placed)
		shipping := placed.Price.Shipping
		if !placed.TaxIncluded {
			shipping = shipping.Add(placed.ShippingTax)
		}
		var o Order
		back := make(givenBack)
		for _, event := range l.events {
			back.add(o, event)
			o, _ = Evolve(o, event) // The life has replayed them once.
			for _, line := range o.Lines {
				if back[line.ID].Exceeds(line.Total) || (money.Amount{}).Exceeds(back[line.ID]) || line.Open() < 0 || line.returnable() < 0 {
					t.Fatalf("after %+v, %+v has given back %s", event, line, back[line.ID])
				}
			}
			if back[""].Exceeds(shipping) {
				t.Fatalf("after %+v, shipping of %s has given back %s", event, shipping, back[""])
			}
		}
		released := back[""]
		for _, line := range o.Lines {
			if released = released.Add(back[line.ID]).Sub(line.Credited); !back[line.ID].Equal(line.Total) {
				t.Fatalf("line %s cost %s, and gave back %s in all", line.ID, line.Total, back[line.ID])
			}
		}
		if !released.Sub(o.postage.credited).Equal(o.released) || o.canceled() && !back[""].Equal(shipping) {
			t.Fatalf("%s is released, of parts that gave back %v", o.released, back)
		}
	})
}

// The store keeps an event as two pieces of JSON. A field that either leaves out
// would give one order to the command's caller, and another to the next reader.
func TestAReplayOfWhatIsStoredGivesTheSameOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := live(t, func(*life) {})
		stored := make([]Event, len(l.events))
		for i, event := range l.events {
			public, personal := Split(event)
			read := reflect.New(reflect.TypeOf(event))
			for _, part := range []any{public, personal} {
				text, err := json.Marshal(part)
				if err != nil || json.Unmarshal(text, read.Interface()) != nil {
					t.Fatalf("%+v does not survive as %s: %v", event, text, err)
				}
			}
			stored[i] = read.Elem().Interface().(Event)
		}
		replayed, err := Evolve(Order{}, stored...)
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
		if text := fmt.Sprintf("%+v %+v %+v", cleared, replayed, cleared[0].(Placed).Shipping) + fmt.Sprint(replayed.Billing, replayed.Shipping); strings.Contains(text, private) {
			t.Fatalf("personal data is left in %s", text)
		}
	})
}

// An event that lowers what is due must name its cause, or its refund is stored for
// ever under another.
func TestADecisionThatReleasesSomethingNamesTheCause(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var o Order
		for _, event := range live(t, func(*life) {}).events {
			before := o.released
			o, _ = Evolve(o, event) // The life has replayed them once.
			if _, names := event.(refundCauser); o.released.Exceeds(before) && !names {
				t.Fatalf("%s has no refundCause", event.Type())
			}
		}
	})
}
