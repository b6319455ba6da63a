// Package cli is the orderlog command. Each of its commands has a file.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"os/user"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	_ "time/tzdata" // Reports need time zones on machines that have none installed.

	"github.com/alecthomas/kong"

	"github.com/orderlog/orderlog/cmd/internal/service"
	"github.com/orderlog/orderlog/infrastructure/eventstore"
	"github.com/orderlog/orderlog/internal/staff"
)

type commandLine struct {
	Storage service.Storage `embed:"" group:"Storage:"`
	Logging logSettings     `embed:"" group:"Logging:"`

	Serve      serveCommand      `cmd:"" help:"Migrate, then run the API, the console and the workers."`
	Demo       demoCommand       `cmd:"" help:"Serve sample orders, with stand-in payment and shipping services."`
	Status     statusCommand     `cmd:"" help:"Show the log, the read models, the deliveries and the refunds owed."`
	History    historyCommand    `cmd:"" help:"Show an order's events."`
	Rebuild    rebuildCommand    `cmd:"" help:"Rebuild read models from the log, while the service runs."`
	Verify     verifyCommand     `cmd:"" help:"Check the log, and compare each read model with a replay."`
	Reconcile  reconcileCommand  `cmd:"" help:"Compare the orders with Stripe's and Toss Payments' own lists."`
	Import     importCommand     `cmd:"" help:"Import orders from CSV files."`
	Export     exportCommand     `cmd:"" help:"Export orders as CSV, events as JSON Lines, or the journal."`
	Erase      eraseCommand      `cmd:"" help:"Erase the personal data of a customer or an order, for good."`
	Keys       keysCommand       `cmd:"" help:"Create, list and revoke API keys."`
	Mail       mailCommand       `cmd:"" help:"Copy the mail templates, or send sample mails."`
	Forwarders forwardersCommand `cmd:"" help:"Show how far Kafka and RabbitMQ have got, or replay to them."`
	Migrate    migrateCommand    `cmd:"" help:"Bring the database's schema up to date."`
	Backup     backupCommand     `cmd:"" help:"Write the database to a file, while the service runs."`
	Restore    restoreCommand    `cmd:"" help:"Load a backup into an empty database."`
	Recovery   recoveryCommand   `cmd:"" help:"Show what a restore has paused, or end the pause."`
	Version    versionCommand    `cmd:"" help:"Show the version."`
}

// An invocation is what a command's Run method is given.
type invocation struct {
	// ctx ends with SIGINT or SIGTERM.
	ctx        context.Context
	storage    service.Storage
	logger     *slog.Logger
	extensions service.Extensions
	mayCreate  bool
}

// errReported ends a command with status 1, after it has said what is wrong.
var errReported = errors.New("reported")

// Main runs a command line, and returns its exit status.
func Main(args []string, extensions service.Extensions) int {
	forgetEmptySettings()
	defer runtime.KeepAlive(heapHeadroom())
	if len(args) == 0 {
		args = []string{"--help"}
	}
	var line commandLine
	parser := kong.Must(&line, kong.Name("orderlog"),
		kong.Description("An event-sourced order service on PostgreSQL. New here? Try: orderlog demo"),
		kong.Vars{"data_dir": service.DefaultDataDir()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, FlagsLast: true}))
	parsed, err := parser.Parse(args)
	if err != nil {
		fmt.Fprintf(os.Stderr, "orderlog: %v\nAdd --help to see what a command takes.\n", err)
		return 2
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.
	ctx = staff.WithOperator(ctx, staff.Operator{Name: userName(), Via: staff.ViaCommandLine})
	serving := parsed.Command() == "serve"
	in := &invocation{ctx: ctx, storage: line.Storage, logger: line.Logging.logger(serving), extensions: extensions}
	if err := parsed.Run(in); err != nil {
		if !errors.Is(err, errReported) {
			fmt.Fprintln(os.Stderr, "orderlog:", err)
		}
		return 1
	}
	return 0
}

// userName is who runs the command, as far as the system knows.
func userName() string {
	name := "user " + strconv.Itoa(os.Getuid())
	if current, err := user.Current(); err == nil {
		name = current.Username
	}
	return cmp.Or(os.Getenv("SUDO_USER"), name)
}

// forgetEmptySettings makes an empty variable mean the default, as it does when
// a container's template leaves it blank.
func forgetEmptySettings() {
	for _, entry := range os.Environ() {
		if name, value, _ := strings.Cut(entry, "="); value == "" && strings.HasPrefix(name, "ORDERLOG_") {
			_ = os.Unsetenv(name)
		}
	}
}

// creating is for a command that may be a new shop's first, and so makes the database if there is none.
func (in *invocation) creating() *invocation {
	first := *in
	first.mayCreate = true
	return &first
}

// withCore runs a command that needs the database, but no workers.
func (in *invocation) withCore(run func(*service.Core) error) error {
	return in.with(service.CoreOptions{Existing: !in.mayCreate}, run)
}

// withLog runs a command that only reads the log.
func (in *invocation) withLog(run func(*eventstore.Store) error) error {
	return in.with(service.CoreOptions{Existing: true, LogOnly: true}, func(core *service.Core) error { return run(core.Store) })
}

func (in *invocation) with(options service.CoreOptions, run func(*service.Core) error) error {
	core, err := service.OpenCore(in.ctx, in.storage, in.logger, options)
	if err != nil {
		return err
	}
	err = run(core)
	return errors.Join(err, core.Close())
}

// withHooks is withCore for a command that changes orders, and so heeds the shop's hooks.
func (in *invocation) withHooks(run func(*service.Core) error) error {
	return in.withCore(func(core *service.Core) error {
		if err := in.extensions.AddHooks(in.ctx, core.Orders); err != nil {
			return err
		}
		return run(core)
	})
}
