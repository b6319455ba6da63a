package console_test

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// A visitor uses the console as a browser without JavaScript does: by the links
// and the buttons that the pages show.
type visitor struct {
	t      *testing.T
	base   string
	client *http.Client
}

func newVisitor(t *testing.T, node *rig.Node) *visitor {
	jar, err := cookiejar.New(nil)
	rig.Check(t, err)
	return &visitor{t: t, base: node.URL, client: &http.Client{Jar: jar}}
}

func signIn(t *testing.T, node *rig.Node, key string) *visitor {
	t.Helper()
	v := newVisitor(t, node)
	v.open("/admin").press("Sign in", "key", key).at("/admin")
	return v
}

func (v *visitor) open(path string) page {
	v.t.Helper()
	return v.send(http.MethodGet, path, nil)
}

// send makes any request. Headers come as name and value.
func (v *visitor) send(method, path string, form url.Values, headers ...string) page {
	v.t.Helper()
	p, err := v.try(method, path, form, headers...)
	rig.Check(v.t, err)
	return p
}

func (v *visitor) try(method, path string, form url.Values, headers ...string) (page, error) {
	request, err := http.NewRequest(method, v.base+path, strings.NewReader(form.Encode()))
	if err != nil {
		return page{}, err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := v.client.Do(request)
	if err != nil {
		return page{}, err
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		return page{}, err
	}
	root, err := html.Parse(strings.NewReader(string(body)))
	return page{visitor: v, status: response.StatusCode, header: response.Header, url: response.Request.URL, body: string(body), root: root}, err
}

// awaitText opens a page until it shows a text.
func (v *visitor) awaitText(path, text string) (p page) {
	v.t.Helper()
	rig.Eventually(v.t, path+" shows "+text, func() bool {
		p = v.open(path).is(http.StatusOK)
		return strings.Contains(p.text(), text)
	})
	return p
}
