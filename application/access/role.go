package access

// A Role says what a caller may do.
type Role string

// The roles. A customer has a token, and the others have keys.
const (
	// RoleAdmin may do everything.
	RoleAdmin Role = "admin"
	// RoleSupport is a person who helps customers, and cannot erase or operate the service.
	RoleSupport Role = "support"
	// RoleStore is the shop's back end: every order command and query.
	RoleStore Role = "store"
	// RoleReader may read orders, reports, the feed and metrics.
	RoleReader Role = "reader"
	// RoleFollower may read the feed without personal data, and nothing else.
	RoleFollower Role = "follower"
	// RoleCustomer may read, list, cancel and readdress their own orders.
	RoleCustomer Role = "customer"
)
