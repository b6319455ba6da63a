package orders_test

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/order"
)

// atOnce sends count POSTs together, spread over the nodes. Request gives each
// one's path, body and headers.
func atOnce(t *testing.T, nodes []*rig.Node, count int, request func(i int) []string) []rig.Answer {
	t.Helper()
	answers, errs := make([]rig.Answer, count), make([]error, count)
	var racing sync.WaitGroup
	for i := range count {
		racing.Go(func() {
			r := request(i)
			answers[i], errs[i] = nodes[i%len(nodes)].Try(http.MethodPost, r[0], r[1], r[2:]...)
		})
	}
	racing.Wait()
	for _, err := range errs {
		rig.Check(t, err)
	}
	return answers
}

func statuses(answers []rig.Answer) []int {
	return slices.Sorted(slices.Values(rig.Map(answers, func(a rig.Answer) int { return a.Status })))
}

func TestRacesAcrossTwoNodes(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	// They start together, so they also race to migrate.
	nodes := []*rig.Node{r.Launch([]string{"serve"}), r.Launch([]string{"serve"})}
	nodes[0].AwaitStart()
	nodes[1].AwaitStart()

	t.Run("twenty placements with one key make one order", func(t *testing.T) {
		answers := atOnce(t, nodes, 20, func(int) []string { return []string{"/v1/orders", rig.Mugs(""), "Idempotency-Key: once"} })
		replayed := 0
		for _, answer := range answers {
			rig.Equal(t, "answer", answer.Body, answers[0].Body)
			rig.Equal(t, "status", answer.Status, http.StatusCreated)
			if answer.Header.Get("Idempotent-Replayed") == "true" {
				replayed++
			}
		}
		rig.Equal(t, "replayed answers", replayed, 19)
		rig.Equal(t, "events", rig.Query[int](r, "SELECT count(*) FROM orderlog.events"), 1)
	})

	t.Run("one of two credits that do not both fit passes", func(t *testing.T) {
		for round := range 10 {
			path := nodes[0].In(t).PlacePaid(rig.Mugs("", `"shipping_fee": "70.00"`))
			answers := atOnce(t, nodes, 2, func(i int) []string {
				return []string{path + "/refunds", `{"amount": "60.00"}`, fmt.Sprint("Idempotency-Key: credit-", round, "-", i)}
			})
			rig.Equal(t, "statuses", statuses(answers), []int{http.StatusOK, http.StatusConflict})
			nodes[0].In(t).AwaitRefunded(path, "60.00")
		}
	})

	t.Run("cancel races ship, and only a cancellation refunds", func(t *testing.T) {
		for round := range 10 {
			id := "race-" + strconv.Itoa(round)
			path := nodes[0].In(t).PlacePaid(rig.Mugs(id))
			answers := atOnce(t, nodes, 2, func(i int) []string { return []string{path + []string{"/cancel", "/shipments"}[i], ""} })
			rig.Equal(t, "statuses", statuses(answers), []int{http.StatusOK, http.StatusConflict})
			r.AwaitQuiet()
			status, refunds := order.StatusShipped, 0
			if answers[0].Status == http.StatusOK {
				status, refunds = order.StatusCanceled, 1
			}
			rig.Equal(t, "status", nodes[1].In(t).Get(path).Order().Status, status)
			rig.Equal(t, "refunds", len(r.Shop.Refunds(id)), refunds)
		}
	})

	t.Run("twenty commands on one order all have their events", func(t *testing.T) {
		path := nodes[0].In(t).Place(rig.Mugs("busy"))
		answers := atOnce(t, nodes, 20, func(i int) []string {
			return []string{path + "/payments", fmt.Sprintf(`{"reference": "p%d", "amount": "1.00"}`, i)}
		})
		rig.Equal(t, "statuses", statuses(answers), slices.Repeat([]int{http.StatusOK}, 20))
		o := nodes[1].In(t).Get(path).Order()
		rig.Equal(t, "version and paid", fmt.Sprint(o.Version, " ", o.Totals.Paid), "21 20.00")
	})
}
