package rig

import (
	"io"
	"net/http"
	"strings"
	"testing"
)

var httpClient = &http.Client{Timeout: patience, Transport: &http.Transport{MaxIdleConnsPerHost: 64}}

// A Client calls the API. It holds every answer, and every request that is
// accepted, against the served OpenAPI document.
type Client struct {
	URL       string
	t         testing.TB
	key       string
	unchecked bool
}

// As returns the client with another key or token.
func (c Client) As(key string) Client { c.key = key; return c }

// In returns the client for a subtest.
func (c Client) In(t testing.TB) Client { c.t = t; return c }

// Unchecked returns a client that skips the OpenAPI checks: for load, and for
// forms that the API forgives but does not advertise.
func (c Client) Unchecked() Client { c.unchecked = true; return c }

// Try sends a request, from any goroutine. Headers are "Name: value".
func (c Client) Try(method, path, body string, headers ...string) (Answer, error) {
	request, err := http.NewRequest(method, c.URL+path, strings.NewReader(body))
	if err != nil {
		return Answer{}, err
	}
	request.Header.Set("Content-Type", "application/json")
	if c.key != "" {
		request.Header.Set("Authorization", "Bearer "+c.key)
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	response, err := httpClient.Do(request)
	if err != nil {
		return Answer{}, err
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	answer := Answer{Status: response.StatusCode, Header: response.Header, Body: string(text), t: c.t, about: method + " " + path}
	if err == nil && !c.unchecked {
		if fault := conforms(c.URL, request, body, answer); fault != nil {
			c.t.Errorf("%s does not match the OpenAPI document: %v", answer.about, fault)
		}
	}
	return answer, err
}

// Do is like Try, but the node must answer.
func (c Client) Do(method, path, body string, headers ...string) Answer {
	c.t.Helper()
	answer, err := c.Try(method, path, body, headers...)
	Check(c.t, err)
	return answer
}

// Get sends a GET.
func (c Client) Get(path string, headers ...string) Answer {
	c.t.Helper()
	return c.Do(http.MethodGet, path, "", headers...)
}

// Post sends a POST.
func (c Client) Post(path, body string, headers ...string) Answer {
	c.t.Helper()
	return c.Do(http.MethodPost, path, body, headers...)
}

// Put sends a PUT.
func (c Client) Put(path, body string, headers ...string) Answer {
	c.t.Helper()
	return c.Do(http.MethodPut, path, body, headers...)
}
