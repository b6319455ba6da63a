package faults_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// A row is an event, read straight from the table.
type row struct {
	Position int64
	ID       string
	OrderID  string
	Version  int
	Type     string
	// Command is the number of the client's command, or 0 for the service's own.
	Command int
	// Secondary is set where the event only accompanies the one that stands for its command.
	Secondary bool
}

// An audit holds what a run's clients were told against what became of it.
type audit struct {
	*load
	log       []row
	byCommand map[int][]row
	// byOrder holds each order's calls, in the order of their answers.
	byOrder map[string][]call
	// orders holds each order's model after every command in the log, by the version reached.
	orders   map[string][]versioned
	findings []string
}

type versioned struct {
	model
	version int
	// shippingMustKnow marks the changes that the shipping service is promised.
	shippingMustKnow bool
}

// verify ends the load, and fails the test on anything that an audit finds. It shows
// a few findings of each check, so that one with many hides no other.
func (l *load) verify() {
	l.t.Helper()
	found := make(map[string]int)
	for _, finding := range l.audit() {
		check, _, _ := strings.Cut(finding, ":")
		if found[check]++; found[check] <= 5 {
			l.t.Error(finding)
		}
	}
	if len(found) > 0 {
		l.t.Fatalf("findings by check: %v", found)
	}
}

// audit ends the load, waits for the service to finish its work, and returns
// every broken promise.
func (l *load) audit() []string {
	l.t.Helper()
	l.stop()
	awaitRest(l.t, l.fleet.Rig)
	a := &audit{load: l, log: readLog(l.t, l.fleet.Rig), byCommand: make(map[int][]row)}
	for _, event := range a.log {
		a.byCommand[event.Command] = append(a.byCommand[event.Command], event)
	}
	a.byOrder = make(map[string][]call)
	for _, c := range a.calls {
		a.byOrder[c.OrderID] = append(a.byOrder[c.OrderID], c)
	}
	a.replay()

	a.checkPositions()
	a.checkCommands()
	a.checkLinearizable()
	a.checkReads()
	a.checkErasures()
	a.checkMoney()
	a.checkShipping()
	a.checkFeed()
	if out := l.fleet.Run("verify"); out.Status != 0 {
		a.report("read models: %s%s", out.Stdout, out.Stderr)
	}
	a.summarize()
	return a.findings
}

func (a *audit) report(format string, args ...any) {
	a.findings = append(a.findings, fmt.Sprintf(format, args...))
}

// awaitRest returns when the nodes, by themselves, have nothing left to do.
func awaitRest(t *testing.T, r *rig.Rig) {
	t.Helper()
	r.AwaitQuiet()
	rig.Eventually(t, "the projections have no lag", func() bool {
		return rig.Query[bool](r, "SELECT min(position) = (SELECT max(position) FROM orderlog.events) FROM orderlog.projections")
	})
}

func readLog(t *testing.T, r *rig.Rig) []row {
	t.Helper()
	rows, _ := r.Connect().Query(t.Context(), `
		SELECT position, id::text, order_id, version, type,
			CASE WHEN metadata->>'actor' = 'key:admin' THEN (extract(epoch FROM occurred_at - $1) * 1e6)::bigint ELSE 0 END,
			type IN ('RefundRequested', 'RefundWithdrawn', 'LinesAdded') OR type = 'DeliveryCompleted' -- of a download
				AND lag(type) OVER log = 'ShippingStarted' AND lag(occurred_at) OVER log = occurred_at
		FROM orderlog.events WINDOW log AS (ORDER BY position) ORDER BY position`, epoch)
	log, err := pgx.CollectRows(rows, pgx.RowToStructByPos[row])
	rig.Check(t, err)
	return log
}

// replay runs the commands through the model in the order that the log has them.
func (a *audit) replay() {
	commands := make(map[int]command)
	for _, c := range a.calls {
		commands[c.Number] = c.command
	}
	a.orders = make(map[string][]versioned)
	for _, event := range a.log {
		if event.Command == 0 || event.Secondary {
			continue
		}
		c, before := commands[event.Command], a.latest(event.OrderID)
		after, told := before.run(c)
		if c.OrderID != event.OrderID || told.Refusal != "" || before.unmovedBy(c) {
			a.report("log: %+v should not be there: %+v, %s", event, c, told.Refusal)
		}
		a.orders[event.OrderID] = append(a.orders[event.OrderID], versioned{after, event.Version, concernsShipping(before, after)})
	}
}

func (a *audit) latest(orderID string) model {
	if states := a.orders[orderID]; len(states) > 0 {
		return states[len(states)-1].model
	}
	return model{}
}

// at returns an order's model as a version of it stood.
func (a *audit) at(orderID string, version int) (then model) {
	for _, state := range a.orders[orderID] {
		if state.version <= version {
			then = state.model
		}
	}
	return then
}

func (a *audit) summarize() {
	stored := make(map[verb]int)
	var refused, lostTries, replayed int
	for _, c := range a.calls {
		if len(a.byCommand[c.Number]) > 0 {
			stored[c.Verb]++
		}
		lostTries += c.lostTries
		if c.Refusal != "" {
			refused++
		} else if c.replayed {
			replayed++
		}
	}
	shop := a.fleet.Shop
	a.t.Logf("%d calls (%d refused, %d replayed) after %d lost tries; %d events of %d orders; %d calls to the shop, which made %d refunds",
		len(a.calls), refused, replayed, lostTries, len(a.log), len(a.orders), len(shop.Calls("")), len(shop.Refunds("")))
	a.t.Logf("commands in the log: %v", stored)
	var pairs, moves int
	for _, calls := range a.byOrder {
		for i := 1; i < len(calls); i++ {
			if pairs++; calls[i].node != calls[i-1].node {
				moves++
			}
		}
	}
	a.t.Logf("%d of %d answers came from another node than the order's answer before", moves, pairs)
	if missing := neverStored(stored); len(missing) > 0 && a.needsEveryVerb {
		a.report("mix: these commands never succeeded: %q", missing)
	} else if len(missing) > 0 {
		a.t.Logf("commands that never succeeded in this short run: %q", missing)
	}
}
