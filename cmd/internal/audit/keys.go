package audit

import (
	"context"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/infrastructure/keystore"
	"github.com/orderlog/orderlog/internal/staff"
)

// Keys records what happens to keys and to their links.
type Keys struct {
	*keystore.Store
	Log Log
}

func (k Keys) Create(ctx context.Context, name string, role access.Role) (secret string, err error) {
	err = k.Log.Record(ctx, "Created the key", name, func(e *Entry) error {
		e.Detail = roleDetail(role)
		secret, err = k.Store.Create(ctx, name, role)
		return err
	})
	return secret, err
}

// CreateFirst runs at every start and rarely does anything, so it is recorded afterwards.
func (k Keys) CreateFirst(ctx context.Context) (string, error) {
	secret, err := k.Store.CreateFirst(ctx)
	if secret != "" {
		k.Log.Note(ctx, "Created the key", "admin", roleDetail(access.RoleAdmin))
	}
	return secret, err
}

func (k Keys) Revoke(ctx context.Context, name string) error {
	return k.Log.Record(ctx, "Revoked the key", name, func(*Entry) error { return k.Store.Revoke(ctx, name) })
}

func (k Keys) RevokeUnlessLastAdmin(ctx context.Context, name string) error {
	return k.Log.Record(ctx, "Revoked the key", name, func(*Entry) error { return k.Store.RevokeUnlessLastAdmin(ctx, name) })
}

func (k Keys) Invite(ctx context.Context, by, token, name string, role access.Role) (staff.Invitation, error) {
	return k.link(ctx, "Created the key", name, func() (staff.Invitation, error) { return k.Store.Invite(ctx, by, token, name, role) })
}

func (k Keys) InviteAgain(ctx context.Context, by, token, name string) (staff.Invitation, error) {
	return k.link(ctx, "Made a new link for the key", name, func() (staff.Invitation, error) { return k.Store.InviteAgain(ctx, by, token, name) })
}

func (k Keys) link(ctx context.Context, action, name string, act func() (staff.Invitation, error)) (invitation staff.Invitation, err error) {
	err = k.Log.Record(ctx, action, name, func(e *Entry) error {
		invitation, err = act()
		e.Detail, e.NothingDone = roleDetail(invitation.Role), invitation.Repeated
		return err
	})
	return invitation, err
}

// Accept is recorded under the key's own name, as its new holder has no other yet.
func (k Keys) Accept(ctx context.Context, token, once string) (secret string, invitation staff.Invitation, err error) {
	if invitation, err = k.Invitation(ctx, token); err != nil {
		return "", invitation, err
	}
	if invitation.Accepted {
		return k.Store.Accept(ctx, token, once)
	}
	ctx = staff.WithOperator(ctx, staff.Operator{Name: invitation.Name, Via: staff.ViaConsole})
	invitation, err = k.link(ctx, "Used the link for the key", invitation.Name, func() (staff.Invitation, error) {
		secret, invitation, err = k.Store.Accept(ctx, token, once)
		return invitation, err
	})
	return secret, invitation, err
}

func roleDetail(role access.Role) string { return "Role: " + string(role) }
