// Package staff says who acts on the service itself, how they get their keys, and what they did.
package staff

import (
	"context"
	"strings"
	"time"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/query"
)

// Via is the way by which an operator reached the service.
type Via string

// The ways.
const (
	ViaConsole     Via = "console"
	ViaAPI         Via = "API"
	ViaCommandLine Via = "command line"
)

// An Operator is whoever acts on the service itself, and not on an order.
type Operator struct {
	// Name is a key's name or, on the command line, the system's name for the user.
	Name string
	Via  Via
}

// Holder returns the holder of a key as an operator.
func Holder(c access.Caller, via Via) Operator {
	return Operator{Name: strings.TrimPrefix(string(c.Actor), "key:"), Via: via}
}

type operatorKey struct{}

// WithOperator returns a context whose actions are recorded as an operator's.
func WithOperator(ctx context.Context, operator Operator) context.Context {
	return context.WithValue(ctx, operatorKey{}, operator)
}

// OperatorOf returns what [WithOperator] set.
func OperatorOf(ctx context.Context) (operator Operator, known bool) {
	operator, known = ctx.Value(operatorKey{}).(Operator)
	return operator, known
}

// An Operation is an entry of the audit log. It holds no secret and no customer's data.
type Operation struct {
	ID int64
	At time.Time
	Operator
	// Action reads on into Subject: "Revoked the key", "kim".
	Action, Subject string
	OrderID         string
	Detail          string
	// Confirmed is unset while the action is under way, and stays so if it failed or was cut short.
	Confirmed bool
}

// AuditLog lists what operators did, newest first. An empty operator stands for all.
type AuditLog interface {
	List(ctx context.Context, operator string, paging query.Paging) (query.Page[Operation], error)
}
