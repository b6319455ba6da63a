package tracking

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
)

const (
	pollInterval = 24 * time.Hour
	pollLimit    = 60 * 24 * time.Hour
	// pollRetry is the pause after a poll that failed, or whose node stopped.
	pollRetry = time.Hour
	// webhookTime leaves room within the seven seconds that EasyPost waits for an answer.
	webhookTime = 5 * time.Second
	// maxReports bounds how often one finding is reported anew because its order changed.
	maxReports = 10
)

// Register returns the reaction that registers each parcel, and again after a correction.
func (ps Parcels) Register() reaction.Reaction {
	return reaction.Reaction{
		Name:   "parcel-trackers",
		Wants:  func(record eventlog.Record) bool { return numberedBy(record.Event) != "" },
		Handle: ps.register,
	}
}

func (ps Parcels) register(ctx context.Context, record eventlog.Record) error {
	o, history, err := ps.Orders.Get(ctx, actor, record.OrderID)
	if err != nil {
		return err
	}
	p := parcelsOf(o, history)[numberedBy(record.Event)]
	if p == nil || p.version != record.Version || p.Status == order.StatusReopened {
		return reaction.ErrNothingToDo
	}
	tracker, err := ps.Service.Register(ctx, strings.TrimSpace(p.Carrier), strings.TrimSpace(p.TrackingNumber))
	if err != nil {
		return err
	}
	r := Registration{OrderID: o.ID, ShipmentID: p.ID, Version: p.version, TrackerID: tracker.ID, Link: webLink(tracker.Link)}
	if err := ps.Store.Save(ctx, r, pollInterval, pollLimit); err != nil {
		return err
	}
	return ps.record(ctx, r, tracker)
}

// Receive takes a webhook as a hint, and looks its tracker up: a signed message has no
// date, so it may be an old one sent again. One tracker may serve several orders.
func (ps Parcels) Receive(ctx context.Context, header http.Header, body []byte) error {
	id, err := ps.Service.ReadWebhook(header, body)
	if err != nil || id == "" {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, webhookTime)
	defer cancel()
	registrations, err := ps.Store.OfTracker(ctx, id)
	if err != nil || len(registrations) == 0 {
		return err
	}
	return ps.lookUp(ctx, id, registrations...)
}

// Poll looks up the trackers that are due, in case a webhook was lost. It stops at the
// first failure, so that an outage costs one call and not one for each parcel.
func (ps Parcels) Poll(ctx context.Context) error {
	for {
		r, found, err := ps.Store.ClaimDue(ctx, pollRetry)
		if err != nil || !found {
			return err
		}
		if err := ps.lookUp(ctx, r.TrackerID, r); err != nil {
			return fmt.Errorf("parcel %s of order %s: %w", r.ShipmentID, r.OrderID, err)
		}
		if err := ps.Store.Postpone(ctx, r, pollInterval); err != nil {
			return err
		}
	}
}

func (ps Parcels) lookUp(ctx context.Context, trackerID string, registrations ...Registration) error {
	tracker, err := ps.Service.Tracker(ctx, trackerID)
	if errors.Is(err, ErrNoTracker) {
		return nil // Not settled: a key of the wrong account or mode gives this too, and can be put right.
	}
	if err != nil {
		return err
	}
	for _, r := range registrations {
		err = errors.Join(err, ps.record(ctx, r, tracker))
	}
	return err
}

// record reports what a tracker says, but only to the version of the order in which the
// registration was seen to count. A correction that comes in between wins.
func (ps Parcels) record(ctx context.Context, r Registration, tracker Tracker) error {
	for range maxReports {
		o, history, err := ps.Orders.Get(ctx, actor, r.OrderID)
		if err != nil {
			return err
		}
		p := parcelsOf(o, history)[r.ShipmentID]
		if p == nil || p.version != r.Version || p.Status == order.StatusDelivered && !p.inherited || p.Status == order.StatusReopened {
			return ps.Store.Settle(ctx, r)
		}
		found := p.read(tracker, time.Now())
		if found.status == "" {
			return nil
		}
		if found.status == order.StatusFailed && p.inherited {
			if err := ps.Notices.Raise(ctx, p.failedSinceCorrection(o)); err != nil {
				return err
			}
		}
		_, err = ps.Orders.Execute(ctx, command.Request{
			OrderID: o.ID, Command: order.ReportDelivery{ShipmentID: p.ID, Status: found.status},
			Metadata: eventlog.Metadata{Actor: actor}, OccurredAt: found.at, IfVersion: o.Version,
		})
		if refusal, refused := errors.AsType[*order.Refusal](err); refused && refusal.Code == command.CodeVersionConflict {
			continue
		}
		if err != nil || !found.final {
			return err
		}
		return ps.Store.Settle(ctx, r)
	}
	return fmt.Errorf("%w: order %s keeps changing", eventlog.ErrUnavailable, r.OrderID)
}
