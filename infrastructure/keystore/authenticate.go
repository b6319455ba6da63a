package keystore

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application"
	"github.com/orderlog/orderlog/domain/order"
)

// trustFor is how long a node goes on accepting a key without asking again.
const trustFor = time.Second

// cache holds only keys that were valid, so it is no larger than the table.
type cache struct {
	mu      sync.Mutex
	entries map[application.KeyHash]cacheEntry
}

type cacheEntry struct {
	caller application.Caller
	until  time.Time
}

// Authenticate returns the holder of a key, or [application.ErrUnauthenticated].
func (s *Store) Authenticate(ctx context.Context, hash application.KeyHash) (application.Caller, error) {
	if s.adminKey != nil && hash == *s.adminKey {
		return application.Caller{Actor: "key:admin", Role: application.RoleAdmin}, nil
	}
	asked := time.Now()
	if entry := s.cache.get(hash); asked.Before(entry.until) {
		return entry.caller, nil
	}

	var name string
	var role application.Role
	err := s.pool.QueryRow(ctx, "SELECT name, role FROM orderlog.api_keys WHERE hash = $1 AND revoked_at IS NULL", hash[:]).
		Scan(&name, &role)
	switch {
	case errors.Is(err, pgx.ErrNoRows):
		return application.Caller{}, application.ErrUnauthenticated
	case err != nil:
		return application.Caller{}, fmt.Errorf("look up a key: %w", err)
	}
	caller := application.Caller{Actor: order.Actor("key:" + name), Role: role}
	s.cache.put(hash, cacheEntry{caller: caller, until: asked.Add(trustFor)})
	return caller, nil
}

func (c *cache) get(hash application.KeyHash) cacheEntry {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.entries[hash]
}

func (c *cache) put(hash application.KeyHash, entry cacheEntry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries == nil {
		c.entries = make(map[application.KeyHash]cacheEntry)
	}
	c.entries[hash] = entry
}

func outwaitCaches(ctx context.Context) error {
	select {
	case <-time.After(trustFor):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
