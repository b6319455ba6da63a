// Package money does exact arithmetic on amounts in ISO 4217 currencies.
package money

import (
	"cmp"

	"github.com/shopspring/decimal"
)

// An Amount is an exact decimal number. It remembers how many decimals it has,
// so an amount made by a [Currency] prints with that currency's digits, and so
// does every sum of such amounts. The zero value is 0.
type Amount struct {
	// units is the number without its point: 1250 for 12.50, whose decimals are 2.
	units    int64
	decimals int32
	// large holds, in place of units, a number with more digits than that can.
	large *decimal.Decimal
}

const maxWholeDigits = 15

var limit = Amount{units: powersOfTen[maxWholeDigits]}

// FromDecimal returns value as an amount with as many decimals as it has.
func FromDecimal(value decimal.Decimal) Amount {
	decimals := -value.Exponent()
	if units := value.Coefficient(); units.IsInt64() && fits(units.Int64()) && decimals >= 0 && decimals <= maxDigits {
		return Amount{units: units.Int64(), decimals: decimals}
	}
	return Amount{decimals: decimals, large: new(value)}
}

// Decimal returns the amount's value.
func (a Amount) Decimal() decimal.Decimal {
	if a.large != nil {
		return *a.large
	}
	return decimal.New(a.units, -a.decimals)
}

// Add returns a + b.
func (a Amount) Add(b Amount) Amount {
	if x, y, ok := align(a, b); ok && fits(x+y) {
		return Amount{units: x + y, decimals: max(a.decimals, b.decimals)}
	}
	return FromDecimal(a.Decimal().Add(b.Decimal()))
}

// Sub returns a − b.
func (a Amount) Sub(b Amount) Amount {
	if x, y, ok := align(a, b); ok && fits(x-y) {
		return Amount{units: x - y, decimals: max(a.decimals, b.decimals)}
	}
	return FromDecimal(a.Decimal().Sub(b.Decimal()))
}

// Times returns a × n.
func (a Amount) Times(n int64) Amount {
	if units, ok := a.unitsTimes(n); ok {
		return Amount{units: units, decimals: a.decimals}
	}
	return FromDecimal(a.Decimal().Mul(decimal.NewFromInt(n)))
}

// Min returns the smaller of a and b.
func (a Amount) Min(b Amount) Amount {
	if a.Exceeds(b) {
		return b
	}
	return a
}

// Exceeds reports whether a > b.
func (a Amount) Exceeds(b Amount) bool { return a.compare(b) > 0 }

// Equal reports whether a and b have the same value, whatever their digits.
func (a Amount) Equal(b Amount) bool { return a.compare(b) == 0 }

// IsZero reports whether a = 0.
func (a Amount) IsZero() bool { return a.sign() == 0 }

// IsPositive reports whether a > 0.
func (a Amount) IsPositive() bool { return a.sign() > 0 }

// TooLarge reports whether a has reached 10^15, the limit of any amount or total.
func (a Amount) TooLarge() bool { return a.compare(limit) >= 0 }

func (a Amount) compare(b Amount) int {
	if x, y, ok := align(a, b); ok {
		return cmp.Compare(x, y)
	}
	return a.Decimal().Cmp(b.Decimal())
}

func (a Amount) sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.units, 0)
}

// round gives a so many decimals. A half goes away from zero.
func (a Amount) round(decimals int32) Amount {
	if decimals >= a.decimals {
		return a.Add(Amount{decimals: decimals})
	}
	return FromDecimal(a.Decimal().Round(decimals))
}
