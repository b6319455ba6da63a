package order

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/domain/money"
)

func TestPlacingFreezesEveryPrice(t *testing.T) {
	given(t).when(Place{
		ID: "1001", Currency: " gbp", Discount: "10", ShippingFee: "5", ShippingTax: "1.05", Total: "103.05", Locale: "en_GB",
		Lines: []NewLine{
			{SKU: "A", Quantity: 1, UnitPrice: "65", Discount: "5", Tax: "7"},
			{Name: "Screws", Quantity: 3, UnitPrice: "13.333333"},
		},
		Shipping: &Shipping{Receiver: london.Receiver, Address: Address{Line1: london.Address.Line1, Country: " gb "}},
	}).then(Placed{
		OrderID: "1001", PlacedAt: noon, Currency: "GBP", ShippingTax: amount("1.05"), Shipping: &london, Locale: "en-GB",
		Lines: []PricedLine{
			{ID: "1", SKU: "A", Quantity: 1, UnitPrice: amount("65.00"), Discount: amount("5.00"), Tax: amount("7.00"), Total: amount("61.00")},
			{ID: "2", Name: "Screws", Quantity: 3, UnitPrice: amount("13.333333"), Discount: amount("0.00"), Tax: amount("0.00"), Total: amount("36.00")},
		},
		Price: Price{Subtotal: amount("105.00"), Discount: amount("15.00"), Shipping: amount("5.00"), Tax: amount("8.05"), Total: amount("103.05")},
	}).status(StatusPaymentWaiting)
}

func TestIncludedTaxIsNotAddedAgain(t *testing.T) {
	p := place(NewLine{SKU: "A", Quantity: 1, UnitPrice: "119", Tax: "19"})
	p.ShippingFee, p.ShippingTax, p.TaxIncluded = "5.95", "0.95", true
	given(t, p).money("124.95", "0.00", "0.00")
}

func TestLargeTotalsAreExact(t *testing.T) {
	p := place(line(2148, "1000000"))
	p.Currency = "KRW"
	given(t, p).money("2148000000", "0", "0")
}

func TestAFreeOrderWaitsForNoPayment(t *testing.T) {
	given(t, place(line(1, "0"))).status(StatusPreparing)
}

func TestAnIDIsUsedOnce(t *testing.T) {
	given(t, place(line(1, "1"))).when(place(line(2, "2"))).thenRefused(CodeOrderExists)
}

func TestEveryFaultOfANewOrderIsNamed(t *testing.T) {
	manyKeys := make(map[string]string)
	for i := range 51 {
		manyKeys[strconv.Itoa(i)] = ""
	}
	for name, c := range map[string]struct {
		change   func(*Place)
		pointers []string
	}{
		"nothing given":       {func(p *Place) { *p = Place{} }, []string{"/id", "/currency", "/lines"}},
		"id with a space":     {func(p *Place) { p.ID = "a b" }, []string{"/id"}},
		"id of dots":          {func(p *Place) { p.ID = ".." }, []string{"/id"}},
		"id too long":         {func(p *Place) { p.ID = strings.Repeat("a", 65) }, []string{"/id"}},
		"empty line":          {func(p *Place) { p.Lines = append(p.Lines, NewLine{}) }, []string{"/lines/1/sku", "/lines/1/quantity", "/lines/1/unit_price"}},
		"quantity of 2^62":    {func(p *Place) { p.Lines[0].Quantity = 1 << 62 }, []string{"/lines/0/quantity"}},
		"line of 10^15":       {func(p *Place) { p.Lines[0] = line(1e9, "1000000") }, []string{"/lines/0/quantity"}},
		"total of 10^15":      {func(p *Place) { p.Lines = []NewLine{line(5e8, "1000000"), line(5e8, "1000000")} }, []string{"/lines"}},
		"too many lines":      {func(p *Place) { p.Lines = slices.Repeat(p.Lines, 5001) }, []string{"/lines"}},
		"line discount":       {func(p *Place) { p.Lines[0].Discount = "10.01" }, []string{"/lines/0/discount"}},
		"order discount":      {func(p *Place) { p.Lines[0].Discount, p.Discount = "5", "5.01" }, []string{"/discount"}},
		"finer than a penny":  {func(p *Place) { p.ShippingFee, p.Lines[0].Tax = "0.001", "0.001" }, []string{"/shipping_fee", "/lines/0/tax"}},
		"total that differs":  {func(p *Place) { p.Total = "10.01" }, []string{"/total"}},
		"total of zero":       {func(p *Place) { p.Total = "0" }, []string{"/total"}},
		"currency and amount": {func(p *Place) { p.Currency, p.Discount = "POUND", "-1" }, []string{"/currency", "/discount"}},
		"unfit text": {func(p *Place) { p.Customer = Customer{ID: "a\x00", Name: "\xff", Email: strings.Repeat("한", 1001)} },
			[]string{"/customer/id", "/customer/name", "/customer/email"}},
		"empty shipping":    {func(p *Place) { p.Shipping = &Shipping{} }, []string{"/shipping/receiver/name", "/shipping/address/line1", "/shipping/address/country"}},
		"too many keys":     {func(p *Place) { p.Metadata = manyKeys }, []string{"/metadata"}},
		"NUL in metadata":   {func(p *Place) { p.Metadata = map[string]string{"a/b": "\x00"} }, []string{"/metadata/a~1b"}},
		"locale":            {func(p *Place) { p.Locale = "../en" }, []string{"/locale"}},
		"pay_by after 9999": {func(p *Place) { p.PayBy = time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC) }, []string{"/pay_by"}},
	} {
		t.Run(name, func(t *testing.T) {
			p := place(line(1, "10"))
			c.change(&p)
			given(t).when(p).thenRefused(CodeInvalidRequest, c.pointers...)
		})
	}
}

func TestAnOrderAtTheLimitsIsPlaced(t *testing.T) {
	p := place(slices.Repeat([]NewLine{{Name: strings.Repeat("한", 1000), Quantity: 1e9, UnitPrice: money.Text("0.000001")}}, 5000)...)
	given(t, p).money("5000000.00", "0.00", "0.00")
}
