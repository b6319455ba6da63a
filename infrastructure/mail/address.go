package mail

import (
	"errors"
	netmail "net/mail"
	"strings"
	"unicode"

	"golang.org/x/net/idna"
)

// The lengths keep a header within the 998 bytes that a line of a mail may have.
const (
	maxAddressBytes  = 254
	maxNameLength    = 60
	maxSubjectLength = 200
)

// An Address is one mailbox, perhaps with a name.
type Address struct {
	name, mailbox string
}

// ParseAddress reads "a@example.com" or "Name <a@example.com>". Its error does
// not quote the text, which may be personal data.
func ParseAddress(text string) (Address, error) {
	errInvalid := errors.New("is not one valid e-mail address")
	parsed, err := netmail.ParseAddress(strings.TrimSpace(text))
	if err != nil {
		return Address{}, errInvalid
	}
	at := strings.LastIndexByte(parsed.Address, '@') + 1
	domain, err := idna.Lookup.ToASCII(parsed.Address[at:]) // Any server can then route a domain in Hangul.
	if err != nil || at+len(domain) > maxAddressBytes {
		return Address{}, errInvalid
	}
	return Address{name: parsed.Name, mailbox: parsed.Address[:at] + domain}, nil
}

func (a Address) domain() string { return a.mailbox[strings.LastIndexByte(a.mailbox, '@')+1:] }

func (a Address) ascii() bool {
	return !strings.ContainsFunc(a.mailbox, func(r rune) bool { return r > unicode.MaxASCII })
}

// header leaves out a name that would not be read back as it was written.
func (a Address) header() *netmail.Address {
	named := &netmail.Address{Name: headerText(a.name, maxNameLength), Address: a.mailbox}
	if read, err := netmail.ParseAddress(named.String()); err != nil || *read != *named {
		named.Name = ""
	}
	return named
}

// headerText makes text one short line, with nothing in it that a mail reader
// would take for an encoded word.
func headerText(text string, maxLength int) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	line := []rune(strings.ReplaceAll(strings.Join(words, " "), "=?", "= ?"))
	if len(line) > maxLength {
		return string(line[:maxLength-1]) + "…"
	}
	return string(line)
}
