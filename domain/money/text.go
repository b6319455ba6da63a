package money

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

const maxTextLength = 64

var (
	errNotANumber = errors.New(`must be a decimal number such as "12.50", with no exponent or separators`)
	errNegative   = errors.New("must not be negative")
	errTooLarge   = errors.New("must be less than 10^15")
)

// Text is an amount as a caller wrote it, not yet checked. Empty means absent.
type Text string

// Parse reads a plain decimal number from 0 up to, but not including, 10^15.
// Its errors read on from the name of a field: "must not be negative".
func Parse(text string) (Amount, error) {
	amount, err := parseSigned(strings.TrimSpace(text))
	switch {
	case err != nil:
		return Amount{}, err
	case amount.sign() < 0:
		return Amount{}, errNegative
	case amount.TooLarge():
		return Amount{}, errTooLarge
	}
	return amount, nil
}

func parseSigned(text string) (Amount, error) {
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	if len(text) > maxTextLength || !allDigits(whole) || hasPoint && !allDigits(fraction) {
		return Amount{}, errNotANumber
	}
	if len(whole)+len(fraction) <= maxDigits && text[0] != '-' {
		return Amount{units: appendDigits(appendDigits(0, whole), fraction), decimals: int32(len(fraction))}, nil
	}
	value, err := decimal.NewFromString(text)
	if err != nil {
		return Amount{}, errNotANumber
	}
	return FromDecimal(value), nil
}

func appendDigits(units int64, digits string) int64 {
	for i := range len(digits) {
		units = 10*units + int64(digits[i]-'0')
	}
	return units
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// String returns the amount with all of its digits, such as "12.50".
func (a Amount) String() string {
	text, _ := a.AppendText(make([]byte, 0, 24))
	return string(text)
}

// AppendText writes what String returns.
func (a Amount) AppendText(text []byte) ([]byte, error) {
	if a.large != nil || a.units < 0 {
		return append(text, a.Decimal().StringFixed(max(a.decimals, 0))...), nil
	}
	for digits := a.decimals; digits > 0 && a.units < powersOfTen[digits]; digits-- {
		text = append(text, '0')
	}
	if text = strconv.AppendInt(text, a.units, 10); a.decimals > 0 {
		text = slices.Insert(text, len(text)-int(a.decimals), '.')
	}
	return text, nil
}

// MarshalText makes an amount a string in JSON, which no reader will round.
func (a Amount) MarshalText() ([]byte, error) { return a.AppendText(nil) }

// UnmarshalText reads what MarshalText wrote. Use [Parse] for people's input.
func (a *Amount) UnmarshalText(text []byte) (err error) {
	*a, err = parseSigned(string(text))
	return err
}
