package expect

import (
	"context"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
)

// TrySQL runs statements on a connection of their own, and returns the last
// value that they gave, if any.
func TrySQL(ctx context.Context, url, sql string) (answer string, err error) {
	conn, err := pgconn.Connect(ctx, url)
	if err != nil {
		return "", err
	}
	defer func() { _ = conn.Close(ctx) }()
	results, err := conn.Exec(ctx, sql).ReadAll()
	for _, result := range results {
		for _, row := range result.Rows {
			answer = string(row[0])
		}
	}
	return answer, err
}

// SQL is like [TrySQL], and ends the test if a statement fails.
func SQL(t testing.TB, url, sql string) string {
	t.Helper()
	answer, err := TrySQL(t.Context(), url, sql)
	NoError(t, err)
	return answer
}

// Answer ends the test unless the last value that the statements give is want.
func Answer(t testing.TB, url, sql, want string) {
	t.Helper()
	if got, err := TrySQL(t.Context(), url, sql); err != nil || got != want {
		t.Fatalf("%s\ngave %q, %v; want %q", sql, got, err, want)
	}
}
