package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/cmd/internal/service"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/sweep"
)

type reconcileCommand struct {
	From     string                  `placeholder:"DATE" help:"Start on this day in UTC, such as 2026-03-01, or at this RFC 3339 time. By default three days before the last run ended, or a week ago."`
	Gateways service.GatewaySettings `embed:"" group:"Payments:"`
}

func (reconcileCommand) Help() string {
	return `It records the payments, refunds and disputes that webhooks missed, and raises a
notice for what fits no order. It sends nothing: refunds that turn out to be owed are
left to the workers, who also run this daily. It is safe to repeat, and while the service runs.`
}

func (c *reconcileCommand) from() (time.Time, error) {
	if c.From == "" {
		return time.Time{}, nil
	}
	for _, layout := range []string{time.DateOnly, time.RFC3339} {
		if from, err := time.Parse(layout, c.From); err == nil && from.Year() >= 2000 && from.Before(time.Now()) {
			return from, nil
		}
	}
	return time.Time{}, fmt.Errorf("--from must be a past date such as 2026-03-01, not %q", c.From)
}

func (c *reconcileCommand) Run(in *invocation) error {
	from, err := c.from()
	if err != nil {
		return err
	}
	if c.Gateways.StripeSecretKey+c.Gateways.TossSecretKey == "" {
		return errors.New("there is nothing to compare with: set ORDERLOG_STRIPE_SECRET_KEY or ORDERLOG_TOSS_SECRET_KEY, as for serve")
	}
	return in.withHooks(func(core *service.Core) error {
		reconcilers, err := core.Reconcilers(c.Gateways)
		if err != nil {
			return err
		}
		var failed error
		for _, r := range reconcilers {
			if err := reconcile(in.ctx, core, r, from); err != nil {
				fmt.Fprintf(os.Stderr, "orderlog: %s was not reconciled in full: %v\n", r.Provider, err)
				failed = errReported
			}
		}
		open, err := core.Notices.CountOpen(in.ctx)
		if err != nil {
			return err
		}
		printOpenNotices(open)
		return failed
	})
}

func reconcile(ctx context.Context, core *service.Core, r *payment.Reconciler, from time.Time) error {
	// No worker may be running, so the search for a payment's order first brings the list up to date.
	r.Head = func(ctx context.Context) (int64, error) {
		head, err := core.Store.Head(ctx)
		return head, errors.Join(err, core.Projections.CatchUp(ctx))
	}
	payments, events, changed := 0, 0, make(map[string]bool)
	command.AfterCommit(core.Orders, func(_ context.Context, record eventlog.Record, _ order.Event) {
		events, changed[record.OrderID] = events+1, true
	})
	bar := progress{title: "Reconciling " + string(r.Provider), unit: "payments"}
	err := sweep.CatchUp(ctx, r, core.Sweeps, from, func(done int) {
		payments = done
		bar.update(int64(done), unknownTotal)
	})
	bar.end()
	fmt.Printf("%s: made %s, and recorded %s on %s.\n", r.Provider, plural(payments, "look-up"), plural(events, "event"), plural(len(changed), "order"))
	return err
}
