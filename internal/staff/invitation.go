package staff

import (
	"context"
	"time"

	"github.com/orderlog/orderlog/application/access"
)

// An Invitation is a one-time link that gives a person their key.
type Invitation struct {
	Name      string
	Role      access.Role
	ExpiresAt time.Time
	Accepted  bool
	// Repeated is set where a call found that it had been made before, and changed nothing.
	Repeated bool
}

// Keys manages keys, and the one-time links by which staff get theirs. A taken
// name, an unknown key and a link that has ended are refusals.
type Keys interface {
	List(ctx context.Context) ([]access.Key, error)
	RevokeUnlessLastAdmin(ctx context.Context, name string) error
	Invite(ctx context.Context, by, token, name string, role access.Role) (Invitation, error)
	InviteAgain(ctx context.Context, by, token, name string) (Invitation, error)
	Invitation(ctx context.Context, token string) (Invitation, error)
	Accept(ctx context.Context, token, once string) (secret string, _ Invitation, _ error)
}
