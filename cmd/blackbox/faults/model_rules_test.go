package faults_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"path"
	"slices"
	"strconv"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/order"
)

var modelCommands = flag.Int("model-commands", 5_000, "how many commands to give both the model and the order's rules")

func decoded[C order.Command](body string, command C) order.Command {
	if err := json.Unmarshal([]byte(body), &command); err != nil {
		panic(err)
	}
	return command
}

func (c command) inDomain() order.Command {
	_, route, body := c.request()
	switch c.Verb {
	case approveReturn, refuseReturn, withdrawReturn:
		return decoded(body, order.AnswerReturnRequest{RequestID: strconv.Itoa(c.Size), Status: order.RequestStatus(requestStatusAfter[c.Verb])})
	case withdrawCredit:
		return decoded(body, order.WithdrawCredit{RefundID: c.Refund.ID})
	case approveRefund:
		return decoded(body, order.ApproveRefund{RefundID: c.Refund.ID})
	}
	switch path.Base(route) {
	case "return-requests":
		return decoded(body, order.RequestReturn{})
	case "customer":
		return decoded(body, order.ChangeCustomer{})
	case "tracking":
		return decoded(body, order.CorrectTracking{ShipmentID: "1"})
	case "status":
		return decoded(body, order.ReportDelivery{ShipmentID: "1"})
	case "erase":
		return order.Erase{}
	case "orders":
		return decoded(body, order.Place{})
	case "payments":
		return decoded(body, order.RecordPayment{DefaultProvider: order.ProviderHTTP})
	case "void":
		return decoded(body, order.VoidPayment{})
	case "disputes":
		return decoded(body, order.RecordDispute{})
	case "write-off":
		return decoded(body, order.WriteOff{})
	case "hold":
		return decoded(body, order.PlaceHold{})
	case "release":
		return decoded(body, order.ReleaseHolds{})
	case "notes":
		return decoded(body, order.AddNote{})
	case "shipping":
		return decoded(body, order.ChangeShipping{})
	case "cancel":
		return decoded(body, order.Cancel{})
	case "reinstate":
		return decoded(body, order.Reinstate{})
	case "edits":
		return decoded(body, order.Edit{})
	case "reopen":
		return decoded(body, order.Reopen{ShipmentID: "1"})
	case "returns":
		return decoded(body, order.Return{})
	case "shipments":
		return decoded(body, order.Ship{})
	case "refunds":
		return decoded(body, order.GrantCredit{})
	}
	panic("no command for " + route)
}

// Where the two disagree with no fault at all, this says so in a second and for
// certain. The tests with faults would take minutes, and only on some seeds.
func TestTheModelAgreesWithTheRules(t *testing.T) {
	var ch chooser
	stored, unseen := make(map[verb]int), order.EventTypes()
	random, orders, models := rand.New(rand.NewPCG(1, 1)), make(map[string]order.Order), make(map[string]model)
	given, ids := make(map[string][]command), 0
	occasion := order.Occasion{Actor: "key:test", At: epoch, NewID: func() string { ids++; return fmt.Sprint(ids) }}
	for range *modelCommands {
		c := ch.choose(random, 3)
		if c.Verb == read {
			continue
		}
		events, err := order.Decide(orders[c.OrderID], c.inDomain(), occasion)
		var got, want outcome
		if refusal, refused := errors.AsType[*order.Refusal](err); refused {
			got.Refusal = string(refusal.Code)
		} else {
			rig.Check(t, err)
			orders[c.OrderID], err = order.Evolve(orders[c.OrderID], events...)
			rig.Check(t, err)
			body, err := json.Marshal(query.ViewOrder(orders[c.OrderID]))
			rig.Check(t, err)
			var answer orderJSON
			got, answer = reply{status: http.StatusOK, body: body}.outcome()
			ch.learn(c, answer)
		}
		for _, event := range events {
			stored[c.Verb]++
			unseen = slices.DeleteFunc(unseen, func(name string) bool { return name == event.Type() })
		}
		given[c.OrderID] = append(given[c.OrderID], c)
		if got.Refusal == "" && models[c.OrderID].unmovedBy(c) != (len(events) == 0) {
			t.Fatalf("after %v\nthe rules give %d events, and the model disagrees", given[c.OrderID], len(events))
		}
		if models[c.OrderID], want = models[c.OrderID].run(c); got != want {
			t.Fatalf("after %v\nthe rules give %+v\nthe model     %+v", given[c.OrderID], got, want)
		}
	}
	rig.Equal(t, "commands that never succeeded", neverStored(stored), []verb{})
	// A new type of event belongs in the mix, unless it comes of what a provider says.
	rig.Equal(t, "events that the mix never causes", unseen,
		[]string{"RefundCompleted", "RefundFailed", "RefundRetried", "PaymentDoubted", "PaymentConfirmed", "RefundPaidTwice"})
}
