package console

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/staff"
)

// A handler answers a visit, or returns the error that is to be shown as a page.
type handler func(*visit) error

// anyone is the permission that all have who are signed in.
const anyone = authz.UseConsole

// A section is an entry of the navigation. Icon names a symbol in icons.html.
type section struct {
	Label, Path, Icon string
	needs             authz.Permission
}

// section adds a page, and an entry for it to the navigation.
func (c *console) section(label, path, icon string, needs authz.Permission, handle handler) {
	c.sections = append(c.sections, section{Label: label, Path: path, Icon: icon, needs: needs})
	c.get(path, needs, handle)
}

// get adds a page. It must change nothing.
func (c *console) get(path string, needs authz.Permission, handle handler) {
	c.open("GET "+path, signedIn(needs, handle))
}

// post adds an action. Its form must hold {{template "csrf"}}.
func (c *console) post(path string, needs authz.Permission, handle handler) {
	c.open("POST "+path, signedIn(needs, handle))
}

func signedIn(needs authz.Permission, handle handler) handler {
	return func(v *visit) error {
		if err := v.resume(); err != nil {
			return err
		}
		if v.r.Method == http.MethodPost && !v.carriesFormToken() {
			return errForged
		}
		if err := authz.Require(v.caller.Role, needs); err != nil {
			return err
		}
		v.ctx = staff.WithOperator(v.ctx, v.operator())
		return handle(v)
	}
}

// open adds a route that needs no session.
func (c *console) open(pattern string, handle handler) {
	c.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		v := c.newVisit(w, r)
		defer func() {
			cause := recover()
			if err, _ := cause.(error); errors.Is(err, http.ErrAbortHandler) {
				panic(cause)
			}
			if cause != nil {
				v.fail(fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
			}
		}()
		err := v.readForm()
		if err == nil {
			err = handle(v)
		}
		if err != nil {
			v.fail(err)
		}
	})
}

var errorPage = newPage[problem.Problem]("error")

func (v *visit) fail(err error) {
	if errors.Is(err, access.ErrUnauthenticated) {
		v.askToSignIn()
		return
	}
	p := v.problem(err)
	if err := errorPage.renderAs(v, p.Status, p); err != nil {
		http.Error(v.w, p.Detail, p.Status)
	}
}

// problem puts an error in words for the visitor, and logs what those words hide.
func (v *visit) problem(err error) problem.Problem {
	p := problem.From(err, v.console.Transient)
	if p.Status >= http.StatusInternalServerError && v.ctx.Err() != context.Canceled {
		v.console.Logger.ErrorContext(v.ctx, "a request failed", "route", v.r.Pattern, "status", p.Status, "error", err)
	}
	if p.Code == problem.Unavailable {
		p.Detail = "the service cannot answer just now; reload this page in a moment"
	}
	return p
}
