package warehouse

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/domain/order"
)

// maxTries bounds how often a report is fitted anew because its order changed meanwhile.
const maxTries = 100

// A Recorder takes the reports of one tool.
type Recorder struct {
	Orders  *command.Orders
	Notices payment.Notices
	Actor   order.Actor
	// Tool is the name by which staff know it.
	Tool string
}

// Record returns nil once all of a report is in the order or in a notice. After an
// error the same report may be given again.
func (rec Recorder) Record(ctx context.Context, report Report) error {
	for range maxTries {
		err := rec.try(ctx, report)
		if refusal, refused := errors.AsType[*order.Refusal](err); !refused || refusal.Code != command.CodeVersionConflict {
			return err
		}
	}
	return fmt.Errorf("%w: order %s keeps changing", eventlog.ErrUnavailable, report.OrderID)
}

// try ships only at the version that it read. Of two copies of a report that arrive at
// once, one therefore conflicts, reads the order again, and finds itself recorded.
func (rec Recorder) try(ctx context.Context, report Report) error {
	o, history, err := rec.Orders.Get(ctx, rec.Actor, report.OrderID)
	switch {
	case errors.Is(err, order.ErrNotFound):
		return rec.Notices.Raise(ctx, rec.unknownOrder(report))
	case err != nil:
		return err
	}
	within, err := report.scopeIn(history, rec.Actor)
	if err != nil || report.recordedIn(o, history[within.after:]) {
		return err
	}

	// The notices come first. After a crash between the two steps the report is sent
	// again, and had its parcel been recorded, it would be passed over as a repeat.
	fitted := report.fit(o, within.room)
	for _, notice := range rec.misfits(report, o, history, fitted) {
		if err := rec.Notices.Raise(ctx, notice); err != nil {
			return err
		}
	}
	if fitted.units == nil {
		return nil
	}
	result, err := rec.Orders.Execute(ctx, command.Request{
		OrderID: o.ID, IfVersion: o.Version, OccurredAt: report.leftAt(history, time.Now()),
		Command:  order.Ship{Carrier: report.Carrier, TrackingNumber: report.TrackingNumber, Lines: fitted.units},
		Metadata: eventlog.Metadata{Actor: rec.Actor, Silent: report.Silent, Report: report.digest(), Consignment: report.Consignment},
	})
	if refusal, refused := errors.AsType[*order.Refusal](err); refused && refusal.Code != command.CodeVersionConflict {
		return rec.Notices.Raise(ctx, rec.refused(report, o, string(refusal.Code)))
	}
	if err == nil && result.Order.Version == o.Version && fitted.whole() {
		return rec.Notices.Raise(ctx, rec.refused(report, o, "an earlier parcel has the same tracking number and units"))
	}
	return err
}

// leftAt is the label's time, but neither ahead nor before the order's last event.
func (r Report) leftAt(history eventlog.History, now time.Time) time.Time {
	at := r.LabeledAt
	if last := history[len(history)-1].OccurredAt; at.Before(last) {
		at = last
	}
	if r.LabeledAt.IsZero() || at.After(now) {
		return now
	}
	return at
}
