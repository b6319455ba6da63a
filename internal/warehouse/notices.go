package warehouse

import (
	"fmt"
	"strings"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/domain/order"
)

// maxListedLines keeps the notice about a large parcel readable.
const maxListedLines = 10

// misfits returns the notices that a report needs. They quote nothing of it but
// numbers, since any of its text may be personal.
func (rec Recorder) misfits(report Report, o order.Order, history eventlog.History, f fit) (notices []payment.Notice) {
	add := func(kind payment.NoticeKind, detail string) {
		if f.units != nil && kind != payment.NoticeParcelOldAddress {
			detail += " The rest of the parcel is recorded."
		}
		notices = append(notices, rec.notice(report, o, kind, detail))
	}
	if f.canceled != nil {
		add(payment.NoticeCanceledUnitsShipped, "with cancelled units, which are not recorded: "+listed(f.canceled)+". "+
			"If it has left, reinstate them, ship them with the label's tracking number, and collect or write off the balance. If not, void the label.")
	}
	var faults []string
	if f.surplus != nil {
		faults = append(faults, "more units than were open ("+listed(f.surplus)+")")
	}
	if f.unknown > 0 {
		faults = append(faults, fmt.Sprintf("items that are not among the order's goods (%d in all)", f.unknown))
	}
	if f.units == nil && f.whole() {
		faults = append(faults, "nothing that was still to ship")
	}
	if faults != nil {
		add(payment.NoticeParcelDoesNotFit, "with "+strings.Join(faults, " and ")+". That is not recorded, so look at the label there. "+
			"If it replaces a voided one, correct the parcel's tracking. If goods were sent again or added, reopen their parcel or edit the order, and ship them.")
	}
	if f.units != nil && report.mayGoToOldAddress(o, history) {
		add(payment.NoticeParcelOldAddress, "whose label does not show the order's latest change of address. It is recorded. "+
			"Look at the label there. If it is wrong, have the carrier redirect the parcel, or void the label and reopen the parcel.")
	}
	if f.units != nil && o.Holds() != nil {
		notice := rec.notice(report, o, payment.NoticeParcelDoesNotFit, "while the order was on hold. It is recorded. "+
			"If it should not go, have the carrier stop it, or void the label and reopen the parcel.")
		notice.Topic += " held"
		notices = append(notices, notice)
	}
	return notices
}

func (rec Recorder) refused(report Report, o order.Order, reason string) payment.Notice {
	notice := rec.notice(report, o, payment.NoticeParcelDoesNotFit, "that the order refused ("+reason+"), so none of it is recorded. "+
		"Look at the label there, and ship its units by hand.")
	notice.Topic += " refused"
	return notice
}

func (rec Recorder) unknownOrder(report Report) payment.Notice {
	o := order.Order{Currency: payment.NoCurrency}
	if order.ValidID(report.OrderID) {
		o.ID = report.OrderID
	}
	return rec.notice(report, o, payment.NoticeParcelUnknownOrder, "for an order that does not exist here. "+
		"Look at the label there, and if it belongs to one of the shop's orders, ship that by hand.")
}

// notice is given a detail that reads on from "… reported a parcel".
func (rec Recorder) notice(report Report, o order.Order, kind payment.NoticeKind, detail string) payment.Notice {
	notice := payment.Notice{
		Kind: kind, Provider: order.ProviderManual, Reference: o.ID, OrderID: o.ID, Topic: report.topic(),
		Currency: o.Currency, Detail: rec.Tool + " reported a parcel " + detail,
	}
	if o.Exists() {
		notice.Amount = o.Totals().Total
	}
	return notice
}

func listed(units []order.Units) string {
	var parts []string
	for _, u := range units[:min(len(units), maxListedLines)] {
		parts = append(parts, fmt.Sprintf("%d of line %s", u.Quantity, u.LineID))
	}
	if len(units) > maxListedLines {
		parts = append(parts, "and more")
	}
	return strings.Join(parts, ", ")
}
