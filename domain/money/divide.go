package money

import (
	"slices"

	"github.com/shopspring/decimal"
)

// Portion returns a × k / n, rounded down to a's last digit. The differences
// between successive portions add up to exactly a when k reaches n.
func (a Amount) Portion(k, n int64) Amount {
	product := a.Times(k)
	if product.large == nil {
		return Amount{units: product.units / n, decimals: product.decimals}
	}
	quotient, _ := product.large.QuoRem(decimal.NewFromInt(n), a.decimals)
	return FromDecimal(quotient)
}

// Spread divides a in proportion to weights, so that the shares add up to
// exactly a. The minor units left over by rounding down go to the largest
// remainders, and a tie goes to the earlier share. Unless a is zero, the
// weights must add up to more than zero.
func (a Amount) Spread(weights []Amount) []Amount {
	shares := slices.Repeat([]Amount{a}, len(weights))
	if a.IsZero() {
		return shares
	}
	var sum Amount
	for _, weight := range weights {
		sum = sum.Add(weight)
	}

	left := a
	remainders := make([]decimal.Decimal, len(weights))
	byRemainder := make([]int, len(weights))
	for i, weight := range weights {
		share, remainder := a.Decimal().Mul(weight.Decimal()).QuoRem(sum.Decimal(), a.decimals)
		shares[i], remainders[i] = FromDecimal(share), remainder
		left = left.Sub(shares[i])
		byRemainder[i] = i
	}
	slices.SortStableFunc(byRemainder, func(i, j int) int { return remainders[j].Cmp(remainders[i]) })

	minorUnit := FromDecimal(decimal.New(1, -a.decimals))
	for _, i := range byRemainder[:left.Decimal().Shift(a.decimals).IntPart()] {
		shares[i] = shares[i].Add(minorUnit)
	}
	return shares
}
