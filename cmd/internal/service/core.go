package service

import (
	"context"
	"errors"
	"log/slog"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/cmd/internal/audit"
	"github.com/orderlog/orderlog/cmd/internal/restorestore"
	"github.com/orderlog/orderlog/cmd/internal/sweepstore"
	"github.com/orderlog/orderlog/cmd/internal/trackerstore"
	"github.com/orderlog/orderlog/infrastructure/eventstore"
	"github.com/orderlog/orderlog/infrastructure/jobqueue"
	"github.com/orderlog/orderlog/infrastructure/keystore"
	"github.com/orderlog/orderlog/infrastructure/noticestore"
	"github.com/orderlog/orderlog/infrastructure/postgres"
	"github.com/orderlog/orderlog/internal/recovery"
	"github.com/orderlog/orderlog/projections"
)

// A Core is what every command stands on. It runs no workers by itself.
type Core struct {
	DB            *postgres.DB
	SchemaVersion int64
	Store         *eventstore.Store
	Orders        *command.Orders
	Projections   *projections.Projections
	Queue         *jobqueue.Queue
	Keys          audit.Keys
	Audit         audit.Log
	Notices       *noticestore.Store
	Sweeps        *sweepstore.Store
	Logger        *slog.Logger

	closeDB func() error
}

// CoreOptions are what a server sets, and other commands leave out.
type CoreOptions struct {
	// Upgrade allows migrating a database that an older release made.
	Upgrade bool
	// Existing refuses to make a database, so that a mistyped setting is not taken for an empty shop.
	Existing bool
	// LogOnly stops at the Store. Opening the rest writes to the database, which may be read-only.
	LogOnly  bool
	AdminKey string
	Defaults command.Defaults
	Store    eventstore.Options
	Queue    jobqueue.Options
}

// OpenCore connects to the database, and creates the schema if it has none and may.
func OpenCore(ctx context.Context, storage Storage, logger *slog.Logger, options CoreOptions) (_ *Core, err error) {
	if options.Existing {
		if err := storage.RequireFolder(); err != nil {
			return nil, err
		}
	}
	c := &Core{Logger: logger}
	if c.DB, c.closeDB, err = storage.connect(ctx, logger); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, c.Close())
		}
	}()

	migrate := c.DB.Prepare
	if options.Existing {
		migrate = c.DB.Check
	} else if options.Upgrade {
		migrate = c.DB.Migrate
	}
	if c.SchemaVersion, err = migrate(ctx); errors.Is(err, postgres.ErrNoSchema) {
		return nil, storage.noDatabase()
	} else if err != nil {
		return nil, err
	}
	c.Store = eventstore.Open(c.DB, options.Store)
	if options.LogOnly {
		return c, nil
	}
	c.Orders = command.NewOrders(c.Store, options.Defaults)
	c.Audit = audit.Log{Pool: c.DB.Queries, Logger: logger}
	c.Keys = audit.Keys{Store: keystore.New(c.DB.Queries, options.AdminKey), Log: c.Audit}
	c.Notices, c.Sweeps = noticestore.New(c.DB.Queries), sweepstore.New(c.DB.Queries)
	if c.Projections, err = projections.Open(ctx, c.DB.Queries, c.DB.Workers, c.Store, logger); err != nil {
		return nil, err
	}
	options.Queue.Logger = logger
	if c.Queue, err = jobqueue.New(c.DB, c.Store, c.Store.Tail(), options.Queue); err != nil {
		return nil, err
	}
	_, err = c.Store.Tail().Refresh(ctx)
	return c, err
}

// Erasure returns the erasure of personal data, from every table that can hold any.
func (c *Core) Erasure() policy.Erasure {
	return policy.Erasure{
		Orders: c.Orders, Models: c.Projections,
		Scrubbers: []func(context.Context, []string) error{c.Queue.ForgetErrors, c.Store.ForgetFingerprints, trackerstore.Store{Pool: c.DB.Queries}.Forget},
	}
}

// Recovery returns what is known of the latest restore.
func (c *Core) Recovery() recovery.Recovery {
	restores := restorestore.Store{Pool: c.DB.Workers, Queue: c.Queue}
	return recovery.Recovery{Orders: c.Orders, Restores: audit.Restores{Restores: restores, Log: c.Audit}}
}

// Close stops what OpenCore started, the private PostgreSQL included if no
// other process is using it.
func (c *Core) Close() error {
	if c.Projections != nil {
		c.Projections.Close()
	}
	if c.Store != nil {
		c.Store.Close()
	}
	return c.closeDB()
}
