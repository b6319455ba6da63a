package main

import (
	"fmt"
	"math/rand/v2"
)

// The shop has many customers and a few thousand products, so that the indexes
// are written all over, as real ones are.
const (
	customers = 200_000
	products  = 5_000
	total     = "61.48"
)

const address = `{"receiver": {"name": "Test Buyer%[1]d", "phone": "+44 20 7946 0000"}, ` +
	`"address": {"line1": "%[1]d Example Street", "city": "London", "postal_code": "N1 1AA", "country": "GB"}}`

// newOrder returns a three-line order. With an empty id the service makes one.
func newOrder(id string) string {
	return fmt.Sprintf(`{"id": "%[2]s", "currency": "GBP", `+
		`"customer": {"id": "c-%[1]d", "name": "Test Buyer%[1]d", "email": "buyer%[1]d@example.com"}, "lines": [`+
		`{"sku": "SKU-%[3]d", "name": "Stoneware mug", "quantity": 2, "unit_price": "12.50"}, `+
		`{"sku": "SKU-%[4]d", "name": "Linen tea towel", "quantity": 1, "unit_price": "8.99"}, `+
		`{"sku": "SKU-%[5]d", "name": "Beeswax candle", "quantity": 3, "unit_price": "7.83"}], `+
		`"shipping_fee": "4.00", "shipping": `+address+`}`,
		rand.N(customers), id, rand.N(products), rand.N(products), rand.N(products))
}

func placeOne(c *client, _ int) error { return c.do("POST", "/v1/orders", newOrder("")) }

func placeAndPay(c *client, id string) error {
	if err := c.do("POST", "/v1/orders", newOrder(id)); err != nil {
		return err
	}
	return c.do("POST", "/v1/orders/"+id+"/payments", `{"reference": "pay-`+id+`", "amount": "`+total+`"}`)
}

func cancel(c *client, id string) error {
	return c.do("POST", "/v1/orders/"+id+"/cancel", `{"reason": "changed my mind"}`)
}
