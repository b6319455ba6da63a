package webhook

import (
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/signedcall"
)

const (
	maxTextLength = 1_000
	maxOverlap    = 30 * 24 * time.Hour
	secretBytes   = 32
)

// check returns the settings as they are stored, and everything that is wrong with them.
func (e *Endpoints) check(s reaction.WebhookSettings) (_ reaction.WebhookSettings, faults []order.Fault) {
	s.URL, s.Description = strings.TrimSpace(s.URL), strings.TrimSpace(s.Description)
	if err := e.checkURL(s.URL); err != nil {
		faults = append(faults, order.Fault{Pointer: "/url", Detail: err.Error()})
	}
	if err := checkText(s.Description); err != nil {
		faults = append(faults, order.Fault{Pointer: "/description", Detail: err.Error()})
	}
	known := order.EventTypes()
	for i, name := range s.EventTypes {
		if !slices.Contains(known, name) {
			faults = append(faults, order.Fault{Pointer: "/event_types/" + strconv.Itoa(i), Detail: "must be one of " + strings.Join(known, ", ")})
		}
	}
	s.EventTypes = slices.DeleteFunc(known, func(name string) bool { return !slices.Contains(s.EventTypes, name) })
	return s, faults
}

func (e *Endpoints) checkURL(text string) error {
	if text == "" {
		return errors.New("is required")
	}
	if err := checkText(text); err != nil {
		return err
	}
	parsed, err := url.Parse(text)
	if err != nil || parsed.Hostname() == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return errors.New("must start with https:// or http:// and name a host")
	}
	if port, err := strconv.ParseUint(parsed.Port(), 10, 16); parsed.Port() != "" && (err != nil || port == 0) {
		return errors.New("must have a port from 1 to 65535")
	}
	if strings.Contains(text, " ") {
		return errors.New("must not contain a space; write it as %20")
	}
	// This only says early what the guard will say at connect time, when it also sees what a name stands for.
	if address, err := netip.ParseAddr(parsed.Hostname()); err == nil && !e.guard.permits(address) {
		return fmt.Errorf("cannot be called: %w", refusedError{address})
	}
	return nil
}

func checkText(text string) error {
	switch {
	case !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl):
		return errors.New("must be one line of UTF-8 text")
	case utf8.RuneCountInString(text) > maxTextLength:
		return fmt.Errorf("must be at most %d characters", maxTextLength)
	}
	return nil
}

// checkSecret passes an empty secret, in place of which one is made.
func checkSecret(secret string) []order.Fault {
	err := checkText(secret)
	if err == nil && secret != "" {
		_, err = signedcall.ParseSecret(secret)
	}
	if err != nil {
		return []order.Fault{{Pointer: "/secret", Detail: err.Error()}}
	}
	return nil
}

func checkOverlap(overlap time.Duration) []order.Fault {
	if overlap < 0 || overlap > maxOverlap {
		return []order.Fault{{Pointer: "/overlap_seconds", Detail: fmt.Sprintf("must be from 0 to %.0f, which is 30 days", maxOverlap.Seconds())}}
	}
	return nil
}

func newSecret() string {
	key := make([]byte, secretBytes)
	_, _ = rand.Read(key) // It never fails.
	return "whsec_" + base64.StdEncoding.EncodeToString(key)
}
