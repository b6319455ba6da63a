package cli

import (
	"fmt"
	"math"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/audit"
	"github.com/orderlog/orderlog/cmd/internal/restorestore"
	"github.com/orderlog/orderlog/cmd/internal/service"
	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/infrastructure/postgres"
	"github.com/orderlog/orderlog/internal/recovery"
)

type recoveryCommand struct {
	Show   showRecoveryCommand   `cmd:"" default:"withargs" help:"Show the latest restore, and the unpaid orders that it keeps from expiring."`
	Begin  beginRecoveryCommand  `cmd:"" help:"Say that the database was just restored by other means, such as a point-in-time recovery."`
	Finish finishRecoveryCommand `cmd:"" help:"Let the orders from before the restore expire."`
}

type showRecoveryCommand struct {
	jsonFlag
}

type recoveryReport struct {
	recovery.Restore
	LastRecordedAt *time.Time    `json:"last_recorded_at,omitzero"`
	Orders         []pausedOrder `json:"orders"`
}

type pausedOrder struct {
	ID       string         `json:"id"`
	PayBy    time.Time      `json:"pay_by"`
	Total    money.Amount   `json:"total"`
	Currency money.Currency `json:"currency"`
}

func (c *showRecoveryCommand) Run(in *invocation) error {
	return in.withCore(func(core *service.Core) error {
		r, err := in.readRecovery(core)
		switch {
		case err != nil:
			return err
		case c.JSON:
			return printJSON(r)
		case r.At.IsZero():
			fmt.Println("No restore is known. If there has just been one, run: orderlog recovery begin")
			return nil
		}
		// A running service notices late, so this is no position to move a reader back to.
		fmt.Printf("A restore or a failover was noticed at %s. The log then held %s, with any that were new since.\n",
			r.At.Format(time.RFC3339), plural(int(r.Position), "event"))
		if !r.ExpiryPaused {
			fmt.Println("The recovery is finished, and nothing is paused.")
			return nil
		}
		fmt.Println("No order from before it expires until you run: orderlog recovery finish")
		orders := newTable("UNPAID ORDER", "PAY BY", "TOTAL")
		for _, o := range r.Orders {
			orders.add(o.ID, o.PayBy.Format(time.RFC3339), fmt.Sprint(o.Total, " ", o.Currency))
		}
		return printSection(orders, "No such order is unpaid.")
	})
}

func (in *invocation) readRecovery(core *service.Core) (r recoveryReport, err error) {
	if r.Restore, err = core.Recovery().Latest(in.ctx); err != nil {
		return r, err
	}
	contents, err := restorestore.ContentsUpTo(in.ctx, core.DB.Queries, r.Position)
	if err != nil {
		return r, err
	}
	r.LastRecordedAt = contents.LastRecordedAt
	err = core.Recovery().EachPaused(in.ctx, 0, func(_ int64, o order.Order) bool {
		r.Orders = append(r.Orders, pausedOrder{ID: o.ID, PayBy: o.PayBy, Total: o.Totals().Total, Currency: o.Currency})
		return true
	})
	return r, err
}

type beginRecoveryCommand struct{}

func (beginRecoveryCommand) Run(in *invocation) error {
	return in.withCore(func(core *service.Core) error { return in.beginRecovery(core.DB) })
}

// beginRecovery pauses expiry in a database of any release, and says how to go on.
func (in *invocation) beginRecovery(db *postgres.DB) error {
	current, err := restorestore.Mark(in.ctx, db.Queries)
	if err != nil {
		return err
	}
	contents, err := restorestore.ContentsUpTo(in.ctx, db.Queries, math.MaxInt64)
	if err != nil {
		return err
	}
	printContents(contents)
	if current {
		audit.Log{Pool: db.Queries, Logger: in.logger}.Note(in.ctx, "Began a recovery", "", "The log held "+plural(int(contents.Events), "event"))
	} else {
		fmt.Println("It is of an older release, which pauses nothing. For all that follows, first run: orderlog migrate")
	}
	from := ""
	if contents.LastRecordedAt != nil {
		from = " --from " + contents.LastRecordedAt.AddDate(0, 0, -1).Format(time.DateOnly)
	}
	fmt.Printf(`
Paused: no order from before now expires by itself, since it may have been paid after that.

Start no worker yet. It would tell the warehouse of parcels that have already left.
  1. orderlog verify
  2. orderlog serve --role api, and enter the lost orders, then reinstatements, voids and added lines, then payments
  3. orderlog reconcile%s, for what moved at Stripe or Toss. It must succeed before you go on.
  4. Enter the lost parcels, then the cancellations and returns. Repeat no credit that was paid.
  5. Start the workers, and move each reader of the feed back to position %d
  6. orderlog recovery lists the unpaid orders, and orderlog recovery finish lets them expire
docs/recovery.md has each step in full.
`, from, contents.Events)
	return nil
}

func printContents(c restorestore.Contents) {
	if c.LastRecordedAt == nil {
		fmt.Println("The restored log is empty.")
		return
	}
	fmt.Printf("The restored log holds %s, up to %s. Anything later is gone.\n", plural(int(c.Events), "event"), c.LastRecordedAt.Format(time.RFC3339))
}

type finishRecoveryCommand struct{}

func (finishRecoveryCommand) Run(in *invocation) error {
	return in.withCore(func(core *service.Core) error {
		r, err := in.readRecovery(core)
		if err != nil {
			return err
		}
		if !r.ExpiryPaused {
			fmt.Println("Nothing is paused.")
			return nil
		}
		if err = core.Recovery().ResumeExpiry(in.ctx); err == nil {
			fmt.Printf("Expiry goes on. The workers will cancel %s from before the restore, once overdue.\n", plural(len(r.Orders), "unpaid order"))
		}
		return err
	})
}
