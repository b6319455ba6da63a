package console

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"net/http"
	"net/url"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
)

const sessionCookie = "orderlog_session"

var errForged = problem.Refuse(order.CodeForbidden,
	"this form did not come from your present session, so nothing was done; go back, reload the page and try again")

// Keys checks API keys.
type Keys interface {
	Authenticate(ctx context.Context, hash access.KeyHash) (access.Caller, error)
}

// Tokens keeps secrets that stand for a key until they expire. An unknown or an
// expired one is [access.ErrUnauthenticated].
type Tokens interface {
	Issue(ctx context.Context, key access.KeyHash) (token string, err error)
	Find(ctx context.Context, token string) (access.KeyHash, error)
	// Take finds a token and ends it.
	Take(ctx context.Context, token string) (access.KeyHash, error)
}

// resume checks the visitor's session. It checks the session's key too, so
// revoking a key ends its sessions.
func (v *visit) resume() error {
	session := v.cookie(sessionCookie)
	if session == "" {
		return access.ErrUnauthenticated
	}
	key, err := v.console.Sessions.Find(v.ctx, session)
	if err != nil {
		return err
	}
	caller, err := v.console.Keys.Authenticate(v.ctx, key)
	if err != nil {
		return err
	}
	v.session, v.caller = session, caller
	return nil
}

// startSession signs the visitor in as the holder of a key.
func (v *visit) startSession(key access.KeyHash) error {
	caller, err := v.console.Keys.Authenticate(v.ctx, key)
	if err != nil {
		return err
	}
	if !authz.May(caller.Role, authz.UseConsole) {
		return problem.Refuse(order.CodeForbidden, "a %s key is for a program; sign in with an admin, support or reader key", caller.Role)
	}
	if err := v.endSession(); err != nil {
		return err
	}
	session, err := v.console.Sessions.Issue(v.ctx, key)
	if err != nil {
		return err
	}
	v.setCookie(sessionCookie, session)
	v.console.Logger.InfoContext(v.ctx, "signed in to the console", "actor", caller.Actor)
	return nil
}

func (v *visit) endSession() error {
	_, err := v.console.Sessions.Take(v.ctx, v.cookie(sessionCookie))
	if errors.Is(err, access.ErrUnauthenticated) {
		return nil
	}
	return err
}

// askToSignIn leads back to the page that was asked for, though never to an action.
func (v *visit) askToSignIn() {
	var next string
	if v.r.Method == http.MethodGet && v.r.URL.Path != "/admin" {
		next = v.r.URL.RequestURI()
	}
	v.session = ""
	http.Redirect(v.w, v.r, address(signInPath, url.Values{}, "next", next), http.StatusSeeOther)
}

// formToken ties a form to the session, whose own token no page ever shows.
func (v *visit) formToken() string { return v.signed("form") }

// signed returns a token for a text that only this session can make.
func (v *visit) signed(text string) string {
	mac := hmac.New(sha256.New, []byte(v.session))
	mac.Write([]byte(text))
	return base64.RawURLEncoding.EncodeToString(mac.Sum(nil))
}

func (v *visit) carriesFormToken() bool {
	return hmac.Equal([]byte(v.r.PostForm.Get("csrf")), []byte(v.formToken()))
}
