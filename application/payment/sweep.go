package payment

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/application/query"
)

const (
	// maxSweepFailures tells a few payments that cannot be looked up from an outage.
	maxSweepFailures = 10
	noticePageSize   = 200
)

// Sweep makes up for webhooks that never came. It looks up each payment that the
// gateway lists for a period, and those of the orders that have an open notice.
// It is safe to repeat, and to run beside anything else. It tells progress how many
// payments it has been through. After an error the period must be swept again.
func (r *Reconciler) Sweep(ctx context.Context, from, to time.Time, progress func(payments int)) error {
	seen := make(map[string]bool)
	var failures []error
	visit := func(key string, lookUp func() error) error {
		if seen[key] {
			return nil
		}
		seen[key] = true
		if err := lookUp(); err != nil && !errors.Is(err, ErrNoSuchPayment) {
			failures = append(failures, fmt.Errorf("payment %s: %w", key, err))
		}
		if progress(len(seen)); len(failures) >= maxSweepFailures {
			return errors.New("too many look-ups have failed")
		}
		return ctx.Err()
	}

	var listErr error
	if lister, lists := r.Gateway.(activityLister); lists {
		listErr = lister.Activity(ctx, from, to, func(reference string) error {
			return visit(reference, func() error {
				payment, err := r.complete(ctx, GatewayPayment{Reference: reference, Refunded: true})
				if err != nil {
					return err
				}
				return r.take(ctx, payment)
			})
		})
	}
	noticeErr := r.eachNoticedPayment(ctx, func(orderID, reference string) error {
		return visit(reference+" of order "+orderID, func() error {
			_, _, err := r.reconcile(ctx, orderID, reference, r.metadata())
			return err
		})
	})
	return errors.Join(append(failures, listErr, noticeErr)...)
}

// eachNoticedPayment reaches what no list of movements shows, such as a payment that
// was in doubt only because the key was wrong.
func (r *Reconciler) eachNoticedPayment(ctx context.Context, yield func(orderID, reference string) error) error {
	for paging := (query.Paging{Limit: noticePageSize}); ; {
		page, err := r.Notices.List(ctx, NoticeOpen, paging)
		if err != nil {
			return err
		}
		for _, notice := range page.Data {
			o, _, err := r.Orders.Get(ctx, noticeActor, notice.OrderID)
			if ignoreNotFound(err) != nil {
				return err
			}
			for _, payment := range o.CountedPayments() {
				if payment.Provider != r.Provider {
					continue
				}
				if err := yield(o.ID, payment.Reference); err != nil {
					return err
				}
			}
		}
		if paging.After = page.Next; page.Next == nil {
			return nil
		}
	}
}
