package eventstore

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application/eventlog"
)

// maxReadBytes bounds what one read of many orders' events decodes.
const maxReadBytes = 4 << 20

// Head implements [eventlog.Log].
func (s *Store) Head(ctx context.Context) (head int64, err error) {
	var started time.Time
	err = s.db.Queries.QueryRow(ctx, "SELECT orderlog.head(), pg_postmaster_start_time()").
		Scan(&head, &started)
	if err != nil {
		return 0, fmt.Errorf("read the head of the log: %w", err)
	}
	s.tail.ServedSince(started)
	return head, nil
}

// Read implements [eventlog.Log].
func (s *Store) Read(ctx context.Context, after int64, limit int) ([]eventlog.Record, error) {
	var records []eventlog.Record
	bytes := 0
	err := s.eachAfter(ctx, func(record eventlog.Record) bool {
		records, bytes = append(records, record), bytes+record.Size
		return bytes < maxReadBytes && record.Position == after+int64(len(records))
	}, after, limit)

	if last := len(records) - 1; last >= 0 && records[last].Position != after+int64(last)+1 {
		records, err = records[:last], fmt.Errorf("the log has a gap at position %d", after+int64(last)+1)
	}
	if len(records) > 0 {
		return records, nil // The next read meets the fault first, and reports it.
	}
	return nil, err
}

// eachAfter is like each, for the records after a position. Every try of a
// delivery reads one event, so such reads share a query.
func (s *Store) eachAfter(ctx context.Context, yield func(eventlog.Record) bool, after int64, limit int) error {
	if limit != 1 {
		return s.each(ctx, yield, "WHERE position > $1 ORDER BY position LIMIT $2", after, limit)
	}
	rows, err := s.singles.Do(ctx, after)
	if err != nil {
		return fmt.Errorf("read events: %w", err)
	}
	if len(rows) == 0 {
		return nil
	}
	record, err := s.codec.decodeRow(&rows[0])
	if err == nil {
		yield(record)
	}
	return err
}

func (s *Store) fetchSingles(ctx context.Context, afters []int64, found [][]row) error {
	return s.fetch(ctx, found, `SELECT n, e.* FROM unnest($1::bigint[]) WITH ORDINALITY AS wanted (after, n),
		LATERAL (`+selectEvents+`WHERE position > after ORDER BY position LIMIT 1) AS e`, afters)
}

// each passes the records that a query finds to yield, until that returns false.
func (s *Store) each(ctx context.Context, yield func(eventlog.Record) bool, query string, args ...any) error {
	rows, _ := s.db.Queries.Query(ctx, selectEvents+query, args...)
	return s.scanEach(rows, yield)
}

func (s *Store) scanEach(rows pgx.Rows, yield func(eventlog.Record) bool) error {
	defer rows.Close()
	var r row
	for targets := r.targets(); rows.Next(); {
		if err := rows.Scan(targets...); err != nil {
			return fmt.Errorf("read events: %w", err)
		}
		record, err := s.codec.decodeRow(&r)
		if err != nil {
			return err
		}
		if !yield(record) {
			return nil
		}
	}
	if err := rows.Err(); err != nil {
		return fmt.Errorf("read events: %w", err)
	}
	return nil
}
