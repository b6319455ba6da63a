package console

import (
	"strconv"
)

// A part is as much of a long list as one page shows.
type part[T any] struct {
	Items []T
	// First and Last count from 1.
	First, Last, Total int
	// Start, Previous, Next and End are addresses, empty where they lead nowhere.
	Start, Previous, Next, End string
}

// partOf cuts a list by the parameter name, which numbers the first item to show
// and defaults to first. The list's place on the page has that name as its id.
func partOf[T any](v *visit, name string, all []T, size, first int) part[T] {
	if asked, err := strconv.Atoi(v.r.URL.Query().Get(name)); err == nil {
		first = asked
	}
	first = max(1, min(first, len(all)))
	p := part[T]{First: first, Last: min(first+size-1, len(all)), Total: len(all)}
	p.Items = all[first-1 : p.Last]

	from := func(first int) string { return v.link(name, strconv.Itoa(max(first, 1))) + "#" + name }
	if p.First > 1 {
		p.Start, p.Previous = from(1), from(p.First-size)
	}
	if p.Last < p.Total {
		p.Next, p.End = from(p.Last+1), from(p.Total-size+1)
	}
	return p
}
