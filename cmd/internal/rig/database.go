package rig

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// Connect opens a connection of the test's own to the rig's database.
func (r *Rig) Connect() *pgx.Conn {
	r.t.Helper()
	conn, err := pgx.Connect(context.Background(), r.DatabaseURL)
	Check(r.t, err)
	r.t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

// SQL runs statements on the rig's database.
func (r *Rig) SQL(sql string, args ...any) {
	r.t.Helper()
	conn := r.Connect()
	_, err := conn.Exec(context.Background(), sql, args...)
	Check(r.t, err)
	Check(r.t, conn.Close(context.Background()))
}

// Query returns the one value that a query on the rig's database gives.
func Query[T any](r *Rig, sql string, args ...any) (value T) {
	r.t.Helper()
	conn := r.Connect()
	Check(r.t, conn.QueryRow(context.Background(), sql, args...).Scan(&value))
	Check(r.t, conn.Close(context.Background()))
	return value
}
