package operations_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func repeat(count int, item func(int) string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = item(i)
	}
	return strings.Join(items, ",")
}

func orderOf(lines int, line string) string {
	return `{"currency": "GBP", "lines": [` + repeat(lines, func(int) string { return line }) + `]}`
}

const mug = `{"sku": "MUG", "quantity": 1, "unit_price": "10.00"}`

func TestEachLimitIsReachedAndNotPassed(t *testing.T) {
	t.Parallel()
	node := rig.Start(t).Unchecked()
	line := func(quantity, price string) string {
		return orderOf(1, `{"sku": "MUG", "quantity": `+quantity+`, "unit_price": "`+price+`"}`)
	}
	named := func(length int) string {
		return rig.Mugs("", `"customer": {"name": "`+strings.Repeat("한", length)+`"}`)
	}
	tagged := func(keys int) string {
		return rig.Mugs("", `"metadata": {`+repeat(keys, func(i int) string { return fmt.Sprintf(`"k%d": "v"`, i) })+`}`)
	}
	for name, limit := range map[string]struct {
		pointer, at string
		past        []string
	}{
		"lines":    {"/lines", orderOf(5_000, mug), []string{orderOf(5_001, mug), orderOf(1_000_000, "{}")}},
		"quantity": {"/lines/0/quantity", line("1000000000", "1"), []string{line("1000000001", "1"), line(strings.Repeat("9", 4_000_000), "1")}},
		"amount": {"/lines/0/unit_price", line("1", "999999999999999.99"),
			[]string{line("1", "1000000000000000"), line("1", strings.Repeat("9", 4_000_000)), line("1", "0."+strings.Repeat("1", 4_000_000))}},
		"total":    {"/lines", line("2", "499999999999999.99"), []string{line("2", "500000000000000")}},
		"text":     {"/customer/name", named(1_000), []string{named(1_001), named(1_000_000)}},
		"metadata": {"/metadata", tagged(50), []string{tagged(51), tagged(200_000)}},
	} {
		t.Run(name, func(t *testing.T) {
			node.In(t).Post("/v1/orders", limit.at).OK()
			for _, body := range limit.past {
				answer := node.In(t).Post("/v1/orders", body)
				answer.Refused(http.StatusUnprocessableEntity, "invalid_request")
				rig.Contains(t, answer.Body, `"pointer":"`+limit.pointer)
				rig.Equal(t, "the refusal is short", len(answer.Body) < 256<<10, true)
			}
		})
	}

	body := rig.Mugs("padded")
	body += strings.Repeat(" ", 4<<20-len(body))
	node.Post("/v1/orders", body+" ").Refused(http.StatusRequestEntityTooLarge, "too_large")
	node.Post("/v1/orders", body).OK()
	node.Get("/v1/orders?limit=500").OK()
	node.Get("/v1/orders?limit=501").Refused(http.StatusUnprocessableEntity, "invalid_request")
}
