package console

import (
	"cmp"
	"crypto/rand"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/staff"
)

const keysPath = "/admin/keys"

var (
	keysPage      = newPage[[]keyRow]("keys")
	keyFormPage   = newPage[keyForm]("key_form")
	keyRenewPage  = newPage[keyRow]("key_renew")
	keyRevokePage = newPage[keyRow]("key_revoke")
	// keyLinkPage answers a form directly, since a redirect would have to carry the link.
	keyLinkPage = newPage[keyLink]("key_link")
)

type keyRow struct {
	access.Key
	// Own is set for the visitor's key.
	Own  bool
	Once string
}

// ForStaff tells a person's key from a program's.
func (k keyRow) ForStaff() bool { return authz.May(k.Role, authz.UseConsole) }

// Stamp tells the key from an earlier or a later one of the same name.
func (k keyRow) Stamp() string { return strconv.FormatInt(k.CreatedAt.UnixMicro(), 10) }

type keyForm struct {
	Name        string
	Role        access.Role
	Once, Error string
}

type keyLink struct {
	staff.Invitation
	URL string
}

func (c *console) routeKeys() {
	if c.StaffKeys == nil {
		return
	}
	c.section("Keys", keysPath, "key", authz.ManageKeys, c.listKeys)
	c.get(keysPath+"/new", authz.ManageKeys, func(v *visit) error {
		return keyFormPage.render(v, keyForm{Role: access.RoleSupport, Once: rand.Text()})
	})
	c.post(keysPath+"/new", authz.ManageKeys, c.createKey)
	c.get(keysPath+"/renew", authz.ManageKeys, c.onKey(keyRenewPage.render))
	c.post(keysPath+"/renew", authz.ManageKeys, c.onKey(c.renewKey))
	c.get(keysPath+"/revoke", authz.ManageKeys, c.onKey(keyRevokePage.render))
	c.post(keysPath+"/revoke", authz.ManageKeys, c.onKey(c.revokeKey))
}

// keyRows puts the revoked keys last.
func (c *console) keyRows(v *visit) ([]keyRow, error) {
	keys, err := c.StaffKeys.List(v.ctx)
	var active, revoked []keyRow
	for _, key := range keys {
		if key.RevokedAt == nil {
			active = append(active, keyRow{Key: key, Own: key.Name == v.operator().Name})
		} else {
			revoked = append(revoked, keyRow{Key: key})
		}
	}
	return slices.Concat(active, newestFirst(revoked)), err
}

func (c *console) listKeys(v *visit) error {
	rows, err := c.keyRows(v)
	if err != nil {
		return err
	}
	return keysPage.render(v, rows)
}

// onKey finds the key that the address names. An old page cannot reach a later key of the same name.
func (c *console) onKey(act func(*visit, keyRow) error) handler {
	return func(v *visit) error {
		rows, err := c.keyRows(v)
		if err != nil {
			return err
		}
		query := v.r.URL.Query()
		i := slices.IndexFunc(rows, func(k keyRow) bool { return k.Name == query.Get("name") && k.Stamp() == query.Get("made") })
		if i < 0 {
			return problem.Refuse(order.CodeNotFound, "there is no such key")
		}
		if rows[i].RevokedAt != nil {
			return v.done(keysPath, "That key is revoked.")
		}
		rows[i].Once = rand.Text()
		return act(v, rows[i])
	}
}

func (c *console) createKey(v *visit) error {
	fields := v.form()
	form := keyForm{
		Name: strings.TrimSpace(fields.Text("name")), Once: fields.Text("once"),
		Role: cmp.Or(params.Choice(fields, "role", access.RoleSupport, access.RoleReader, access.RoleAdmin), access.RoleSupport),
	}
	if err := fields.Err(); err != nil {
		return err
	}
	invitation, err := c.StaffKeys.Invite(v.ctx, v.operator().Name, v.invitationToken(), form.Name, form.Role)
	if refusal, refused := errors.AsType[*order.Refusal](err); refused {
		form.Once, form.Error = rand.Text(), refusal.Detail
		return keyFormPage.renderAs(v, http.StatusUnprocessableEntity, form)
	}
	if err != nil {
		return err
	}
	return v.showLink(invitation)
}

func (c *console) renewKey(v *visit, key keyRow) error {
	if !key.ForStaff() {
		return problem.Refuse(order.CodeInvalidTransition, "a %s key is for a program, and has no link", key.Role)
	}
	invitation, err := c.StaffKeys.InviteAgain(v.ctx, v.operator().Name, v.invitationToken(), key.Name)
	if err != nil {
		return err
	}
	return v.showLink(invitation)
}

func (c *console) revokeKey(v *visit, key keyRow) error {
	if err := c.StaffKeys.RevokeUnlessLastAdmin(v.ctx, key.Name); err != nil {
		return err
	}
	return v.done(keysPath, "The key is revoked. Its sessions and links have ended.")
}

// invitationToken is the same whenever a session sends the same form. So a reload
// or a double click shows the same link, though only its hash is stored.
func (v *visit) invitationToken() string {
	return v.signed("invitation " + v.r.URL.RequestURI() + " " + v.r.PostForm.Encode())
}

func (v *visit) showLink(invitation staff.Invitation) error {
	scheme := "http://"
	if v.overHTTPS() {
		scheme = "https://"
	}
	return keyLinkPage.render(v, keyLink{Invitation: invitation, URL: scheme + v.r.Host + joinPath + "?token=" + v.invitationToken()})
}
