package postgres

import (
	"context"
	"errors"
	"log/slog"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
	"golang.org/x/sync/errgroup"

	"github.com/orderlog/orderlog/infrastructure/internal/expect"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
	"github.com/orderlog/orderlog/migrations"
)

// slowTables makes one of Orderlog's migrations, and one of River's, take 1.2 seconds.
const slowTables = `
	CREATE FUNCTION dawdle() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN
		PERFORM pg_sleep(1.2) FROM pg_event_trigger_ddl_commands()
		WHERE command_tag = 'CREATE TABLE' AND object_identity IN ('orderlog.events', 'orderlog_jobs.river_job');
	END $$;
	CREATE EVENT TRIGGER dawdle ON ddl_command_end EXECUTE FUNCTION dawdle()`

func TestMigrationsOutlastTheServersTimeLimits(t *testing.T) {
	t.Parallel()
	for name, pooled := range map[string]bool{"direct": false, "behind PgBouncer": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := pgtest.NewDatabase(t)
			expect.SQL(t, url, slowTables)
			pgtest.SetTimeouts(t, url, time.Second)
			if pooled {
				url = pgtest.NewPgBouncer(t, url, 5)
			}
			var nodes errgroup.Group // One migrates, and the other waits for it.
			for _, db := range []*DB{open(t, url), open(t, url)} {
				nodes.Go(func() error {
					_, err := db.Migrate(t.Context())
					return err
				})
			}
			expect.NoError(t, nodes.Wait())
			expect.Answer(t, url, "SELECT orderlog.head() + count(*) FROM orderlog_jobs.river_job", "0")
		})
	}
}

func TestOnlyMigrateChangesAnOlderSchema(t *testing.T) {
	t.Parallel()
	db, url := migrated(t)
	refused := func(cause string) {
		t.Helper()
		const state = `SELECT (SELECT count(*) FROM orderlog.migrations) || ' ' || (SELECT max(version) FROM orderlog_jobs.river_migration)`
		before := expect.SQL(t, url, state)
		for _, look := range []func(context.Context) (int64, error){db.Check, db.Prepare} {
			_, err := look(t.Context())
			expect.Error(t, err, cause)
			expect.Answer(t, url, state, before)
		}
	}
	jobs, err := rivermigrate.New(riverpgxv5.New(db.Workers), &rivermigrate.Config{Schema: JobSchema, Logger: slog.New(slog.DiscardHandler)})
	expect.NoError(t, err)
	_, err = jobs.Migrate(t.Context(), rivermigrate.DirectionDown, &rivermigrate.MigrateOpts{MaxSteps: 1})
	expect.NoError(t, err)
	refused("its job queue's schema is older than this orderlog needs: run orderlog migrate")

	_, err = db.Migrate(t.Context())
	expect.NoError(t, err)
	_, err = db.Check(t.Context())
	expect.NoError(t, err)

	expect.SQL(t, url, "DELETE FROM orderlog.migrations WHERE version_id > 8")
	refused("its schema is at version 8")
}

func TestTheUpgradeFromTheFirstReleaseGivesWayToItsNodes(t *testing.T) {
	t.Parallel()
	url := pgtest.NewDatabase(t)
	db := open(t, url)
	expect.SQL(t, url, "CREATE SCHEMA orderlog")
	first, err := goose.NewProvider(goose.DialectPostgres, stdlib.OpenDBFromPool(db.Workers), migrations.Files, goose.WithTableName("orderlog.migrations"))
	expect.NoError(t, err)
	_, err = first.UpTo(t.Context(), 8)
	expect.NoError(t, errors.Join(err, first.Close()))
	expect.SQL(t, url, "CREATE TABLE orderlog_read.orders (); CREATE TABLE orderlog_read.refunds (); CREATE TABLE orderlog_read.sales ()")

	const readAll = `SET LOCAL lock_timeout = '10s'; SELECT FROM orderlog.api_keys, orderlog.forwarders, orderlog.notices,
		orderlog_read.sales, orderlog_read.refunds, orderlog_read.orders`
	begin(t, db, "LOCK orderlog.events, orderlog.idempotency_keys, orderlog.deliveries IN ROW EXCLUSIVE MODE") // It outlasts the upgrade.
	backup := begin(t, db, "TABLE orderlog.api_keys")
	var upgrade errgroup.Group
	upgrade.Go(func() error {
		_, err := db.Migrate(t.Context())
		return err
	})
	await(t, url, "SELECT count(*) > 0 FROM pg_locks WHERE NOT granted AND relation = 'orderlog.api_keys'::regclass")
	expect.SQL(t, url, readAll)
	_, err = backup.Exec(t.Context(), readAll) // The opposite of the upgrade's order.
	expect.NoError(t, err)
	expect.Answer(t, url, "SELECT max(version_id) FROM orderlog.migrations", "8")

	_, err = backup.Exec(t.Context(), "COMMIT")
	expect.NoError(t, errors.Join(err, upgrade.Wait()))
	expect.Answer(t, url, "SELECT count(ready_to_ship) FROM orderlog_read.orders", "0")
}
