package warehouse

import (
	"slices"
	"strings"
	"unicode"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
)

// mayGoToOldAddress reports whether the order was readdressed, and the label does not show it.
//
// Tools correct and abbreviate addresses, so the label is never asked to equal one. Only
// what sets an earlier address apart from the present one counts: the label is old if it
// has more of the earlier one's terms, or none of those that are new.
func (r Report) mayGoToOldAddress(o order.Order, history eventlog.History) bool {
	if o.Shipping == nil || o.Erased {
		return false
	}
	label, present := terms(r.To), terms(*o.Shipping)
	onlyIn := func(these, others map[string]bool) (all, onLabel int) {
		for term := range these {
			if !others[term] {
				if all++; label[term] {
					onLabel++
				}
			}
		}
		return all, onLabel
	}
	return slices.ContainsFunc(history, func(record eventlog.Record) bool {
		var earlier map[string]bool
		if placed, ok := record.Event.(order.Placed); ok && placed.Shipping != nil {
			earlier = terms(*placed.Shipping)
		} else if changed, ok := record.Event.(order.ShippingInfoChanged); ok {
			earlier = terms(changed.Shipping)
		} else {
			return false
		}
		_, oldOnLabel := onlyIn(earlier, present)
		added, addedOnLabel := onlyIn(present, earlier)
		return oldOnLabel > addedOnLabel || added > 0 && addedOnLabel == 0
	})
}

// terms returns an address's words, and each pair of neighbours, which tells
// "Flat 1, 2 High Street" from "Flat 2, 1 High Street".
func terms(s order.Shipping) map[string]bool {
	all, a := make(map[string]bool), s.Address
	for _, part := range []string{s.Receiver.Name, a.Line1 + " " + a.Line2, a.City, a.Region, a.PostalCode, a.Country} {
		words := strings.FieldsFunc(strings.ToLower(part), func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) })
		for i, word := range words {
			all[word] = true
			all[strings.Join(words[max(i-1, 0):i+1], " ")] = true
		}
	}
	return all
}
