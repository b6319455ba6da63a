package cli

import (
	"errors"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/cmd/internal/service"
	"github.com/orderlog/orderlog/infrastructure/forwarder"
	"github.com/orderlog/orderlog/internal/recovery"
	"github.com/orderlog/orderlog/internal/sweep"
	"github.com/orderlog/orderlog/internal/warehouse"
)

type statusCommand struct {
	jsonFlag
	KeySet service.KeySetSettings `embed:"" group:"Customers' tokens, as given to serve:"`
}

type status struct {
	Head          int64                    `json:"head"`
	SchemaVersion int64                    `json:"schema_version"`
	Projections   []query.Projection       `json:"projections"`
	Deliveries    []reaction.DeliveryCount `json:"deliveries"`
	RefundsOwed   []query.RefundsOwed      `json:"refunds_owed"`
	Forwarders    []forwarder.Status       `json:"forwarders"`
	OpenNotices   int64                    `json:"open_notices"`
	Reconciled    []sweep.State            `json:"reconciled"`
	ShipStation   *warehouse.PollState     `json:"shipstation"`
	Recovery      recovery.Restore         `json:"recovery"`
	Warnings      []string                 `json:"warnings"`
}

func (c *statusCommand) Run(in *invocation) error {
	return in.withCore(func(core *service.Core) error {
		s := status{Head: core.Store.Tail().Head(), SchemaVersion: core.SchemaVersion, Warnings: c.KeySet.Warnings()}
		var errs [8]error
		s.Projections, errs[0] = core.Projections.Status(in.ctx)
		s.Deliveries, errs[1] = core.Queue.Counts(in.ctx)
		s.RefundsOwed, errs[2] = core.Projections.RefundsOwed(in.ctx)
		s.Forwarders, errs[3] = core.Forwarders().Status(in.ctx)
		s.OpenNotices, errs[4] = core.Notices.CountOpen(in.ctx)
		s.Reconciled, errs[5] = core.Sweeps.All(in.ctx)
		s.Recovery, errs[6] = core.Recovery().Latest(in.ctx)
		s.ShipStation, errs[7] = core.Polls().State(in.ctx)
		if err := errors.Join(errs[:]...); err != nil {
			return err
		}
		if s.ShipStation != nil && s.ShipStation.Stopped(time.Now()) {
			s.Warnings = append(s.Warnings, "ShipStation is not polling, so no order reaches the warehouse; check the store's connection there")
		}
		if c.JSON {
			return printJSON(s)
		}
		return s.print()
	})
}

func (s status) print() error {
	fmt.Printf("The log holds %d events.\n", s.Head)
	for _, warning := range s.Warnings {
		fmt.Printf("Warning: %s.\n", warning)
	}
	if s.Recovery.ExpiryPaused {
		fmt.Println("Orders from before a restore or a failover do not expire. See: orderlog recovery")
	}
	printLastPoll(s.ShipStation)
	printOpenNotices(s.OpenNotices)
	reconciled := newTable("PROVIDER", "LAST RECONCILED", "NOTE")
	for _, r := range s.Reconciled {
		finished := "never"
		if r.FinishedAt != nil {
			finished = r.FinishedAt.Format(time.RFC3339)
		}
		reconciled.add(r.Provider, finished, r.Error)
	}
	projections := newTable("READ MODEL", "STATE", "POSITION", "LAG", "NOTE")
	for _, p := range s.Projections {
		if p.Rebuild != nil && p.Error == "" {
			p.Error = fmt.Sprintf("%d of %d events", p.Rebuild.Done, p.Rebuild.Total)
		}
		projections.add(p.Name, p.State, p.Position, p.Lag, p.Error)
	}
	deliveries := newTable("HANDLER", "STATE", "DELIVERIES")
	for _, d := range s.Deliveries {
		deliveries.add(d.Handler, d.State, d.Count)
	}
	refunds := newTable("PROVIDER", "STATUS", "REFUNDS OWED", "OLDEST", "NOTE")
	for _, r := range s.RefundsOwed {
		note := ""
		if r.HeldBack != "" {
			note = fmt.Sprintf("held back (%s): do not pay by hand", r.HeldBack)
		}
		refunds.add(r.Provider, r.Status, r.Count, r.Oldest.UTC().Format(time.RFC3339), note)
	}
	return errors.Join(
		printSection(projections, "There are no read models."),
		printSection(deliveries, "No delivery is open or dead."),
		printSection(refunds, "No refund is owed."),
		printSection(reconciled, "No payment provider has been reconciled."),
		printSection(forwardersTable(s.Forwarders), "There are no forwarders."),
	)
}

func printLastPoll(state *warehouse.PollState) {
	switch {
	case state == nil:
	case state.PolledAt == nil:
		fmt.Println("ShipStation has never polled.")
	default:
		fmt.Printf("ShipStation last polled at %s.\n", state.PolledAt.Format(time.RFC3339))
	}
}

func printOpenNotices(count int64) {
	if count > 0 {
		fmt.Printf("Open notices about payments: %d. The console and /v1/notices list them.\n", count)
	}
}

func printSection(t *table, ifEmpty string) error {
	fmt.Println()
	if len(t.rows) > 1 {
		return t.print()
	}
	_, err := fmt.Println(ifEmpty)
	return err
}
