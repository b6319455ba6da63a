package order

import (
	"strconv"

	"github.com/orderlog/orderlog/domain/money"
)

// price checks the amounts of a new order and works out its lines and totals.
func (c *checker) price(p Place, placed *Placed) {
	currency, before := placed.Currency, len(c.faults)
	if !c.lineCount(len(p.Lines)) {
		return
	}
	price := Price{Shipping: c.amount("/shipping_fee", p.ShippingFee, currency)}
	placed.ShippingTax = c.amount("/shipping_tax", p.ShippingTax, currency)
	discount := c.amount("/discount", p.Discount, currency)
	stated := c.amount("/total", p.Total, currency)

	price.Subtotal, price.Discount, price.Tax = currency.Zero(), discount, placed.ShippingTax
	placed.Lines = make([]PricedLine, len(p.Lines))
	discounted := make([]money.Amount, len(p.Lines))
	for i, line := range p.Lines {
		var subtotal money.Amount
		c.within("/lines", i, func() { placed.Lines[i], subtotal = c.line(line, currency) })
		placed.Lines[i].ID = strconv.Itoa(i + 1)
		discounted[i] = subtotal.Sub(placed.Lines[i].Discount)
		price.Subtotal = price.Subtotal.Add(subtotal)
		price.Discount = price.Discount.Add(placed.Lines[i].Discount)
		price.Tax = price.Tax.Add(placed.Lines[i].Tax)
	}
	if len(c.faults) > before || currency == "" {
		return // Sums of faulty amounts would only give misleading faults.
	}
	if price.Discount.Exceeds(price.Subtotal) {
		c.fault("/discount", "must not exceed the %s that the lines cost", price.Subtotal.Sub(price.Discount).Add(discount))
		return
	}

	price.Total = price.Subtotal.Sub(price.Discount).Add(price.Shipping)
	if !p.TaxIncluded {
		price.Total = price.Total.Add(price.Tax)
	}
	for i, share := range discount.Spread(discounted) {
		line := &placed.Lines[i]
		line.Total = discounted[i].Sub(share)
		if !p.TaxIncluded {
			line.Total = line.Total.Add(line.Tax)
		}
	}
	placed.Price = price

	switch {
	case price.Total.TooLarge() || price.Subtotal.TooLarge() || price.Tax.TooLarge():
		c.fault("/lines", "must add up to less than 10^15")
	case !blank(string(p.Total)) && !stated.Equal(price.Total):
		c.fault("/total", "is %s, but the order adds up to %s", stated, price.Total)
	}
}

// line checks one new line, and returns it with its subtotal.
func (c *checker) line(line NewLine, currency money.Currency) (PricedLine, money.Amount) {
	before := len(c.faults)
	if blank(line.SKU) && blank(line.Name) {
		c.fault("/sku", "is required where there is no name")
	}
	c.text("/sku", line.SKU)
	c.text("/name", line.Name)
	c.quantity("/quantity", line.Quantity)
	priced := PricedLine{
		SKU: line.SKU, Name: line.Name, Quantity: line.Quantity,
		UnitPrice: c.unitPrice(line.UnitPrice, currency),
		Discount:  c.amount("/discount", line.Discount, currency),
		Tax:       c.amount("/tax", line.Tax, currency),
	}
	subtotal := currency.Round(priced.UnitPrice.Times(line.Quantity))
	switch {
	case len(c.faults) > before || currency == "":
	case subtotal.TooLarge():
		c.fault("/quantity", "times the unit price must be less than 10^15")
	case priced.Discount.Exceeds(subtotal):
		c.fault("/discount", "must not exceed the line's subtotal of %s", subtotal)
	}
	return priced, subtotal
}

func (c *checker) unitPrice(text money.Text, currency money.Currency) money.Amount {
	price, err := currency.ParseUnitPrice(text)
	switch {
	case blank(string(text)):
		c.fault("/unit_price", "is required")
	case err != nil:
		c.fault("/unit_price", "%v", err)
	}
	return price
}
