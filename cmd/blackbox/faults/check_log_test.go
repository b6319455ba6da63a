package faults_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/anishathalye/porcupine"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func (a *audit) checkPositions() {
	versions := make(map[string]int)
	for i, event := range a.log {
		if versions[event.OrderID]++; event.Position != int64(i+1) || event.Version != versions[event.OrderID] {
			a.report("log: a gap before %+v", event)
			return
		}
	}
}

// checkCommands finds every acknowledged command in the log once, where its
// answer said that it was.
func (a *audit) checkCommands() {
	for _, c := range a.calls {
		// No fault here excuses a 500. It is also the only sign of appends that
		// race, since the primary key keeps the log itself whole.
		if c.failures > 0 {
			a.report("log: %+v was answered with a 500", c.command)
		}
		events := a.byCommand[c.Number]
		decisions := len(slices.DeleteFunc(slices.Clone(events), func(r row) bool { return r.Secondary }))
		switch {
		case c.Verb == read:
		case a.changedNothing(c):
			// Such answers are not remembered, so a try that was given up may still go through.
			if decisions > min(1, c.lostTries) {
				a.report("log: %+v changed nothing (%s), and is there %d times", c.command, c.Refusal, decisions)
			}
		case decisions != 1:
			a.report("log: %+v was acknowledged, and is there %d times", c.command, decisions)
		case events[len(events)-1].Position != c.position || events[len(events)-1].Version != c.version:
			a.report("log: %+v was acknowledged as version %d at position %d, and is %+v", c.command, c.version, c.position, events)
		}
	}
}

// changedNothing reports whether a call was refused, or rightly answered with the order as it already was.
func (a *audit) changedNothing(c call) bool {
	events := a.byCommand[c.Number]
	if c.Refusal != "" || len(events) > 0 && events[0].Version <= c.version {
		return c.Refusal != ""
	}
	then := a.at(c.OrderID, c.version)
	return then.unmovedBy(c.command) && then.picture == c.Order
}

// A clearedReplay is a first answer that was given again after an erasure, and so without the person.
type clearedReplay outcome

var specification = porcupine.Model{
	Init:  func() any { return model{} },
	Equal: reflect.DeepEqual,
	Step: func(state, input, output any) (bool, any) {
		after, want := state.(model).run(input.(command))
		switch got := output.(type) {
		case outcome:
			return got == want, after
		case clearedReplay:
			want.Order.person = person{}
			return outcome(got) == want, after
		}
		return want.Refusal == "", after
	},
}

// checkLinearizable looks only at what the clients saw, and when: some order of
// each order's calls that respects time must give those answers.
func (a *audit) checkLinearizable() {
	histories := make(map[string][]porcupine.Operation)
	for _, c := range a.calls {
		var output any = c.outcome
		erasesBefore := func(other call) bool {
			return other.Verb == erase && other.sent < c.answered && len(a.byCommand[other.Number]) > 0
		}
		if c.replayed && c.Order.person == (person{}) && slices.ContainsFunc(a.byOrder[c.OrderID], erasesBefore) {
			output = clearedReplay(c.outcome)
		}
		history := append(histories[c.OrderID], porcupine.Operation{Input: c.command, Call: int64(c.sent), Output: output, Return: int64(c.answered)})
		if a.changedNothing(c) && len(a.byCommand[c.Number]) > 0 { // The try that was given up, whose answer nobody heard.
			history = append(history, porcupine.Operation{Input: c.command, Call: int64(c.sent), Return: math.MaxInt64})
		}
		histories[c.OrderID] = history
	}
	for orderID, history := range histories {
		if !porcupine.CheckOperations(specification, history) {
			a.report("linearizability: no order of the calls on %s explains their answers:\n%s", orderID,
				strings.Join(rig.Map(history, func(op porcupine.Operation) string {
					return fmt.Sprintf("\t%d to %d ms: %+v: %+v", op.Call/1e6, op.Return/1e6, op.Input, op.Output)
				}), "\n"))
		}
	}
}

// checkReads goes by versions, so it also notices a lack of events that change no picture.
func (a *audit) checkReads() {
	for _, c := range a.calls {
		calls := a.byOrder[c.OrderID]
		newer := slices.IndexFunc(calls, func(earlier call) bool { return earlier.answered < c.sent && earlier.version > c.version })
		if c.Verb == read && newer >= 0 {
			a.report("reads: node %d showed version %d of %s, after node %d had answered with version %d",
				c.node, c.version, c.OrderID, calls[newer].node, calls[newer].version)
		}
	}
}

func (a *audit) checkFeed() {
	seen, broken := a.feed.upTo(a.t, int64(len(a.log)))
	if broken != nil {
		a.report("feed: %v", broken)
	}
	if !slices.EqualFunc(seen, a.log, func(e rig.Event, r row) bool { return e.Position == r.Position && e.ID == r.ID }) {
		a.report("feed: its reader saw %d events, which are not the log's %d in order", len(seen), len(a.log))
	}
}
