// Package eventstore keeps the log of events in PostgreSQL.
package eventstore

import (
	"context"
	"sync"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/infrastructure/internal/batch"
	"github.com/orderlog/orderlog/infrastructure/postgres"
)

// A Store is one process's access to the log.
type Store struct {
	db       *postgres.DB
	codec    codec
	tail     *eventlog.Tail
	recent   *recent
	loads    *batch.Batcher[stretch, []row]
	singles  *batch.Batcher[int64, []row]
	observe  func(appends int)
	queue    chan *pendingAppend
	appended chan struct{} // holds a token while other nodes have not been told
	closed   <-chan struct{}
	stop     context.CancelFunc
	running  sync.WaitGroup
}

// Options are a store's optional parts.
type Options struct {
	// ObserveBatch is told the size of each group commit.
	ObserveBatch func(appends int)
}

// Open starts a store on a migrated database. It must be closed.
func Open(db *postgres.DB, options Options) *Store {
	ctx, stop := context.WithCancel(context.Background())
	s := &Store{
		db: db, codec: newCodec(upcasters), observe: options.ObserveBatch,
		queue: make(chan *pendingAppend, maxQueued), appended: make(chan struct{}, 1),
		closed: ctx.Done(), stop: stop,
	}
	s.tail, s.recent = eventlog.NewTail(s), newRecent()
	s.loads, s.singles = batch.New(s.fetchStretches), batch.New(s.fetchSingles)
	s.running.Go(func() { s.commitBatches(ctx) })
	s.running.Go(func() { s.announce(ctx) })
	return s
}

// Close stops appending, and blocks until the store's goroutines have ended.
func (s *Store) Close() {
	s.stop()
	s.running.Wait()
}

// Tail returns the process's shared reader of the log. It hears of other
// processes' appends only while [Store.Watch] runs.
func (s *Store) Tail() *eventlog.Tail { return s.tail }
