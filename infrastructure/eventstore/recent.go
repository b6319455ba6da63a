package eventstore

import (
	"math"
	"slices"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
)

const (
	maxRecentBytes = 4 << 20
	// recordBytes is about what a record takes beside its JSON.
	recordBytes = 400
)

// recent holds the histories that this process has last read or written, so that they
// are not decoded again. Any of them may be out of date, or of a log that has since been
// restored: none is used until the database has confirmed its last event.
//
// One that holds an erasure was read after it, and so holds nothing that was erased.
// The histories are shared, and must not be changed.
type recent struct {
	mu      sync.Mutex
	byOrder *simplelru.LRU[string, eventlog.History]
	bytes   int
}

func newRecent() *recent {
	r := new(recent)
	// It refuses only a size below 1.
	r.byOrder, _ = simplelru.NewLRU(math.MaxInt, func(_ string, history eventlog.History) { r.bytes -= weight(history) })
	return r
}

func weight(history eventlog.History) int { return history.Size() + len(history)*recordBytes }

func (r *recent) get(orderID string) eventlog.History {
	r.mu.Lock()
	defer r.mu.Unlock()
	history, _ := r.byOrder.Get(orderID)
	return history
}

func (r *recent) forget(orderID string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.byOrder.Remove(orderID)
}

// read takes a history from the database, unless an append has overtaken it.
func (r *recent) read(history eventlog.History) {
	if len(history) == 0 {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if held, _ := r.byOrder.Peek(history[0].OrderID); len(held) < len(history) {
		r.put(history)
	}
}

// appended takes the records of an append that has committed.
func (r *recent) appended(a eventlog.Append) {
	if len(a.Records) == 0 {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if held, _ := r.byOrder.Peek(a.OrderID); len(held) == a.Version && !erases(a.Records) {
		r.put(slices.Concat(held, a.Records))
	} else {
		r.byOrder.Remove(a.OrderID)
	}
}

func (r *recent) put(history eventlog.History) {
	orderID, bytes := history[0].OrderID, weight(history)
	if r.byOrder.Remove(orderID); bytes > maxRecentBytes {
		return
	}
	r.byOrder.Add(orderID, history)
	for r.bytes += bytes; r.bytes > maxRecentBytes; {
		r.byOrder.RemoveOldest()
	}
}

func erases(records []eventlog.Record) bool {
	return slices.ContainsFunc(records, func(r eventlog.Record) bool {
		_, erased := r.Event.(order.PersonalDataErased)
		return erased
	})
}
