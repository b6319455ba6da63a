package console

import (
	"crypto/rand"
	"net/http"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/staff"
)

const joinPath = "/admin/join"

var joinPage = newPage[joining]("join")

// joining is the page behind an invitation's link: first a button, and then the new key.
type joining struct {
	staff.Invitation
	Token, Once string
	Secret      string
	Error       string
}

// Mail scanners and chat programs fetch the links that they see, so only the button uses one up.
func (c *console) routeJoin() {
	if c.StaffKeys == nil {
		return
	}
	c.open("GET "+joinPath, c.offerKey)
	c.open("POST "+joinPath, c.giveKey)
}

func (c *console) offerKey(v *visit) error {
	token := v.r.URL.Query().Get("token")
	invitation, err := c.StaffKeys.Invitation(v.ctx, token)
	if err == nil && invitation.Accepted {
		err = problem.Refuse(order.CodeNotFound, "this link has been used; an admin can make a new one")
	}
	if err != nil {
		return v.refuseJoining(err)
	}
	return joinPage.render(v, joining{Invitation: invitation, Token: token, Once: rand.Text()})
}

func (c *console) giveKey(v *visit) error {
	once := v.r.PostForm.Get("once")
	if len(once) < len(rand.Text()) {
		return v.refuseJoining(problem.Refuse(problem.MalformedRequest, "the form is not whole; open the link again"))
	}
	secret, invitation, err := c.StaffKeys.Accept(v.ctx, v.r.PostForm.Get("token"), once)
	if err != nil {
		return v.refuseJoining(err)
	}
	if err := v.startSession(access.HashKey(secret)); err != nil {
		v.problem(err) // The link is used up, so the key must be shown. It still signs in.
	}
	return joinPage.render(v, joining{Invitation: invitation, Secret: secret})
}

func (v *visit) refuseJoining(err error) error {
	p := v.problem(err)
	if p.Status >= http.StatusInternalServerError {
		return errorPage.renderAs(v, p.Status, p)
	}
	return joinPage.renderAs(v, p.Status, joining{Error: p.Detail})
}
