package service

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/infrastructure/eventstore"
	"github.com/orderlog/orderlog/infrastructure/jobqueue"
	"github.com/orderlog/orderlog/infrastructure/telemetry"
	"github.com/orderlog/orderlog/interfaces/console"
	"github.com/orderlog/orderlog/interfaces/httpapi"
	"github.com/orderlog/orderlog/internal/tracking"
)

// A Node is one server process: the API and the console, the workers, or both.
type Node struct {
	*Core
	settings Settings
	listener net.Listener
	metrics  *telemetry.Metrics
	// leaving is set once the node has been told to stop, and is no longer ready.
	leaving atomic.Bool
	// stopping is closed when it then stops taking requests. Those that would
	// otherwise last for ever end with it.
	stopping chan struct{}

	// The wire methods fill these in.
	mux     *http.ServeMux
	server  *http.Server
	tracer  *telemetry.Tracer // nil unless tracing is on
	api     httpapi.Config
	console console.Config
	parcels tracking.Parcels
	workers []func(context.Context) error
	// refunding lists the providers that have a refund handler.
	refunding []order.Provider
}

// OpenNode checks the settings, migrates and binds the address. The node answers
// and works once [Node.Run] is called, and must be closed either way.
func OpenNode(ctx context.Context, storage Storage, settings Settings, logger *slog.Logger) (_ *Node, err error) {
	if err := settings.check(); err != nil {
		return nil, err
	}
	n := &Node{settings: settings, metrics: telemetry.NewMetrics(), mux: http.NewServeMux(), stopping: make(chan struct{})}
	if n.listener, err = net.Listen("tcp", settings.Listen); err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen or ORDERLOG_LISTEN", err)
	}
	n.Core, err = OpenCore(ctx, storage, logger, CoreOptions{
		Upgrade:  true,
		AdminKey: settings.AdminKey,
		Defaults: command.Defaults{
			Provider:  settings.Shop.defaultProvider(),
			PayWithin: time.Duration(settings.Payments.PayWithin), ReturnWithin: time.Duration(settings.Returns.ReturnWithin),
		},
		Store: eventstore.Options{ObserveBatch: n.metrics.ObserveBatch},
		Queue: jobqueue.Options{
			Timeout: settings.Retries.HandlerTimeout, RetryBase: settings.Retries.RetryBase, RetryAttempts: settings.Retries.RetryAttempts,
		},
	})
	if err != nil {
		return nil, errors.Join(err, n.listener.Close())
	}

	for _, wire := range []func(context.Context) error{
		n.wireTelemetry,
		n.wireEdge,
		n.wireWorkers,
		n.wireShop,
		n.wireShipStation,
		n.wireBrokers,
		n.wireProviders,
		n.wireWebhooks,
		n.wireTracking,
		n.wireMail,
		// Last, since the steps above add to what these serve.
		n.wireAPI,
		n.wireConsole,
	} {
		if err := wire(ctx); err != nil {
			return nil, errors.Join(err, n.Close())
		}
	}
	return n, nil
}

// URL returns the address at which this machine reaches the node.
func (n *Node) URL() string {
	address := *n.listener.Addr().(*net.TCPAddr)
	if address.IP.IsUnspecified() {
		address.IP = net.IPv4(127, 0, 0, 1)
	}
	if n.settings.Edge.TLSCertFile != "" {
		return "https://" + address.String()
	}
	return "http://" + address.String()
}

// Handle serves more pages beside the node's own, with no check of the caller.
func (n *Node) Handle(pattern string, handler http.Handler) { n.mux.Handle(pattern, handler) }

// Close releases the address and the database.
func (n *Node) Close() error {
	_ = n.listener.Close() // Run has closed it, if it was called.
	if n.tracer != nil {
		n.tracer.Close()
	}
	return n.Core.Close()
}

func (n *Node) servesAPI() bool { return n.settings.Role != "worker" }

func (n *Node) works() bool { return n.settings.Role != "api" }

// work adds a worker, which runs until its context ends on nodes that have workers.
func (n *Node) work(worker func(context.Context)) {
	n.workers = append(n.workers, func(ctx context.Context) error { worker(ctx); return nil })
}

// react adds a built-in reaction. API nodes register it too, so that it starts
// before their first command even if no worker is up yet.
func (n *Node) react(ctx context.Context, reaction reaction.Reaction) error {
	if !reservedName.MatchString(reaction.Name) {
		return fmt.Errorf("the built-in reaction %q is missing from reservedName, so a shop could take its name", reaction.Name)
	}
	return n.Queue.Register(ctx, reaction)
}

func (n *Node) refundThrough(ctx context.Context, name order.Provider, provider payment.RefundProvider) error {
	n.refunding = append(n.refunding, name)
	return n.react(ctx, payment.SendRefunds(n.Orders, name, provider))
}
