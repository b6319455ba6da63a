package mail

import (
	"fmt"
	"strings"
	"testing"
)

// These URLs are only read. Nothing is dialled.
func TestSMTPURLChoosesPortAndEncryption(t *testing.T) {
	t.Parallel()
	for url, want := range map[string]string{
		"smtp://u:hunter2@mail.example.com":         "port 587, TLS true, implicit false",
		"smtps://u:hunter2@mail.example.com/":       "port 465, TLS true, implicit true",
		"smtp://mail.example.com:25?tls=off":        "port 25, TLS false, implicit false",
		"smtp://localhost:1025":                     "port 1025, TLS false, implicit false",
		"smtp://[::1]:1025?tls=on&helo=example.com": "port 1025, TLS true, implicit false",
		"smtp://u:hunter2@mail.example.com?tls=off": "password unencrypted",
		"smtps://mail.example.com?tls=off":          "cannot have tls=off",
		"smtp://mail.example.com?ssl=true":          "takes only",
		"smtp://mail.example.com?ca=absent.pem":     "cannot be read",
		"smtp://mail.example.com:0":                 "port from 1",
		"smtp://u:hunter2#@mail.example.com":        "percent-encoded",
		"smtp://u:1/hunter2@mail.example.com":       "percent-encoded",
		"mail.example.com:587":                      "must look like",
	} {
		s, err := ParseServer(url)
		got := fmt.Sprintf("port %d, TLS %v, implicit %v", s.port, s.tls != nil, s.implicitTLS)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) || strings.Contains(got, "hunter2") {
			t.Errorf("%s: got %q, want %q", url, got, want)
		}
	}
}
