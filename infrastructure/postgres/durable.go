package postgres

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const brokenWait = "broken wait"

// errNotReplicated has the code of an unknown outcome, which is [Transient].
var errNotReplicated = &pgconn.PgError{
	Severity: "ERROR", Code: "08007", Message: "the commit's wait for the synchronous standby was cancelled",
}

// SendDurably sends a batch that commits, on the connections that append. When a
// commit's wait for the standby is cancelled, PostgreSQL reports success with a
// warning. Here that is an error, since a failover could still lose the commit.
func (db *DB) SendDurably(ctx context.Context, batch *pgx.Batch) error {
	conn, err := db.Appends.Acquire(ctx)
	if err != nil {
		return err
	}
	defer conn.Release()

	notes := conn.Conn().PgConn().CustomData()
	delete(notes, brokenWait)
	if err := conn.SendBatch(ctx, batch).Close(); err != nil {
		return err
	}
	if notes[brokenWait] != nil {
		return errNotReplicated
	}
	return nil
}

// noteBrokenWait goes by the routine, since the warning has no code of its own
// and its words depend on the server's language.
func noteBrokenWait(conn *pgconn.PgConn, notice *pgconn.Notice) {
	if notice.Routine == "SyncRepWaitForLSN" && notice.SeverityUnlocalized == "WARNING" {
		conn.CustomData()[brokenWait] = true
	}
}
