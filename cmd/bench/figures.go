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

// A comparison is a figure and its baseline, measured one after the other.
type comparison struct {
	figure, baseline float64
}

func (c comparison) ratio() float64 { return c.figure / c.baseline }

// compare repeats a comparison, and reports the round with the middle ratio
// together with the range of them all. It returns that round.
func (b *bench) compare(work, format, baselineName string, round func() (comparison, error)) (comparison, error) {
	rounds := make([]comparison, b.Rounds)
	for i := range rounds {
		var err error
		if rounds[i], err = round(); err != nil {
			return comparison{}, err
		}
	}
	slices.SortFunc(rounds, func(x, y comparison) int { return cmp.Compare(x.ratio(), y.ratio()) })
	middle := rounds[len(rounds)/2]
	report(work, fmt.Sprintf(format, middle.figure), fmt.Sprintf(format+", %s", middle.baseline, baselineName),
		fmt.Sprintf("%.2f× (%.2f to %.2f)", middle.ratio(), rounds[0].ratio(), rounds[len(rounds)-1].ratio()))
	return middle, nil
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
