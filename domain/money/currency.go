package money

import (
	"errors"
	"fmt"
	"strings"
)

// A Currency is an ISO 4217 code in capitals, such as "GBP".
type Currency string

// unitPriceDecimals allows for goods that are priced below the minor unit.
const unitPriceDecimals = 6

var errUnknownCurrency = errors.New(`must be an ISO 4217 currency code such as "USD"`)

// ParseCurrency accepts a code in any letter case, with spaces around it.
func ParseCurrency(code string) (Currency, error) {
	code = strings.TrimSpace(code)
	currency := Currency(strings.ToUpper(code))
	if _, known := digitsOf[currency.number()]; !known || len(code) != len(currency) {
		return "", errUnknownCurrency
	}
	return currency, nil
}

// Digits returns the number of decimals in the currency's minor unit.
func (c Currency) Digits() int32 { return digitsOf[c.number()] }

// Zero returns 0 with the currency's digits.
func (c Currency) Zero() Amount { return Amount{decimals: c.Digits()} }

// Parse reads an amount and gives it the currency's digits. It refuses an
// amount that is finer than the minor unit; it never rounds.
func (c Currency) Parse(text Text) (Amount, error) {
	amount, err := Parse(string(text))
	if err != nil {
		return Amount{}, err
	}
	rounded := c.Round(amount)
	switch {
	case rounded.Equal(amount):
		return rounded, nil
	case c.Digits() == 0:
		return Amount{}, fmt.Errorf("must be a whole number in %s", c)
	default:
		return Amount{}, fmt.Errorf("must have at most %d decimals in %s", c.Digits(), c)
	}
}

// ParseUnitPrice is like Parse, but keeps up to six decimals.
func (c Currency) ParseUnitPrice(text Text) (Amount, error) {
	amount, err := Parse(string(text))
	if err != nil {
		return Amount{}, err
	}
	for digits := c.Digits(); digits <= unitPriceDecimals; digits++ {
		if rounded := amount.round(digits); rounded.Equal(amount) {
			return rounded, nil
		}
	}
	return Amount{}, fmt.Errorf("must have at most %d decimals", unitPriceDecimals)
}

// Round rounds half up to the currency's digits.
func (c Currency) Round(a Amount) Amount { return a.round(c.Digits()) }
