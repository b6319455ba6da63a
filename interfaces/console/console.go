// Package console is the staff's web console at /admin. Pages are rendered on the
// server, and work without JavaScript, which only keeps them up to date.
//
// A page is a Go file, a template of the same name and a line in [New]; tax.go
// is a short one. Its handlers get a visit that is already signed in and, for a
// form, checked against forgery.
package console

import (
	"context"
	"log/slog"
	"net/http"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/journal"
	"github.com/orderlog/orderlog/internal/recovery"
	"github.com/orderlog/orderlog/internal/staff"
	"github.com/orderlog/orderlog/internal/sweep"
	"github.com/orderlog/orderlog/internal/warehouse"
)

// Config is what the console stands on. Without StaffKeys, Audit, Recovery or Journal,
// it lacks their pages.
type Config struct {
	Keys      Keys
	Sessions  Tokens
	Links     Tokens
	StaffKeys staff.Keys
	Audit     staff.AuditLog

	Orders      *command.Orders
	ReadModels  query.ReadModels
	Erasure     policy.Erasure
	Recovery    recovery.Recovery
	Log         Log
	Journal     journal.Log
	Tail        *eventlog.Tail
	Deliveries  Deliveries
	Projections Projections
	Webhooks    reaction.Webhooks
	Notices     payment.Notices
	// Refunding lists the providers that have a refund handler. The pending
	// refunds of any other wait for a person.
	Refunding []order.Provider
	// Gateways lists the providers that are reconciled, and Sweeps says when they last were.
	Gateways []order.Provider
	Sweeps   sweep.Store
	// Polls is nil unless ShipStation is switched on.
	Polls warehouse.Polls
	// TrackingLinks, if set, returns the tracking pages of an order's parcels, by their id.
	TrackingLinks func(context.Context, order.Order, eventlog.History) (map[string]string, error)
	// Mailing says that customers get mail, so that a review can tell of it.
	Mailing bool
	// Mailable, if set, reports whether mail can be sent to an order's e-mail address.
	Mailable func(address string) bool

	// Stopping is closed when the node shuts down, which ends the live tails.
	Stopping <-chan struct{}
	// Transient reports whether an error means that the database is away.
	Transient func(error) bool
	Logger    *slog.Logger
}

type console struct {
	Config
	mux      *http.ServeMux
	signIns  *signInLimit
	sections []section
	watches  []watch
}

// New returns the handler of /admin and all below it.
func New(config Config) http.Handler {
	c := &console{Config: config, mux: http.NewServeMux(), signIns: newSignInLimit()}
	c.routeAssets()
	c.routeSignIn()
	c.routeJoin()
	c.routeExports()

	// The navigation lists the sections in this order.
	c.routeOverview()
	c.routeRecovery()
	c.routeOrders()
	c.routeReturns()
	c.routeRefunds()
	c.routeNotices()
	c.routeSales()
	c.routeTax()
	c.routeJournal()
	c.routeEvents()
	c.routeDeliveries()
	c.routeWebhooks()
	c.routeProjections()
	c.routeKeys()
	c.routeAudit()

	c.get("/admin/", anyone, func(*visit) error { return problem.Refuse(order.CodeNotFound, "there is no such page") })
	return c
}

// contentSecurityPolicy allows no inline script or style, and no other origin.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

func (c *console) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", contentSecurityPolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")
	c.mux.ServeHTTP(w, r)
}
