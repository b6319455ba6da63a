package warehouse

import (
	"slices"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
)

// recordedIn reports whether the order has had this parcel. It asks the history, since
// staff may have corrected the tracking number or reopened the parcel since.
func (r Report) recordedIn(o order.Order, history eventlog.History) bool {
	digest, shipped := r.digest(), make(map[string][]order.Units)
	for _, record := range history {
		if e, ok := record.Event.(order.ShippingStarted); ok {
			shipped[e.ShipmentID] = e.Lines
			// Erasure has taken the number, and left only the digest to go by.
			sameReport := record.Metadata.Report == digest && (o.Erased || sameText(e.TrackingNumber, r.TrackingNumber))
			if sameReport || r.describes(o, e.TrackingNumber, e.Lines) {
				return true
			}
		}
		if e, ok := record.Event.(order.TrackingCorrected); ok && r.describes(o, e.TrackingNumber, shipped[e.ShipmentID]) {
			return true
		}
	}
	return false
}

// describes reports whether a parcel has the report's tracking number and units, whoever entered it.
func (r Report) describes(o order.Order, trackingNumber string, units []order.Units) bool {
	if r.TrackingNumber == "" || !sameText(r.TrackingNumber, trackingNumber) {
		return false
	}
	if r.Everything {
		return true
	}
	left := make(map[string]int64, len(units))
	for _, u := range units {
		left[u.LineID] = u.Quantity
	}
	fitted := r.fit(o, func(line order.Line) int64 { return left[line.ID] })
	for _, u := range fitted.units {
		left[u.LineID] -= u.Quantity
	}
	return fitted.whole() && !slices.ContainsFunc(units, func(u order.Units) bool { return left[u.LineID] > 0 })
}
