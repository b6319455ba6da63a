package postgres

import (
	"context"
	"log/slog"
	"time"

	"github.com/orderlog/orderlog/infrastructure/internal/pace"
)

const watchdogInterval = 2 * time.Second

// endSilentBlockers ends our own connections that hold up another, or hold a
// checkpoint (for which nobody queues), while PostgreSQL has been waiting ten
// seconds for their client. No timeout setting covers all of these: a COPY or a
// pipeline that stops halfway is not "idle".
const endSilentBlockers = `
	WITH ours AS (
		SELECT pid, wait_event_type, state_change, xact_start FROM pg_stat_activity
		WHERE datname = current_database() AND usename = current_user
		  AND application_name = current_setting('application_name')
	), silent AS MATERIALIZED (
		SELECT pid FROM ours
		WHERE wait_event_type = 'Client' AND state_change < now() - interval '10 seconds'
		  AND xact_start IS NOT NULL AND pid IN (
			SELECT unnest(pg_blocking_pids(pid)) FROM ours WHERE wait_event_type = 'Lock'
			UNION ALL
			SELECT pid FROM pg_locks WHERE mode = 'RowShareLock' AND granted
			  AND relation IN ('orderlog.projections'::regclass, 'orderlog.reactions'::regclass))
	)
	SELECT pg_terminate_backend(pid) FROM silent`

// Watch frees the locks of a node that is frozen or cut off, so that the others
// take over its work. Its transaction is rolled back, which loses nothing.
// Watch returns when ctx ends.
func (db *DB) Watch(ctx context.Context, logger *slog.Logger) {
	for pace.Sleep(ctx, watchdogInterval) {
		attempt, cancel := context.WithTimeout(ctx, connectTimeout)
		// An error means that the database is away, which others report.
		if tag, err := db.Appends.Exec(attempt, endSilentBlockers); err == nil && tag.RowsAffected() > 0 {
			logger.Warn("ended the connections of a silent node that held locks", "connections", tag.RowsAffected())
		}
		cancel()
	}
}
