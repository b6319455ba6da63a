package pgbackup

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/orderlog/orderlog/infrastructure/internal/expect"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
	"github.com/orderlog/orderlog/infrastructure/privatepg"
)

func TestRestoreBringsBackOrderlogsSchemasAndNothingElse(t *testing.T) {
	t.Parallel()
	source, target := newShop(t), pgtest.NewDatabase(t)
	expect.SQL(t, target, "CREATE TABLE public.neighbour ()")

	expect.NoError(t, Restore(t.Context(), at(target+"&pool_max_conns=3"), backUp(t, source+"&pool_max_conns=3&search_path=x")))

	expect.Answer(t, target, contents, expect.SQL(t, source, contents))
	expect.Answer(t, target, schemas, "orderlog orderlog_jobs")
	expect.Answer(t, target, "SELECT string_agg(tablename, ' ') FROM pg_tables WHERE schemaname = 'public'", "neighbour")
}

func TestBackupMovesIntoAndOutOfThePrivateServerWithoutItsRoles(t *testing.T) {
	t.Parallel()
	source := newShop(t)
	expect.SQL(t, source, "DO $$ BEGIN CREATE ROLE only_at_source; EXCEPTION WHEN duplicate_object THEN END $$; ALTER TABLE orderlog.events OWNER TO only_at_source")
	private, err := privatepg.Open(t.Context(), privatepg.Options{Dir: filepath.Join(t.TempDir(), "my data+"), Logger: at("").Logger})
	expect.NoError(t, err)
	defer func() { expect.NoError(t, private.Close()) }()

	expect.NoError(t, Restore(t.Context(), at(private.URL()), backUp(t, source)))
	expect.Answer(t, private.URL(), "SELECT relowner::regrole || ' ' || (relacl IS NULL) FROM pg_class WHERE relname = 'events'", "orderlog true")

	target := pgtest.NewDatabase(t)
	expect.NoError(t, Restore(t.Context(), at(target), backUp(t, private.URL())))
	expect.Answer(t, target, contents, expect.SQL(t, source, contents))
}

func TestRestoreRefusesADatabaseWithAnyOfOrderlogsSchemas(t *testing.T) {
	t.Parallel()
	path := backUp(t, newShop(t))
	for _, schema := range []string{"orderlog", "orderlog_other"} {
		target := pgtest.NewDatabase(t)
		expect.SQL(t, target, "CREATE SCHEMA "+schema)
		expect.Error(t, Restore(t.Context(), at(target), path), "not empty: it already has Orderlog's schemas ("+schema+")")
		expect.Answer(t, target, schemas, schema)
	}
}

func TestBadFileRestoresNothing(t *testing.T) {
	t.Parallel()
	source, target := newShop(t), pgtest.NewDatabase(t)
	whole := read(t, backUp(t, source))
	foreign, err := exec.CommandContext(t.Context(), pgtest.Program(t, "pg_dump"), "--format=custom", "--schema=orderlogger", source).Output()
	expect.NoError(t, err)

	for _, file := range []struct{ data, cause string }{
		{whole[:len(whole)/2], "could not read from input file"},
		{"", "not a backup that PostgreSQL"},
		{"order_id,total\n", "not a backup that PostgreSQL"},
		{string(foreign), "not a backup of Orderlog"},
	} {
		path := filepath.Join(t.TempDir(), "bad.dump")
		expect.NoError(t, os.WriteFile(path, []byte(file.data), 0o600))
		expect.Error(t, Restore(t.Context(), at(target), path), file.cause)
		expect.Answer(t, target, schemas, "")
	}
	expect.Error(t, Restore(t.Context(), at(target), filepath.Join(t.TempDir(), "missing.dump")), "missing.dump")
}
