package rig

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
)

var formToken = regexp.MustCompile(`name="csrf" value="([^"]+)"`)

// FormToken returns the csrf field of a console's page.
func FormToken(page string) string { return formToken.FindStringSubmatch(page)[1] }

// Browser returns a function that submits a form of the console, and gives the page that it leads to.
func (c Client) Browser() func(path string, form url.Values) string {
	jar, err := cookiejar.New(nil)
	Check(c.t, err)
	browser := &http.Client{Jar: jar}
	return func(path string, form url.Values) string {
		response, err := browser.PostForm(c.URL+path, form)
		Check(c.t, err)
		defer func() { _ = response.Body.Close() }()
		page, err := io.ReadAll(response.Body)
		Check(c.t, err)
		return string(page)
	}
}
