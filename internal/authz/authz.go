// Package authz says what each role may do.
package authz

import (
	"fmt"
	"slices"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/domain/order"
)

// A Permission is one kind of thing that a role may do. Each route of the API
// and of the console needs one.
type Permission string

// The permissions. Those for "own orders" are the ones that a customer has too:
// the command or the query then keeps them to the orders that are theirs.
const (
	UseConsole       Permission = "use_console"
	ReadOwnOrders    Permission = "read_own_orders"
	ChangeOwnOrders  Permission = "change_own_orders"
	ReadOrders       Permission = "read_orders"
	ChangeOrders     Permission = "change_orders"
	HandleNotices    Permission = "handle_notices"
	HandleOrderCalls Permission = "handle_order_calls"
	HandleAllCalls   Permission = "handle_all_calls"
	ReadFeed         Permission = "read_feed"
	ReadMetrics      Permission = "read_metrics"
	Export           Permission = "export"
	ReadPersonalLog  Permission = "read_personal_log"
	Erase            Permission = "erase"
	Rebuild          Permission = "rebuild"
	Recover          Permission = "recover"
	ManageWebhooks   Permission = "manage_webhooks"
	ManageKeys       Permission = "manage_keys"
	ReadAudit        Permission = "read_audit"
)

// grants gives each permission in words, and the roles that have it besides admin.
var grants = map[Permission]struct {
	words string
	roles []access.Role
}{
	UseConsole:       {"use the console", []access.Role{access.RoleSupport, access.RoleReader}},
	ReadOwnOrders:    {"read orders", []access.Role{access.RoleSupport, access.RoleStore, access.RoleReader, access.RoleCustomer}},
	ChangeOwnOrders:  {"change orders", []access.Role{access.RoleSupport, access.RoleStore, access.RoleCustomer}},
	ReadOrders:       {"read the shop's lists and reports", []access.Role{access.RoleSupport, access.RoleStore, access.RoleReader}},
	ChangeOrders:     {"give this command", []access.Role{access.RoleSupport, access.RoleStore}},
	HandleNotices:    {"see or dismiss notices", []access.Role{access.RoleSupport}},
	HandleOrderCalls: {"handle outside calls", []access.Role{access.RoleSupport}},
	HandleAllCalls:   {"handle the outside calls of all orders at once", nil},
	ReadFeed:         {"read the feed", []access.Role{access.RoleStore, access.RoleReader, access.RoleFollower}},
	ReadMetrics:      {"read the metrics", []access.Role{access.RoleStore, access.RoleReader}},
	Export:           {"export in bulk", []access.Role{access.RoleStore, access.RoleReader}},
	ReadPersonalLog:  {"read the whole log with personal data", nil},
	Erase:            {"erase personal data", nil},
	Rebuild:          {"see or rebuild the projections", nil},
	Recover:          {"finish a recovery", nil},
	ManageWebhooks:   {"manage webhooks", nil},
	ManageKeys:       {"manage keys", nil},
	ReadAudit:        {"read the audit log", nil},
}

// Known reports whether p is one of the permissions.
func (p Permission) Known() bool {
	_, known := grants[p]
	return known
}

// May reports whether a role has a permission. Nobody has an unknown one.
func May(r access.Role, p Permission) bool {
	grant, known := grants[p]
	return known && (r == access.RoleAdmin || slices.Contains(grant.roles, r))
}

// Require returns a refusal, unless a role has a permission.
func Require(r access.Role, p Permission) error {
	if May(r, p) {
		return nil
	}
	return &order.Refusal{Code: order.CodeForbidden, Detail: fmt.Sprintf("the %s role may not %s", r, grants[p].words)}
}
