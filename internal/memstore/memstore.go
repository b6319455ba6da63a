// Package memstore is an event store in memory, for the tests that must arrange an
// interleaving exactly. It is never wired into the binary.
package memstore

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
)

// A Store implements [eventlog.Store] and [eventlog.Log]. The zero value is empty.
type Store struct {
	mu      sync.Mutex
	log     []eventlog.Record
	byOrder map[string][]int
	keys    map[[16]byte]usedKey
}

type usedKey struct {
	eventlog.IdempotencyKey
	orderID string
	version int
}

// Load implements [eventlog.Store].
func (s *Store) Load(ctx context.Context, orderID string) (history eventlog.History, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, i := range s.byOrder[orderID] {
		history = append(history, s.log[i])
	}
	return history, ctx.Err()
}

// Append implements [eventlog.Store].
func (s *Store) Append(ctx context.Context, a eventlog.Append) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, record := range a.Records {
		sameType := func(listed order.Event) bool { return reflect.TypeOf(listed) == reflect.TypeOf(record.Event) }
		if !slices.ContainsFunc(order.EmptyEvents(), sameType) {
			return fmt.Errorf("%T could not be read back", record.Event)
		}
	}
	if ctx.Err() != nil {
		return eventlog.ErrUnavailable
	}
	if _, used := s.keys[a.Key.ID]; used || len(s.byOrder[a.OrderID]) != a.Version {
		return eventlog.ErrConflict
	}
	if s.byOrder == nil {
		s.byOrder, s.keys = make(map[string][]int), make(map[[16]byte]usedKey)
	}
	if !a.Key.IsZero() {
		s.keys[a.Key.ID] = usedKey{IdempotencyKey: a.Key, orderID: a.OrderID, version: a.Version + len(a.Records)}
	}
	for i := range a.Records {
		record := &a.Records[i]
		record.Position, record.RecordedAt, record.Size = int64(len(s.log)+1), time.Now().UTC(), 1
		s.byOrder[a.OrderID], s.log = append(s.byOrder[a.OrderID], len(s.log)), append(s.log, *record)
		if _, erased := record.Event.(order.PersonalDataErased); erased {
			for _, earlier := range s.byOrder[a.OrderID] {
				s.log[earlier].Event, _ = order.Split(s.log[earlier].Event)
			}
		}
	}
	return nil
}

// Recall implements [eventlog.Store].
func (s *Store) Recall(ctx context.Context, key eventlog.IdempotencyKey) (eventlog.Receipt, bool, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	first, used := s.keys[key.ID]
	return eventlog.Receipt{OrderID: first.orderID, Version: first.version, SameRequest: first.IdempotencyKey == key}, used, ctx.Err()
}

// Head implements [eventlog.Log].
func (s *Store) Head(ctx context.Context) (int64, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return int64(len(s.log)), ctx.Err()
}

// Read implements [eventlog.Log].
func (s *Store) Read(ctx context.Context, after int64, limit int) ([]eventlog.Record, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	rest := s.log[min(int(after), len(s.log)):]
	return slices.Clone(rest[:min(limit, len(rest))]), ctx.Err()
}
