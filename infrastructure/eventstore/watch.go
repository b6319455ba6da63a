package eventstore

import (
	"context"
	"log/slog"
	"strconv"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/infrastructure/internal/pace"
)

const (
	channel = "orderlog_appended"
	// announcePace limits NOTIFY, which takes a cluster-wide lock as it commits.
	announcePace = 25 * time.Millisecond

	pollInterval       = time.Second
	pooledPollInterval = 100 * time.Millisecond
	wakeUpTimeout      = 5 * time.Second
)

// announce tells other nodes of the new head, outside the append's transaction.
// A lost announcement costs only time, because they poll as well.
func (s *Store) announce(ctx context.Context) {
	for !s.db.Pooled {
		select {
		case <-s.appended:
		case <-ctx.Done():
			return
		}
		call, cancel := context.WithTimeout(ctx, wakeUpTimeout)
		_, _ = s.db.Appends.Exec(call, "SELECT pg_notify($1, $2)", channel, strconv.FormatInt(s.tail.Head(), 10))
		cancel()
		pace.Sleep(ctx, announcePace)
	}
}

// Watch keeps the tail aware of other processes' appends, until ctx ends.
func (s *Store) Watch(ctx context.Context, logger *slog.Logger) {
	var listening sync.WaitGroup
	defer listening.Wait()
	interval := pooledPollInterval
	if !s.db.Pooled {
		interval = pollInterval
		listening.Go(func() { s.keepListening(ctx, logger) })
	}

	for reachable := true; ctx.Err() == nil; pace.Sleep(ctx, interval) {
		call, cancel := context.WithTimeout(ctx, wakeUpTimeout)
		_, err := s.tail.Refresh(call)
		cancel()
		switch {
		case err != nil && reachable && ctx.Err() == nil:
			logger.Error("lost the database; will keep trying", "error", err)
		case err == nil && !reachable:
			logger.Info("the database is back")
		}
		reachable = err == nil
	}
}

func (s *Store) keepListening(ctx context.Context, logger *slog.Logger) {
	for ; ctx.Err() == nil; pace.Sleep(ctx, pollInterval) {
		conn, err := pgx.ConnectConfig(ctx, s.db.Queries.Config().ConnConfig)
		if err != nil {
			continue // The poll reports a database that is away.
		}
		if err := s.listen(ctx, conn); ctx.Err() == nil {
			logger.Warn("the LISTEN connection broke; polling until it is back", "error", err)
		}
		_ = conn.Close(ctx)
	}
}

func (s *Store) listen(ctx context.Context, conn *pgx.Conn) error {
	if _, err := conn.Exec(ctx, "LISTEN "+channel); err != nil {
		return err
	}
	for {
		notification, err := conn.WaitForNotification(ctx)
		if err != nil {
			return err
		}
		if head, err := strconv.ParseInt(notification.Payload, 10, 64); err == nil {
			s.tail.Advance(head)
		}
	}
}
