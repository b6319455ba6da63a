package main

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// report prints a row of a Markdown table.
func report(work, figure, baseline, ratio string) {
	fmt.Printf("| %s | %s | %s | %s |\n", work, figure, baseline, ratio)
}

// A comparison is a figure and its baselines, measured one after the other.
type comparison struct {
	figure    float64
	baselines [2]float64
}

// compare repeats a comparison, and reports it as summarize does.
func (b *bench) compare(work, format string, baselines []string, round func() (comparison, error)) (figure float64, err error) {
	rounds := make([]comparison, b.Rounds)
	for i := range rounds {
		if rounds[i], err = round(); err != nil {
			return 0, err
		}
	}
	return summarize(work, format, baselines, rounds), nil
}

// inTurn returns a round that measures a figure and its baseline. Each goes first
// in every other round, so that a drift of the machine favours neither.
func inTurn(figure, baseline func() (float64, error)) func() (comparison, error) {
	first := 0
	return func() (comparison, error) {
		var values [2]float64
		first = 1 - first
		for _, i := range []int{first, 1 - first} {
			var err error
			if values[i], err = []func() (float64, error){figure, baseline}[i](); err != nil {
				return comparison{}, err
			}
		}
		return comparison{values[0], [2]float64{values[1]}}, nil
	}
}

// summarize reports, for each baseline, the round with the middle ratio and the
// range of them all. It returns the last figure reported.
func summarize(work, format string, baselines []string, rounds []comparison) (figure float64) {
	for i, name := range baselines {
		ratio := func(c comparison) float64 { return c.figure / c.baselines[i] }
		slices.SortFunc(rounds, func(x, y comparison) int { return cmp.Compare(ratio(x), ratio(y)) })
		middle := rounds[len(rounds)/2]
		report(work, fmt.Sprintf(format, middle.figure), fmt.Sprintf(format+", %s", middle.baselines[i], name),
			fmt.Sprintf("%.2f× (%.2f to %.2f)", ratio(middle), ratio(rounds[0]), ratio(rounds[len(rounds)-1])))
		figure = middle.figure
	}
	return figure
}

// latencies are the times that single operations took.
type latencies []time.Duration

// percentile returns milliseconds.
func (l latencies) percentile(p float64) float64 {
	slices.Sort(l)
	return l[int(float64(len(l)-1)*p/100)].Seconds() * 1000
}

func (l latencies) String() string {
	return fmt.Sprintf("median %.1f ms, p99 %.1f ms", l.percentile(50), l.percentile(99))
}
