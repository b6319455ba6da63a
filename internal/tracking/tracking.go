// Package tracking has a tracking service follow each parcel, and records what the
// carrier's scans say. Another service needs only to implement [Service].
package tracking

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/domain/order"
)

const actor order.Actor = "system:tracking"

// ErrNoTracker means that the service does not have a tracker, or no longer.
var ErrNoTracker = errors.New("the tracking service has no such tracker")

// A Service follows parcels with their carriers. Its errors are logged and shown, so
// they never hold a credential, a tracking number or a tracker's id.
type Service interface {
	// Register may be called many times for one number. The carrier is as the shop wrote it, or empty.
	Register(ctx context.Context, carrier, number string) (Tracker, error)
	// Tracker looks one up, or returns [ErrNoTracker].
	Tracker(ctx context.Context, id string) (Tracker, error)
	// ReadWebhook verifies a message, and returns the id of the tracker that it is about,
	// if any. A refusal wraps payment.ErrBadWebhook, like that of any provider.
	ReadWebhook(header http.Header, body []byte) (trackerID string, err error)
}

// A Tracker is a service's account of one tracking number.
type Tracker struct {
	ID string
	// Link is a page that anyone may open, if the service has one.
	Link string
	// Scans end with the one that says where the parcel stands now.
	Scans []Scan
}

// A Scan is one of a carrier's reports.
type Scan struct {
	Stage Stage
	At    time.Time
}

// A Stage is how far a parcel has come.
type Stage int

// The stages. Underway also stands for all that says nothing of a delivery.
const (
	Underway Stage = iota
	Delivering
	Delivered
	Failed
	Returning
)

// A Registration ties a parcel to its tracker.
type Registration struct {
	OrderID, ShipmentID string
	// Version is that of the event which gave the parcel this carrier and number.
	// After a correction the registration no longer counts.
	Version         int
	TrackerID, Link string
}

// A Store keeps the latest registration of each parcel. A tracker's id and link lead
// to the tracking number, so they are personal data.
type Store interface {
	// Save keeps nothing for an erased order, or a parcel with a later registration.
	// The first poll is due after interval, and none after limit.
	Save(ctx context.Context, r Registration, interval, limit time.Duration) error
	OfOrder(ctx context.Context, orderID string) ([]Registration, error)
	// OfTracker leaves out those that are settled.
	OfTracker(ctx context.Context, trackerID string) ([]Registration, error)
	// ClaimDue returns one whose poll is due, and puts that off so that no other node takes it.
	ClaimDue(ctx context.Context, putOff time.Duration) (r Registration, found bool, err error)
	// Postpone makes the next poll due after interval.
	Postpone(ctx context.Context, r Registration, interval time.Duration) error
	// Settle ends polls and webhooks for a registration. Its link stays.
	Settle(ctx context.Context, r Registration) error
}

// Parcels follows the parcels of all orders.
type Parcels struct {
	Orders  *command.Orders
	Store   Store
	Notices payment.Notices
	// Service may be left out where only [Parcels.Links] is called.
	Service Service
}
