package unhurried

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
)

func TestAStepIsPutOffOnlyWhileUnimportantEventsKeepComing(t *testing.T) {
	one := []string{"dull"}
	for name, c := range map[string]struct {
		failure error
		// rounds holds the events that come before each further call.
		rounds [][]string
		pause  time.Duration
		want   []bool
	}{
		"until the log is quiet": {rounds: [][]string{one, one, nil}, want: []bool{false, false, true}},
		"until one is urgent":    {rounds: [][]string{one, {"urgent", "dull"}, one}, want: []bool{false, true, false}},
		"until time is up":       {rounds: [][]string{one, one, one}, pause: maxDelay / 2, want: []bool{false, true, false}},
		"until there are many":   {rounds: [][]string{slices.Repeat(one, maxEvents), one}, want: []bool{false, true}},
		"not after a failure":    {rounds: [][]string{one}, failure: errors.New("broken"), want: []bool{true}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				tail, ran, checkpoint := eventlog.NewTail(nil), false, int64(0)
				step := Steps(tail, func(r eventlog.Record) bool { return r.OrderID == "urgent" }, func(context.Context) (int64, error) {
					ran, checkpoint = true, tail.Head()
					return checkpoint, c.failure
				})
				var got []bool
				for _, round := range append([][]string{one}, c.rounds...) {
					for _, id := range round {
						tail.Appended([]eventlog.Record{{Position: tail.Head() + 1, OrderID: id}})
					}
					ran = false
					if position, err := step(t.Context()); position != checkpoint || !errors.Is(err, c.failure) {
						t.Fatalf("the step gave %d and %v, with its checkpoint at %d", position, err, checkpoint)
					}
					got = append(got, ran)
					time.Sleep(c.pause)
				}
				if want := append([]bool{true}, c.want...); !slices.Equal(got, want) {
					t.Errorf("the step ran %v, want %v", got, want)
				}
			})
		})
	}
}
