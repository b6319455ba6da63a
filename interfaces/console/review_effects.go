package console

import (
	"slices"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/wording"
)

// moneyEffects is what a command does to an order's refunds and its balance.
type moneyEffects struct {
	// Refund is the money that would go back. ByHand is the part that a person must pay.
	Refund, ByHand money.Amount
	// Notes tell of the money that would not: it is withdrawn, held back, or past stopping.
	Notes []string
	// Balance is what the customer is left to pay, if the command bears on that.
	Balance string
}

func effectsOn(before, after order.Order, manual manualProviders) (e moneyEffects) {
	var withdrawn, mayBePaid, disputed, unconfirmed, stoppedLate, underWay money.Amount
	for i, refund := range after.Refunds {
		count := func(sum *money.Amount, applies bool) {
			if applies {
				*sum = sum.Add(refund.Amount)
			}
		}
		old, waits := at(before.Refunds, i), after.HeldBack(refund)
		// Such a refund was free to go before the command, on the same attempt.
		wasFree := old.Status == order.RefundStatusPending && old.Attempt == refund.Attempt && before.HeldBack(old) == ""
		byHand := slices.Contains(manual, refund.Provider)
		switch {
		case refund.Status == order.RefundStatusWithdrawn && old.Status != refund.Status:
			count(&withdrawn, true)
			count(&mayBePaid, (wasFree || refund.MayHaveBeenPaid()) && !byHand)
		case refund.Status != order.RefundStatusPending:
		case waits != "":
			count(&disputed, waits == order.HeldBackDispute && waits != before.HeldBack(old))
			count(&unconfirmed, waits == order.HeldBackUnconfirmed && waits != before.HeldBack(old))
			count(&stoppedLate, wasFree && !byHand)
		case wasFree:
			count(&underWay, after.Totals().Balance.Exceeds(before.Totals().Balance) && after.GoneOut(refund))
		default:
			count(&e.Refund, true)
			count(&e.ByHand, byHand)
		}
	}
	say := sayIn(after.Currency)
	e.Balance = leftToPay(before, after)
	e.Notes = slices.DeleteFunc([]string{
		say(setAgainst(before, after), "that was refunded outside Orderlog earlier is set against this, so that it does not go back twice."),
		say(withdrawn, "that was to be refunded is withdrawn. Do not pay it."),
		heldBackInWords(say, disputed, unconfirmed),
		say(mayBePaid.Add(stoppedLate), "of that may have reached the provider already. If it is paid there, Orderlog records it once it is told."),
		say(underWay, "may be on its way back already, so it is left to finish and counts in the balance."),
	}, func(note string) bool { return note == "" })
	return e
}

// setAgainst returns how much of what a command releases has gone back already.
func setAgainst(before, after order.Order) (amount money.Amount) {
	if was, is := before.Deductions(), after.Deductions(); is.Released.Exceeds(was.Released) {
		return was.Advanced.Sub(is.Advanced)
	}
	return amount
}

func leftToPay(before, after order.Order) string {
	switch was, is := before.Totals(), after.Totals(); {
	case is.Balance.Equal(was.Balance) && is.Total.Equal(was.Total) && is.Due.Equal(was.Due):
		return ""
	case is.Balance.IsPositive():
		return "The customer is left to pay " + wording.Money(is.Balance, after.Currency) + "."
	}
	return "The customer has nothing left to pay."
}

// A twin is an earlier command that refunds as much as the one under review.
type twin struct {
	Amount money.Amount
	Actor  order.Actor
	At     time.Time
}

// twinOf looks through the last day, as two people may answer one complaint. It compares whole
// commands, since the same amount is split between an order's payments differently each time.
func twinOf(after order.Order, history, events eventlog.History) *twin {
	amount := requestedBy(after, events)
	for end := len(history); end > 0 && amount.IsPositive(); {
		last, start := history[end-1], end-1
		for start > 0 && history[start].Metadata.CausationID != "" && history[start-1].OccurredAt.Equal(last.OccurredAt) {
			start--
		}
		if time.Since(last.OccurredAt) <= day && requestedBy(after, history[start:end]).Equal(amount) {
			return &twin{Amount: amount, Actor: last.Metadata.Actor, At: last.OccurredAt}
		}
		end = start
	}
	return nil
}

// requestedBy adds up the refunds that some events request, less those withdrawn since.
func requestedBy(now order.Order, events eventlog.History) (sum money.Amount) {
	for _, record := range events {
		if requested, ok := record.Event.(order.RefundRequested); ok {
			if refund, _ := now.Refund(requested.RefundID); refund.Status != order.RefundStatusWithdrawn {
				sum = sum.Add(requested.Amount)
			}
		}
	}
	return sum
}

// givenAway returns the units that have not shipped, and for which a credit leaves nothing due.
func givenAway(after order.Order, command order.Command) []order.Units {
	credit, isCredit := command.(order.GrantCredit)
	if !isCredit {
		return nil
	}
	if due := after.Totals().Due; due.IsZero() || !credit.Shipping && !due.Exceeds(after.ShippingLeft()) {
		return after.UnitsOf(order.Line.Open)
	}
	line, _ := lineOf(after, credit.LineID)
	if line.Open() > 0 && after.ValueLeft(line).IsZero() {
		return []order.Units{{LineID: line.ID, Quantity: line.Open()}}
	}
	return nil
}
