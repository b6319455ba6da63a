package tracking

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/domain/order"
)

// scanLeeway is how long before a parcel left its scans may be dated. A scan with no
// known place has its local time passed off as UTC.
const scanLeeway = 24 * time.Hour

// A parcel is a shipment, with what its order's history says about it.
type parcel struct {
	order.Shipment
	shippedAt time.Time
	// version is that of the event which gave it its present carrier and number.
	version int
	// inherited is set where it is failed or delivered on the word of a tracker from before
	// its correction. That may have been another's parcel, but a status never moves back.
	inherited bool
}

// parcelsOf returns an order's parcels that have a tracking number, by id. An erased order has none.
func parcelsOf(o order.Order, history eventlog.History) map[string]*parcel {
	parcels := make(map[string]*parcel)
	for _, shipment := range o.Shipments {
		if hasNumber(shipment.TrackingNumber) {
			parcels[shipment.ID] = &parcel{Shipment: shipment}
		}
	}
	endedByTracker := make(map[string]bool)
	for _, record := range history {
		if p := parcels[numberedBy(record.Event)]; p != nil {
			p.version, p.inherited = record.Version, endedByTracker[p.ID]
		}
		failed, _ := record.Event.(order.DeliveryFailed)
		completed, _ := record.Event.(order.DeliveryCompleted)
		if p := parcels[cmp.Or(failed.ShipmentID, completed.ShipmentID)]; p != nil {
			p.inherited, endedByTracker[p.ID] = false, record.Metadata.Actor == actor
		}
		if started, ok := record.Event.(order.ShippingStarted); ok && parcels[started.ShipmentID] != nil {
			parcels[started.ShipmentID].shippedAt = record.OccurredAt
		}
	}
	return parcels
}

func hasNumber(number string) bool { return strings.TrimSpace(number) != "" }

// numberedBy returns the id of the parcel that an event gives a tracking number, if any.
func numberedBy(event order.Event) (shipmentID string) {
	if e, ok := event.(order.ShippingStarted); ok && !e.Digital && hasNumber(e.TrackingNumber) {
		return e.ShipmentID
	}
	if e, ok := event.(order.TrackingCorrected); ok && hasNumber(e.TrackingNumber) {
		return e.ShipmentID
	}
	return ""
}

// failedSinceCorrection tells of a failure that an inherited status keeps out of the order.
func (p parcel) failedSinceCorrection(o order.Order) payment.Notice {
	return payment.Notice{
		Kind: payment.NoticeDeliveryFailed, Provider: order.ProviderManual, Reference: p.ID, OrderID: o.ID,
		Topic: fmt.Sprintf("%s corrected at %d", o.ID, p.version), Amount: o.Totals().Total, Currency: o.Currency,
		Detail: fmt.Sprintf("By its corrected tracking, the delivery of parcel %s has failed, and no money has moved. "+
			"Its status, %s, came from before the correction. Ask the carrier. "+
			"If it is lost or on its way back, reopen it, and then ship it again or cancel its units.", p.ID, p.Status),
	}
}

// A finding is what a tracker says about one parcel.
type finding struct {
	// status is empty where there is nothing to report.
	status order.Status
	at     time.Time
	// final is set where no later scan can matter.
	final bool
}

// read passes over the scans from before the parcel left, since carriers reuse
// numbers. A parcel that has turned back is failed for good: its delivery is to the shop.
func (p parcel) read(tracker Tracker, now time.Time) finding {
	ours := func(scan Scan) bool { return !scan.At.Before(p.shippedAt.Add(-scanLeeway)) }
	deciding := slices.IndexFunc(tracker.Scans, func(scan Scan) bool { return scan.Stage == Returning && ours(scan) })
	if deciding < 0 {
		deciding = len(tracker.Scans) - 1
	}
	if deciding < 0 || !ours(tracker.Scans[deciding]) {
		return finding{}
	}
	scan := tracker.Scans[deciding]
	found := finding{status: statuses[scan.Stage], at: scan.At, final: scan.Stage == Delivered || scan.Stage == Returning}
	if found.at.Before(p.shippedAt) {
		found.at = p.shippedAt
	}
	if found.at.After(now) {
		found.at = now
	}
	return found
}

var statuses = map[Stage]order.Status{
	Delivering: order.StatusDelivering, Delivered: order.StatusDelivered, Failed: order.StatusFailed, Returning: order.StatusFailed,
}
