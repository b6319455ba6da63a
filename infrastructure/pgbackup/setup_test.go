package pgbackup

import (
	"log/slog"
	"os"
	"path/filepath"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/infrastructure/internal/expect"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const (
	shop = `
		CREATE SCHEMA orderlog;
		CREATE TABLE orderlog.events AS SELECT n AS position, md5(n::text) || ' 주문' AS data FROM generate_series(1, 5000) n;
		GRANT SELECT ON orderlog.events TO PUBLIC;
		CREATE SCHEMA orderlog_jobs;
		CREATE TABLE orderlog_jobs.job AS SELECT 7 AS id;
		CREATE SCHEMA orderlogger;
		CREATE TABLE public.customers ()`
	contents = `SELECT md5(string_agg(position || data, '' ORDER BY position)) || (SELECT id FROM orderlog_jobs.job) FROM orderlog.events`
	schemas  = `SELECT coalesce(string_agg(nspname, ' ' ORDER BY nspname), '') FROM pg_namespace WHERE nspname LIKE 'orderlog%'`
)

func at(url string) Options {
	return Options{DatabaseURL: url, Logger: slog.New(slog.DiscardHandler)}
}

// ask runs statements, and returns the last value that they gave, if any.
func ask(t *testing.T, url, sql string) (answer string) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	expect.NoError(t, err)
	defer func() { _ = conn.Close(t.Context()) }()
	results, err := conn.PgConn().Exec(t.Context(), sql).ReadAll()
	expect.NoError(t, err)
	for _, row := range results[len(results)-1].Rows {
		answer = string(row[0])
	}
	return answer
}

func wantAnswer(t *testing.T, url, sql, want string) {
	t.Helper()
	if got := ask(t, url, sql); got != want {
		t.Fatalf("%s\ngave %q, want %q", sql, got, want)
	}
}

func newShop(t *testing.T) (url string) {
	t.Helper()
	url = pgtest.NewDatabase(t)
	ask(t, url, shop)
	return url
}

func backUp(t *testing.T, url string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "shop.dump")
	expect.NoError(t, Dump(t.Context(), at(url), path))
	return path
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	expect.NoError(t, err)
	return string(data)
}
