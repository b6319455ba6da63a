// Bench measures orderlog over real HTTP, with authentication, idempotency keys,
// durable commits and every read model running. It prints each figure beside a
// baseline from the same run and the same PostgreSQL. Everything runs on
// 127.0.0.1, in a temporary folder, and stops by itself.
package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/orderlog/orderlog/infrastructure/privatepg"
)

type options struct {
	Parts       []string      `arg:"" optional:"" enum:"place,release,single,nodes,refund,life,forward,idle,seal,rebuild,scale,list,journal,poll" help:"What to measure: place, release, single, nodes, refund, life, forward, idle, seal, rebuild, scale, list, journal or poll. All by default."`
	Duration    time.Duration `default:"10s" help:"Length of each timed load."`
	Rounds      int           `default:"3" help:"How often a comparison is repeated. The middle round is reported."`
	Orders      int           `default:"1000000" help:"Orders stored at the largest scale."`
	Release     string        `type:"existingfile" placeholder:"BINARY" help:"Another orderlog binary, which the part release compares with."`
	Profiles    string        `type:"existingdir" help:"A folder for a CPU profile of each orderlog process."`
	PostgresBin string        `env:"ORDERLOG_POSTGRES_BIN" help:"PostgreSQL's bin folder."`
}

// A bench is one run: a PostgreSQL, and a database on it for each part.
type bench struct {
	options
	ctx       context.Context
	dir       string
	serverURL string
}

func main() {
	if os.Getenv(runAsOrderlog) != "" {
		os.Exit(actAsOrderlog())
	}
	var b bench
	kong.Parse(&b.options, kong.Name("bench"), kong.Description("Measures orderlog against baselines. It needs pgbench, and a quiet machine."))
	if err := b.run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run() (err error) {
	var stop context.CancelFunc
	b.ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if b.dir, err = os.MkdirTemp("", "orderlog-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	server, err := privatepg.Open(b.ctx, privatepg.Options{Dir: b.dir, BinDir: b.PostgresBin, Logger: quiet})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.Close()) }()
	b.serverURL = server.URL()

	fmt.Printf("%d cores, %s %s/%s, loads of %s, the middle of %d rounds\n\n", runtime.NumCPU(), runtime.Version(), runtime.GOOS, runtime.GOARCH, b.Duration, b.Rounds)
	report("Work", "Orderlog", "Baseline", "Ratio")
	report("---", "---", "---", "---")
	var noise []string
	for _, part := range []struct {
		name    string
		measure func(*database) error
	}{
		{"place", b.place}, {"release", b.release}, {"single", b.single}, {"nodes", b.threeNodes}, {"refund", b.refund},
		{"life", b.life}, {"forward", b.forward}, {"idle", b.idle}, {"seal", b.seal}, {"rebuild", b.rebuild},
		{"scale", b.scale}, {"list", b.list}, {"journal", b.journal}, {"poll", b.poll},
	} {
		if len(b.Parts) == 0 || slices.Contains(b.Parts, part.name) {
			started, stolen := time.Now(), stolenTime()
			if err := b.withDatabase(part.name, part.measure); err != nil {
				return fmt.Errorf("%s: %w", part.name, err)
			}
			share := (stolenTime() - stolen).Seconds() / time.Since(started).Seconds() / float64(runtime.NumCPU())
			noise = append(noise, fmt.Sprintf("%s %.0f%%", part.name, 100*share))
		}
	}
	fmt.Printf("\nProcessor time that the host gave to other machines: %s\n", strings.Join(noise, ", "))
	return nil
}

var quiet = slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelWarn}))
