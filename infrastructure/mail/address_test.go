package mail

import (
	netmail "net/mail"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAddressIsOneRoutableMailbox(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		" Buyer+tag@Example.COM ":                  "Buyer+tag@example.com",
		"Test Buyer <buyer@example.com>":           "buyer@example.com",
		"buyer@실례.테스트":                             "buyer@xn--9n2bp8q.xn--9t4b11yi5a",
		"buyer@":                                   "",
		"buyer@[127.0.0.1]":                        "",
		"a@example.com; b@example.com":             "",
		"a@example.com>\r\nRCPT TO:<b@example.com": "",
		strings.Repeat("a", 250) + "@example.com":  "",
	} {
		if got, err := ParseAddress(text); got.mailbox != want || (err == nil) != (want != "") {
			t.Errorf("%q: got %q and %v, want %q", text, got.mailbox, err, want)
		}
	}
}

func TestNoNameChangesWhoAHeaderIsFor(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.StringOf(rapid.RuneFrom([]rune("a한😀 \t\r\n\x00\"\\<>@,;:()=?"))).Draw(t, "name")
		header := Address{name: name, mailbox: "buyer@example.com"}.header().String()
		read, err := netmail.ParseAddressList(header)
		if err != nil || len(read) != 1 || read[0].Address != "buyer@example.com" || strings.ContainsAny(header, "\r\n\x00") {
			t.Fatalf("%q is read as %v, %v", header, read, err)
		}
	})
}
