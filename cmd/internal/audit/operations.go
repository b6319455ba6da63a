package audit

import (
	"context"
	"strconv"
	"strings"

	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/infrastructure/jobqueue"
	"github.com/orderlog/orderlog/infrastructure/noticestore"
	"github.com/orderlog/orderlog/internal/recovery"
	"github.com/orderlog/orderlog/internal/wording"
	"github.com/orderlog/orderlog/projections"
)

// Deliveries records retries and discards.
type Deliveries struct {
	*jobqueue.Queue
	Log Log
}

func (d Deliveries) Retry(ctx context.Context, id int64) (reaction.Delivery, error) {
	return d.one(ctx, "Retried the call", id, d.Queue.Retry)
}

func (d Deliveries) Discard(ctx context.Context, id int64) (reaction.Delivery, error) {
	return d.one(ctx, "Discarded the call", id, d.Queue.Discard)
}

func (d Deliveries) RetryAll(ctx context.Context, filter reaction.DeliveryFilter) (int64, error) {
	return d.many(ctx, "Retried", filter, d.Queue.RetryAll)
}

func (d Deliveries) DiscardAll(ctx context.Context, filter reaction.DeliveryFilter) (int64, error) {
	return d.many(ctx, "Discarded", filter, d.Queue.DiscardAll)
}

func (d Deliveries) one(ctx context.Context, action string, id int64, act func(context.Context, int64) (reaction.Delivery, error)) (call reaction.Delivery, err error) {
	err = d.Log.Record(ctx, action, strconv.FormatInt(id, 10), func(e *Entry) error {
		call, err = act(ctx, id)
		e.OrderID, e.Detail = call.OrderID, call.Handler
		return err
	})
	return call, err
}

// many keeps the filter only once it has matched, and so holds ids and not whatever was typed.
func (d Deliveries) many(ctx context.Context, action string, filter reaction.DeliveryFilter, act func(context.Context, reaction.DeliveryFilter) (int64, error)) (count int64, err error) {
	err = d.Log.Record(ctx, action, "dead letters", func(e *Entry) error {
		count, err = act(ctx, filter)
		e.Subject, e.OrderID, e.Detail, e.NothingDone = wording.Count(count, "dead letter"), filter.OrderID, filter.Handler, count == 0
		return err
	})
	return count, err
}

// Projections records rebuilds.
type Projections struct {
	*projections.Projections
	Log Log
}

func (p Projections) StartRebuild(ctx context.Context, name string) (projection query.Projection, err error) {
	err = p.Log.Record(ctx, "Started to rebuild", name, func(*Entry) error {
		projection, err = p.Projections.StartRebuild(ctx, name)
		return err
	})
	return projection, err
}

func (p Projections) Rebuild(ctx context.Context, names []string, report func(query.Progress)) error {
	subject := "every read model"
	if len(names) > 0 {
		subject = strings.Join(names, ", ")
	}
	return p.Log.Record(ctx, "Rebuilt", subject, func(*Entry) error { return p.Projections.Rebuild(ctx, names, report) })
}

// Notices records dismissals.
type Notices struct {
	*noticestore.Store
	Log Log
}

func (n Notices) Dismiss(ctx context.Context, id int64) (notice payment.Notice, err error) {
	err = n.Log.Record(ctx, "Dismissed the notice", strconv.FormatInt(id, 10), func(e *Entry) error {
		if notice, err = n.Store.Dismiss(ctx, id); err != nil {
			return err
		}
		e.Detail, e.NothingDone = wording.Label(notice.Kind), notice.DismissedAt.Before(e.At)
		if notice.Kind != payment.NoticeUnknownOrder { // That one's id is a provider's text.
			e.OrderID = notice.OrderID
		}
		return nil
	})
	return notice, err
}

// Restores records the end of a recovery.
type Restores struct {
	recovery.Restores
	Log Log
}

func (r Restores) ResumeExpiry(ctx context.Context) error {
	return r.Log.Record(ctx, "Finished the recovery", "", func(e *Entry) error {
		before, err := r.Latest(ctx)
		if err != nil {
			return err
		}
		e.Detail, e.NothingDone = "Orders from before the restore expire again", !before.ExpiryPaused
		return r.Restores.ResumeExpiry(ctx)
	})
}
