package model

import (
	"context"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/internal/reports"
)

// RequireCurrent returns [reports.ErrOutdated] while the live table is that of an older
// release. Ask before reading the table: a rebuild changes both in one commit, so the
// table is then complete.
func (m Model) RequireCurrent(ctx context.Context, pool *pgxpool.Pool) error {
	var version int
	err := pool.QueryRow(ctx, "SELECT version FROM orderlog.projections WHERE name = $1", m.Name).Scan(&version)
	if err == nil && version < m.Version {
		return reports.ErrOutdated
	}
	return err
}
