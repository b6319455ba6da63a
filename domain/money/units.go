package money

import "math/bits"

// Package decimal allocates for every sum, and replaying an order makes hundreds.
// So amounts are added as whole numbers, and it gets only those that would overflow.

// maxDigits leaves an int64 room for the sum of two amounts.
const maxDigits = 18

var powersOfTen = [maxDigits + 1]int64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

func fits(units int64) bool { return magnitude(units) < 1e18 }

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

// unitsTimes reports false if a or the product is large.
func (a Amount) unitsTimes(n int64) (int64, bool) {
	high, low := bits.Mul64(magnitude(a.units), magnitude(n))
	return a.units * n, a.large == nil && high == 0 && low < 1e18
}

// align returns the units of both amounts, at the decimals of the finer one.
// It reports false if either is then large.
func align(a, b Amount) (x, y int64, ok bool) {
	switch {
	case a.large != nil || b.large != nil:
		return 0, 0, false
	case a.decimals < b.decimals:
		x, ok = a.unitsTimes(powersOfTen[b.decimals-a.decimals])
		return x, b.units, ok
	default:
		y, ok = b.unitsTimes(powersOfTen[a.decimals-b.decimals])
		return a.units, y, ok
	}
}
