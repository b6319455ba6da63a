package warehouse

import "time"

// A Span runs from one time up to, but not including, another.
type Span struct{ From, To time.Time }

// Changes picks orders by when the log took their events, which no caller can backdate.
// Imported events do not count.
type Changes struct {
	// Changed picks the orders with any event in it, and Placed those whose first event is.
	Changed, Placed Span
	Skip, Limit     int
}

// Changed is a part of the orders that [Changes] picks.
type Changed struct {
	// OrderIDs are in the order of each one's first event that was picked. The log only
	// grows, so an order keeps its place, and others can only join at the end.
	OrderIDs []string
	// Total counts the orders of all parts.
	Total int
}
