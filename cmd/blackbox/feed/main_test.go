// Package feed_test follows the log of real orderlog processes, through the
// feed and through the brokers.
package feed_test

import (
	"fmt"
	"sync"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestMain(m *testing.M) { rig.Main(m) }

const buyer = `"customer": {"id": "c-1", "name": "Test Buyer", "email": "buyer@example.com"}`

// eventsPerOrder is what trade appends for each order.
const eventsPerOrder = 3

// trade places, pays and ships some orders, all at once.
func trade(t *testing.T, client rig.Client, prefix string, orders int) {
	var traders sync.WaitGroup
	for i := range orders {
		id := fmt.Sprintf("%s-%d", prefix, i)
		traders.Go(func() {
			for _, step := range [eventsPerOrder]struct{ path, body string }{
				{"/v1/orders", rig.Mugs(id, buyer)},
				{"/v1/orders/" + id + "/payments", `{"reference": "pay-` + id + `", "amount": "30.00"}`},
				{"/v1/orders/" + id + "/shipments", "{}"},
			} {
				if answer, err := client.Unchecked().Try("POST", step.path, step.body); err != nil || answer.Status/100 != 2 {
					t.Errorf("POST %s: %d %s %v", step.path, answer.Status, answer.Body, err)
				}
			}
		})
	}
	traders.Wait()
}

// span returns the positions from first to last.
func span(first, last int64) (positions []int64) {
	for position := first; position <= last; position++ {
		positions = append(positions, position)
	}
	return positions
}

func positionsOf(events []rig.Event) []int64 {
	return rig.Map(events, func(e rig.Event) int64 { return e.Position })
}
