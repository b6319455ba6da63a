package main

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"strings"
)

// list times single queries of the order list, one at a time, on all the orders.
func (b *bench) list(db *database) error {
	const tries = 200
	if _, err := db.stock(b.Orders); err != nil {
		return err
	}
	if _, err := db.startNode(); err != nil {
		return err
	}
	search := func(format string, args ...any) string { return "q=" + url.QueryEscape(fmt.Sprintf(format, args...)) }
	someone := func() int { return customers/10 + rand.N(customers*9/10) }
	for _, listing := range []struct {
		name  string
		query func() string
	}{
		{"first page", func() string { return "" }},
		{"deep page", func() string { return "cursor=" + b.cursorAt(rand.N(b.Orders)) }},
		{"deep page of one status", func() string { return "status=canceled&cursor=" + b.cursorAt(rand.N(b.Orders)) }},
		{"view that no order is in", func() string { return []string{"on_hold=true", "return_status=requested"}[rand.N(2)] }},
		{"view that many are in", func() string { return []string{"ready_to_ship=true", "has_balance=true"}[rand.N(2)] }},
		{"search by e-mail", func() string { return search("buyer%d@example.com", someone()) }},
		{"search by two unfinished words, one in every order", func() string { return search("tes buyer%d", someone()/10) }},
		{"search by SKU or its start", func() string { return search("sku-%d", rand.N(products)) }},
		{"search by a word in every order", func() string { return search("test") }},
		{"search by phone number", func() string { return search("%s%s", []string{"0", "+44 "}[rand.N(2)], phone(someone())) }},
		{"search by its last four digits", func() string { return search("%04d", rand.N(10_000)) }},
		{"search by postcode", func() string { return search("%s", postcode(someone())) }},
		{"search by the number in an id", func() string { return search("%s", strings.TrimPrefix(storedID(rand.N(b.Orders)), idPrefix)) }},
		{"search by a refund's reference", func() string { return search("re_%s", storedID(rand.N(b.Orders)/10*10+9)) }},
	} {
		took, err := load{nodes: db.nodes, connections: 1, count: tries}.run(func(c *client, _ int) error { return c.get("/v1/orders?" + listing.query()) })
		if err != nil {
			return err
		}
		report(fmt.Sprintf("With %d orders: %s", b.Orders, listing.name), took.String(), "", "")
	}
	return nil
}
