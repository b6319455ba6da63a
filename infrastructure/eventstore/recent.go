package eventstore

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/google/uuid"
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
// restored: none is used until the database has confirmed it.
//
// One that holds an erasure was read after it, and so holds nothing that was erased.
// The histories are shared, and must not be changed.
type recent struct {
	mu      sync.Mutex
	byOrder *simplelru.LRU[string, memory]
	bytes   int
}

// A memory is a history whose records up to the version anchor were seen in one log, so
// that a log which holds that record holds those before it. Later ones were appended
// here. An append checks only the version, so after a failover they may follow other events.
type memory struct {
	history eventlog.History
	anchor  int
}

// A stamp tells one commit of an event from any other. An append that is sent
// again after a failover keeps its ids, but gets a new time and new positions.
type stamp struct {
	id         uuid.UUID
	recordedAt int64
}

func stampOf(r *eventlog.Record) stamp { return stamp{r.ID, r.RecordedAt.UnixMicro()} }

// unconfirmed returns the records that the log must hold, for the history to be a start of the log's.
func (m memory) unconfirmed() eventlog.History { return m.history[max(m.anchor-1, 0):] }

func newRecent() *recent {
	r := new(recent)
	// It refuses only a size below 1.
	r.byOrder, _ = simplelru.NewLRU(math.MaxInt, func(_ string, m memory) { r.bytes -= weight(m.history) })
	return r
}

func weight(history eventlog.History) int { return history.Size() + len(history)*recordBytes }

func (r *recent) get(orderID string) memory {
	r.mu.Lock()
	defer r.mu.Unlock()
	held, _ := r.byOrder.Get(orderID)
	return held
}

func (r *recent) forget(orderID string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.byOrder.Remove(orderID)
}

// read takes a history from the database, unless it lacks a version or an append has overtaken it.
func (r *recent) read(history eventlog.History) {
	if len(history) == 0 || history[len(history)-1].Version != len(history) {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if held, _ := r.byOrder.Peek(history[0].OrderID); held.anchor < len(history) && len(held.history) <= len(history) {
		r.put(memory{history, len(history)})
	}
}

// appended takes the records of an append that has committed.
func (r *recent) appended(a eventlog.Append) {
	if len(a.Records) == 0 {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if held, _ := r.byOrder.Peek(a.OrderID); len(held.history) == a.Version && !erases(a.Records) {
		r.put(memory{slices.Concat(held.history, a.Records), cmp.Or(held.anchor, len(a.Records))})
	} else {
		r.byOrder.Remove(a.OrderID)
	}
}

func (r *recent) put(m memory) {
	orderID, bytes := m.history[0].OrderID, weight(m.history)
	if r.byOrder.Remove(orderID); bytes > maxRecentBytes {
		return
	}
	r.byOrder.Add(orderID, m)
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
