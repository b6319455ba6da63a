package money_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/orderlog/orderlog/domain/money"
)

func TestAmountsTakeTheirCurrencysDigits(t *testing.T) {
	for _, c := range []struct{ currency, text, want string }{
		{"GBP", "12.5", "12.50"},
		{" gbp ", " 007 ", "7.00"},
		{"GBP", "1.2300000", "1.23"},
		{"GBP", "-0", "0.00"},
		{"GBP", "999999999999999.99", "999999999999999.99"},
		{"JPY", "80", "80"},
		{"JPY", "80.00", "80"},
		{"krw", "15000", "15000"},
		{"KWD", "18.60", "18.600"},
		{"CLF", "1", "1.0000"},
		{"JPY", "80.5", "must be a whole number in JPY"},
		{"GBP", "0.001", "must have at most 2 decimals in GBP"},
		{"GBP", "-1", "must not be negative"},
		{"GBP", "1000000000000000", "must be less than 10^15"},
	} {
		currency, err := money.ParseCurrency(c.currency)
		if err != nil {
			t.Fatal(err)
		}
		amount, err := currency.Parse(money.Text(c.text))
		got := amount.String()
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%s %q: got %q, want %q", c.currency, c.text, got, c.want)
		}
	}
}

func TestOnlyPlainDecimalsAreAmounts(t *testing.T) {
	for _, text := range []string{"", "1e3", "1E-2", "1,000", "1.2.3", ".5", "5.", "+1", "NaN", "0x10", "１", "£1", "1 000", strings.Repeat("0", 100)} {
		if amount, err := money.Parse(text); err == nil {
			t.Errorf("%q was read as %s", text, amount)
		}
	}
}

func TestUnknownCurrenciesAreRefused(t *testing.T) {
	for _, code := range []string{"", "US", "ABC", "XXX", "XAU", "uſd"} {
		if currency, err := money.ParseCurrency(code); err == nil {
			t.Errorf("%q was read as %s", code, currency)
		}
	}
}

func TestUnitPricesKeepUpToSixDecimals(t *testing.T) {
	for text, want := range map[money.Text]string{"2": "2.00", "0.0010": "0.001", "1.234567": "1.234567"} {
		if got, err := money.Currency("GBP").ParseUnitPrice(text); err != nil || got.String() != want {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
	if got, err := money.Currency("GBP").ParseUnitPrice("1.2345678"); err == nil {
		t.Errorf("seven decimals were read as %s", got)
	}
}

func TestRoundingIsHalfUp(t *testing.T) {
	for text, want := range map[string]string{"0.005": "0.01", "0.025": "0.03", "0.004999": "0.00", "1.005": "1.01"} {
		amount, _ := money.Parse(text)
		if got := money.Currency("GBP").Round(amount).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func pence(n int64) money.Amount {
	amount, err := money.Currency("GBP").Parse(money.Text(fmt.Sprintf("%d.%02d", n/100, n%100)))
	if err != nil {
		panic(err)
	}
	return amount
}

func TestSpreadGivesSparePenceToTheLargestRemaindersAndTiesToTheEarlier(t *testing.T) {
	for _, c := range []struct {
		amount  int64
		weights []money.Amount
		want    string
	}{
		{100, []money.Amount{pence(1000), pence(1000), pence(1000)}, "[0.34 0.33 0.33]"},
		{10, []money.Amount{pence(100), pence(200), pence(400)}, "[0.01 0.03 0.06]"},
		{1, []money.Amount{pence(0), pence(5), pence(5)}, "[0.00 0.01 0.00]"},
		{0, []money.Amount{pence(0), pence(0)}, "[0.00 0.00]"},
	} {
		if got := fmt.Sprint(pence(c.amount).Spread(c.weights)); got != c.want {
			t.Errorf("%d over %v: got %s, want %s", c.amount, c.weights, got, c.want)
		}
	}
}

func TestSharesAddUpAndNoneExceedsItsWeight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var weights []money.Amount
		var total int64
		for _, weight := range rapid.SliceOfN(rapid.Int64Range(0, 1e14), 1, 20).Draw(t, "weights") {
			weights, total = append(weights, pence(weight)), total+weight
		}
		amount := pence(rapid.Int64Range(0, total).Draw(t, "amount"))
		var sum money.Amount
		for i, share := range amount.Spread(weights) {
			if sum = sum.Add(share); share.Exceeds(weights[i]) {
				t.Fatalf("share %s exceeds its weight %s", share, weights[i])
			}
		}
		if !sum.Equal(amount) {
			t.Fatalf("the shares add up to %s, not %s", sum, amount)
		}
	})
}

// The standard library's rationals are the second opinion.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0", "12.50", "-0.00", "1e9", "999999999999999.999999", "0.000000000000000000001", " 7 ", "\x00", "1..2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		amount, err := money.Parse(text)
		if err != nil {
			return
		}
		want, ok := new(big.Rat).SetString(strings.TrimSpace(text))
		if !ok || strings.ContainsAny(text, "eE") || want.Sign() < 0 || want.Cmp(big.NewRat(1e15, 1)) >= 0 || amount.Decimal().Rat().Cmp(want) != 0 {
			t.Fatalf("%q was read as %s", text, amount)
		}
		if fixed := amount.Decimal().StringFixed(-amount.Decimal().Exponent()); amount.String() != fixed {
			t.Fatalf("%s is written as %s", fixed, amount)
		}
		var again money.Amount
		if err := again.UnmarshalText([]byte(amount.String())); err != nil || again.String() != amount.String() {
			t.Fatalf("%s came back as %s, %v", amount, again, err)
		}
	})
}
