// Package application keeps the names of release 1.0.0, for the programs that were
// written against it. The code is in the packages below it, none of which knows a
// database, broker or provider: each declares the small interfaces that those fill.
//
//   - [eventlog]: records, histories, the store's interface, the tail and the feed.
//   - [command]: running commands, with idempotency, hooks and import.
//   - [query]: views, pages and the read models' interfaces.
//   - [reaction]: what a handler is, and its deliveries.
//   - [payment]: gateways, sending refunds, reconciling and notices.
//   - [policy]: expiry, shipping sync, mail and erasure.
//   - [access]: keys, roles and callers.
//   - [plaintext]: other systems' words, made fit to store.
package application

import (
	"context"
	"time"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
)

// Deprecated: Use package [eventlog].
type (
	Append         = eventlog.Append
	Envelope       = eventlog.Envelope
	EventExport    = eventlog.Export
	Feed           = eventlog.Feed
	FeedPage       = eventlog.FeedPage
	FeedQuery      = eventlog.FeedQuery
	History        = eventlog.History
	IdempotencyKey = eventlog.IdempotencyKey
	Log            = eventlog.Log
	LogPage        = eventlog.SearchPage
	LogSearch      = eventlog.Search
	Metadata       = eventlog.Metadata
	Origin         = eventlog.Origin
	Receipt        = eventlog.Receipt
	Record         = eventlog.Record
	Store          = eventlog.Store
	Tail           = eventlog.Tail
)

// Deprecated: Use package [eventlog].
const (
	CodeCursorAhead = eventlog.CodeCursorAhead
	OriginImport    = eventlog.OriginImport
)

// Deprecated: Use package [eventlog].
var (
	ErrConflict    = eventlog.ErrConflict
	ErrUnavailable = eventlog.ErrUnavailable
)

// Deprecated: Use [eventlog.NewIdempotencyKey].
func NewIdempotencyKey(actor order.Actor, key, action string, content []byte) IdempotencyKey {
	return eventlog.NewIdempotencyKey(actor, key, action, content)
}

// Deprecated: Use [eventlog.NewTail].
func NewTail(log Log) *Tail { return eventlog.NewTail(log) }

// Deprecated: Use package [command].
type (
	Correlation = command.Correlation
	Defaults    = command.Defaults
	Orders      = command.Orders
	PastOrder   = command.PastOrder
	Request     = command.Request
	Result      = command.Result
)

// Deprecated: Use package [command].
const (
	CodeIdempotencyKeyReused = command.CodeIdempotencyKeyReused
	CodeVersionConflict      = command.CodeVersionConflict
)

// Deprecated: Use [command.AfterCommit].
func AfterCommit[E order.Event](orders *Orders, hook func(context.Context, Record, E)) {
	command.AfterCommit(orders, hook)
}

// Deprecated: Use [command.AfterFailure].
func AfterFailure[E order.Event](orders *Orders, hook func(context.Context, Record, E, error)) {
	command.AfterFailure(orders, hook)
}

// Deprecated: Use [command.BeforeCommit].
func BeforeCommit[E order.Event](orders *Orders, hook func(context.Context, Record, E) error) {
	command.BeforeCommit(orders, hook)
}

// Deprecated: Use [command.CorrelationOf].
func CorrelationOf(ctx context.Context) Correlation { return command.CorrelationOf(ctx) }

// Deprecated: Use [command.NewOrders].
func NewOrders(store Store, defaults Defaults) *Orders { return command.NewOrders(store, defaults) }

// Deprecated: Use [command.WithCorrelation].
func WithCorrelation(ctx context.Context, c Correlation) context.Context {
	return command.WithCorrelation(ctx, c)
}

// Deprecated: Use package [query].
type (
	Cursor          = query.Cursor
	CustomerView    = query.CustomerView
	OrderFilter     = query.OrderFilter
	OrderSummary    = query.OrderSummary
	OrderView       = query.OrderView
	Page[T any]     = query.Page[T]
	Paging          = query.Paging
	Progress        = query.Progress
	Projection      = query.Projection
	ProjectionState = query.ProjectionState
	ReadModels      = query.ReadModels
	RefundFilter    = query.RefundFilter
	RefundSummary   = query.RefundSummary
	RefundView      = query.RefundView
	RefundsOwed     = query.RefundsOwed
	SalesDay        = query.SalesDay
	SalesFilter     = query.SalesFilter
	ShippingView    = query.ShippingView
)

// Deprecated: Use package [query].
const (
	CodeUnavailable      = query.CodeUnavailable
	ProjectionLive       = query.ProjectionLive
	ProjectionRebuilding = query.ProjectionRebuilding
	ProjectionStuck      = query.ProjectionStuck
)

// Deprecated: Use [query.NewPage].
func NewPage[T any](rows []T, limit int, cursorOf func(T) Cursor) Page[T] {
	return query.NewPage(rows, limit, cursorOf)
}

// Deprecated: Use [query.ParseCursor].
func ParseCursor(text string) (*Cursor, error) { return query.ParseCursor(text) }

// Deprecated: Use [query.ViewOrder].
func ViewOrder(o order.Order) OrderView { return query.ViewOrder(o) }

// Deprecated: Use [query.ViewShipping].
func ViewShipping(s *order.Shipping) *ShippingView { return query.ViewShipping(s) }

// Deprecated: Use package [reaction].
type (
	Delivery        = reaction.Delivery
	DeliveryCount   = reaction.DeliveryCount
	DeliveryFilter  = reaction.DeliveryFilter
	DeliveryState   = reaction.DeliveryState
	DisabledReason  = reaction.DisabledReason
	HandlerError    = reaction.HandlerError
	Reaction        = reaction.Reaction
	Webhook         = reaction.Webhook
	WebhookSettings = reaction.WebhookSettings
	WebhookTest     = reaction.WebhookTest
	Webhooks        = reaction.Webhooks
)

// Deprecated: Use package [reaction].
const (
	DefaultSecretOverlap = reaction.DefaultSecretOverlap
	DeliveryDead         = reaction.DeliveryDead
	DeliveryDone         = reaction.DeliveryDone
	DeliveryPending      = reaction.DeliveryPending
	DeliveryRetrying     = reaction.DeliveryRetrying
	DisabledAsGone       = reaction.DisabledAsGone
	DisabledManually     = reaction.DisabledManually
)

// Deprecated: Use package [reaction].
var (
	ErrNothingToDo = reaction.ErrNothingToDo
)

// Deprecated: Use [reaction.DeliveryStates].
func DeliveryStates() []DeliveryState { return reaction.DeliveryStates() }

// Deprecated: Use [reaction.Later].
func Later(delay time.Duration) error { return reaction.Later(delay) }

// Deprecated: Use [reaction.On].
func On[E order.Event](name string, handle func(context.Context, Record, E) error) Reaction {
	return reaction.On(name, handle)
}

// Deprecated: Use [reaction.Permanent].
func Permanent(err error) error { return reaction.Permanent(err) }

// Deprecated: Use [reaction.RetryAfter].
func RetryAfter(delay time.Duration, err error) error { return reaction.RetryAfter(delay, err) }

// Deprecated: Use package [payment].
type (
	Gateway        = payment.Gateway
	GatewayPayment = payment.GatewayPayment
	Notice         = payment.Notice
	NoticeKind     = payment.NoticeKind
	NoticeState    = payment.NoticeState
	Notices        = payment.Notices
	Reconciler     = payment.Reconciler
	RefundCall     = payment.RefundCall
	RefundOutcome  = payment.RefundOutcome
	RefundProvider = payment.RefundProvider
)

// Deprecated: Use package [payment].
const (
	NoticeDismissed          = payment.NoticeDismissed
	NoticeOpen               = payment.NoticeOpen
	NoticePaymentRefused     = payment.NoticePaymentRefused
	NoticePaymentUnconfirmed = payment.NoticePaymentUnconfirmed
	NoticeUnknownOrder       = payment.NoticeUnknownOrder
	NoticeWrongCurrency      = payment.NoticeWrongCurrency
)

// Deprecated: Use package [payment].
var (
	ErrBadWebhook    = payment.ErrBadWebhook
	ErrNoSuchPayment = payment.ErrNoSuchPayment
)

// Deprecated: Use [payment.Declined].
func Declined(reason string) RefundOutcome { return payment.Declined(reason) }

// Deprecated: Use [payment.SendRefunds].
func SendRefunds(orders *Orders, name order.Provider, provider RefundProvider) Reaction {
	return payment.SendRefunds(orders, name, provider)
}

// Deprecated: Use package [policy].
type (
	Erasure         = policy.Erasure
	Mailer          = policy.Mailer
	News            = policy.News
	ShippingService = policy.ShippingService
)

// Deprecated: Use [policy.ExpireOrders].
func ExpireOrders(orders *Orders) Reaction { return policy.ExpireOrders(orders) }

// Deprecated: Use [policy.SendMail].
func SendMail(orders *Orders, mailer Mailer) Reaction { return policy.SendMail(orders, mailer) }

// Deprecated: Use [policy.SyncShipping].
func SyncShipping(orders *Orders, service ShippingService) Reaction {
	return policy.SyncShipping(orders, service)
}

// Deprecated: Use package [access].
type (
	Caller  = access.Caller
	Key     = access.Key
	KeyHash = access.KeyHash
	Role    = access.Role
)

// Deprecated: Use package [access].
const (
	RoleAdmin    = access.RoleAdmin
	RoleCustomer = access.RoleCustomer
	RoleReader   = access.RoleReader
	RoleStore    = access.RoleStore
)

// Deprecated: Use package [access].
var (
	ErrUnauthenticated = access.ErrUnauthenticated
)

// Deprecated: Use [access.HashKey].
func HashKey(secret string) KeyHash { return access.HashKey(secret) }

// Deprecated: Use [plaintext.Clean].
func CleanText(text string) string { return plaintext.Clean(text) }
