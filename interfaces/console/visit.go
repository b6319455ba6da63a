package console

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/staff"
)

const (
	maxFormBytes = 1 << 20
	pageSize     = 50

	flashCookie = "orderlog_notice"
	// zoneCookie is set by the script, to the browser's time zone.
	zoneCookie = "orderlog_zone"
)

// A visit is one request, and who made it.
type visit struct {
	console *console
	ctx     context.Context
	w       http.ResponseWriter
	r       *http.Request
	// zone is the one that times are shown in.
	zone *time.Location

	// These are set once the visitor is known to be signed in.
	session string
	caller  access.Caller
}

func (c *console) newVisit(w http.ResponseWriter, r *http.Request) *visit {
	v := &visit{console: c, ctx: r.Context(), w: w, r: r}
	v.zone = params.New(url.Values{"tz": {v.cookie(zoneCookie)}}).Zone()
	return v
}

func (v *visit) may(p authz.Permission) bool { return authz.May(v.caller.Role, p) }

func (v *visit) operator() staff.Operator { return staff.Holder(v.caller, staff.ViaConsole) }

// mayByName is "may" in templates, as in {{if may "erase"}}. A misspelt permission
// fails the page, and so cannot hide a button from everyone unnoticed.
func (v *visit) mayByName(p authz.Permission) (bool, error) {
	if !p.Known() {
		return false, fmt.Errorf("there is no permission %q", p)
	}
	return v.may(p), nil
}

// query returns a reader of the address's parameters. Its dates are in the
// visitor's zone, unless they name another.
func (v *visit) query() *params.Reader {
	u := *v.r.URL
	if u.Query().Get("tz") == "" {
		u.RawQuery = "tz=" + url.QueryEscape(v.zone.String()) + "&" + u.RawQuery
	}
	return params.FromQuery(&u).ByHand()
}

// form returns a reader of the posted fields.
func (v *visit) form() *params.Reader { return params.New(v.r.PostForm) }

// readForm turns away a form that the browser says came from another site. That
// covers signing in too, where there is no session yet to tie a token to.
func (v *visit) readForm() error {
	if v.r.Method != http.MethodPost {
		return nil
	}
	if new(http.CrossOriginProtection).Check(v.r) != nil {
		return errForged
	}
	v.r.Body = http.MaxBytesReader(v.w, v.r.Body, maxFormBytes)
	err := v.r.ParseForm()
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return problem.Refuse(problem.TooLarge, "a form holds at most 1 MiB")
	}
	if err != nil {
		return problem.Refuse(problem.MalformedRequest, "the form cannot be read")
	}
	return nil
}

// done ends an action: it sends the browser to a page, which shows a message once.
// That flash travels in a cookie, so it must hold no secret and no personal data.
func (v *visit) done(path, flash string) error {
	v.setCookie(flashCookie, base64.RawURLEncoding.EncodeToString([]byte(flash)))
	return v.redirect(path)
}

func (v *visit) takeFlash() string {
	flash, err := base64.RawURLEncoding.DecodeString(v.cookie(flashCookie))
	if err != nil || len(flash) == 0 {
		return ""
	}
	v.setCookie(flashCookie, "")
	return string(flash)
}

func (v *visit) redirect(path string) error {
	http.Redirect(v.w, v.r, path, http.StatusSeeOther)
	return nil
}

// link returns this page's address with some parameters changed. They come as
// name and value, and an empty value removes one.
func (v *visit) link(pairs ...string) string {
	return address(v.r.URL.EscapedPath(), v.r.URL.Query(), pairs...)
}

func address(path string, query url.Values, pairs ...string) string {
	for i := 0; i+1 < len(pairs); i += 2 {
		query.Set(pairs[i], pairs[i+1])
	}
	for name := range query {
		if query.Get(name) == "" {
			query.Del(name)
		}
	}
	return strings.TrimSuffix(path+"?"+query.Encode(), "?")
}

func (v *visit) cookie(name string) string {
	cookie, err := v.r.Cookie(name)
	if err != nil {
		return ""
	}
	return cookie.Value
}

// setCookie sets a cookie until the browser closes, or removes it if the value is
// empty. It is Lax, not Strict, so that a link in a ticket opens signed in.
func (v *visit) setCookie(name, value string) {
	cookie := &http.Cookie{
		Name: name, Value: value, Path: "/admin", HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: v.overHTTPS(),
	}
	if value == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(v.w, cookie)
}

// overHTTPS also asks a form's Origin, which tells even behind a proxy that adds no
// header. A false claim only costs the client its own cookie.
func (v *visit) overHTTPS() bool {
	header := v.r.Header
	return v.r.TLS != nil || strings.HasPrefix(header.Get("X-Forwarded-Proto"), "https") || strings.HasPrefix(header.Get("Origin"), "https://")
}
