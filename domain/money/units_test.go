package money_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/orderlog/orderlog/domain/money"
)

// awkward gives numbers of every length, and often those at which an int64 runs out.
var awkward = rapid.OneOf(rapid.Int64(), rapid.Int64Range(-2000, 2000), rapid.Custom(func(t *rapid.T) int64 {
	edge := rapid.SampledFrom([]int64{1e9, 1 << 32, 1e15, 1e16, 1e17, 5e17, 1e18, math.MaxInt64 - 1}).Draw(t, "edge")
	return edge*rapid.SampledFrom([]int64{-1, 1}).Draw(t, "sign") + rapid.Int64Range(-1, 1).Draw(t, "beside")
}))

var anyDecimal = rapid.Custom(func(t *rapid.T) decimal.Decimal {
	units := big.NewInt(awkward.Draw(t, "units"))
	units.Mul(units, big.NewInt(rapid.SampledFrom([]int64{1, 1, 1, 1000}).Draw(t, "factor")))
	return decimal.NewFromBigInt(units, -rapid.Int32Range(0, 20).Draw(t, "decimals"))
})

func TestArithmeticAgreesWithBigNumbersInValueAndDigits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			x, y, n := anyDecimal.Draw(t, "x"), anyDecimal.Draw(t, "y"), awkward.Draw(t, "n")
			a, b := money.FromDecimal(x), money.FromDecimal(y)
			same := func(what string, want decimal.Decimal, got money.Amount) {
				if text := want.StringFixed(-want.Exponent()); got.String() != text {
					t.Fatalf("%s is %s, want %s", what, got, text)
				}
			}
			same("itself", x, a)
			same("sum", x.Add(y), a.Add(b))
			same("sum of sums", x.Add(y).Add(x.Add(y)), a.Add(b).Add(a.Add(b)))
			same("difference", x.Sub(y), a.Sub(b))
			same("product", x.Mul(decimal.NewFromInt(n)), a.Times(n))
			same("rounded", x.Round(3), money.Currency("KWD").Round(a))
			parts := rapid.Int64Min(1).Draw(t, "parts")
			portion, _ := x.Mul(decimal.NewFromInt(n)).QuoRem(decimal.NewFromInt(parts), -x.Exponent())
			same("portion", portion, a.Portion(n, parts))

			var read money.Amount
			if err := read.UnmarshalText([]byte(a.String())); err != nil {
				t.Fatal(err)
			}
			same("read back", x, read)
			got := [...]bool{a.Exceeds(b), a.Equal(b), a.IsZero(), a.IsPositive(), a.TooLarge()}
			want := [...]bool{x.GreaterThan(y), x.Equal(y), x.IsZero(), x.IsPositive(), x.GreaterThanOrEqual(decimal.New(1, 15))}
			if got != want {
				t.Fatalf("exceeds, equal, zero, positive and too large are %v, want %v", got, want)
			}
		}
	})
}
