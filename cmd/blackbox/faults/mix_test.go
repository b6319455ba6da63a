package faults_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
)

const commandsPerOrder = 24

var (
	commonMix = []verb{
		pay, pay, pay, pay, pay, pay, pay, pay, readdress, readdress, rename, cancelAll, cancelUnits, cancelUnits, cancelUnits, reinstate, swap,
		ship, ship, ship, ship, shipAll, shipAll, track, startDelivery, failDelivery, deliver, reopen,
		giveBack, giveBackForFee, giveBackWithPostage, exchange, requestReturn, approveReturn, refuseReturn, withdrawReturn, receiveReturn,
		credit, credit, creditPostage, writeOff, putOnHold, release, note, erase, read,
	}
	// Money off a line can make an exchange leave a balance. That withdraws a disputed
	// overpayment's refund, and the model does not know which payment a refund goes to.
	mixByEndpoint   = slices.Concat(commonMix, []verb{creditLine, creditLine, creditLine})
	mixWithDownload = slices.Concat(mixByEndpoint, slices.Repeat([]verb{shipDownload, cancelDownload, cancelUnits}, 3))
	mixByHand       = slices.Concat(commonMix, slices.Repeat([]verb{transfer, transfer, transfer, void, openDispute, winDispute, loseDispute, withdrawCredit}, 3))
	mixByCard       = []verb{pay, pay, pay, approveRefund, approveRefund, readdress, rename, ship, shipAll, deliver, putOnHold, release, note, erase, read}
)

func mixOf(orderID string) []verb {
	switch {
	case paidByHand(orderID):
		return mixByHand
	case paidByCard(orderID):
		return mixByCard
	case hasDownload(orderID):
		return mixWithDownload
	}
	return mixByEndpoint
}

var requestAnswers = []verb{approveReturn, refuseReturn, withdrawReturn, receiveReturn}

// sequels are the verbs that a success makes possible. Chance alone would seldom line them up.
var sequels = map[verb][]verb{
	pay:           {credit, creditLine, creditPostage, approveRefund},
	credit:        {withdrawCredit},
	cancelUnits:   {reinstate, cancelUnits},
	cancelAll:     {reinstate},
	ship:          {requestReturn, requestReturn, giveBack, giveBackForFee, giveBackWithPostage, exchange, reopen, track},
	shipAll:       {requestReturn, startDelivery, failDelivery, deliver},
	requestReturn: requestAnswers,
	approveReturn: {receiveReturn, withdrawReturn},
	transfer:      {void, openDispute, loseDispute},
	openDispute:   {winDispute, loseDispute, release},
}

// neverStored returns the verbs that should change an order, and have no count.
func neverStored(stored map[verb]int) []verb {
	verbs := slices.Concat([]verb{place, payByCard}, mixWithDownload, mixByHand, mixByCard)
	slices.Sort(verbs)
	return slices.DeleteFunc(slices.Compact(verbs), func(v verb) bool { return v == read || stored[v] > 0 })
}

// A chooser makes up commands, from what the answers so far have told of each order.
type chooser struct {
	mu      sync.Mutex
	numbers int
	known   map[string]knownOrder
}

type knownOrder struct {
	// placing is the command that placed it, once that has been acknowledged.
	placing                               command
	placed, cardPaid, erasable, requested bool
	lastSuccess                           verb
	refund                                refundName
}

func (ch *chooser) number() int {
	ch.mu.Lock()
	defer ch.mu.Unlock()
	ch.numbers++
	return ch.numbers
}

func (ch *chooser) order(orderID string) knownOrder {
	ch.mu.Lock()
	defer ch.mu.Unlock()
	return ch.known[orderID]
}

// choose picks one of the newest orders, so that clients keep meeting on them.
func (ch *chooser) choose(random *rand.Rand, orders int) command {
	c := command{Number: ch.number(), Size: 1 + random.IntN(2)}
	c.OrderID = fmt.Sprint("order-", c.Number/commandsPerOrder+random.IntN(orders))
	known, mix := ch.order(c.OrderID), mixOf(c.OrderID)
	likely := slices.DeleteFunc(slices.Clone(sequels[known.lastSuccess]), func(v verb) bool { return !slices.Contains(mix, v) })
	if len(likely) > 0 && random.IntN(2) == 0 {
		mix = likely
	}
	switch c.Verb = mix[random.IntN(len(mix))]; {
	case c.Verb == read:
	case !known.placed:
		c.Verb = place
	case paidByCard(c.OrderID) && !known.cardPaid:
		c.Verb = payByCard
	case known.erasable && random.IntN(4) == 0: // Soon, while shipping may still have to hear of the last units.
		c.Verb = erase
	case known.requested && random.IntN(3) == 0:
		c.Verb = requestAnswers[random.IntN(len(requestAnswers))]
	case c.is(withdrawCredit, approveRefund):
		if c.Refund = known.refund; c.Refund.ID == "" {
			c.Verb = pay
		}
	}
	switch amount := 1 + random.IntN(mugsPence); {
	case c.Verb == pay:
		c.Size = amount + mugsPence/2
	case c.is(credit, creditLine, writeOff):
		c.Size = 1 + amount/4
	case c.Verb == creditPostage:
		c.Size = 1 + amount%postagePence
	case c.is(requestAnswers...):
		c.Size = 1 + random.IntN(5)/4
	}
	return c
}

// learn takes note of a final answer. A refusal has the zero order.
func (ch *chooser) learn(c command, answer orderJSON) {
	ch.mu.Lock()
	defer ch.mu.Unlock()
	known := ch.known[c.OrderID]
	known.placed = known.placed || c.Verb == place
	if answer.Version > 0 && c.Verb != read {
		known.lastSuccess, known.cardPaid = c.Verb, known.cardPaid || c.Verb == payByCard
		shown := model{picture: answer.picture()}
		known.erasable, known.requested = shown.open() == 0 && !shown.Erased, shown.ReturnStatus == "requested"
	}
	if answer.Version > 0 && c.Verb == place {
		known.placing = c
	}
	if n := len(answer.Refunds); n > 0 {
		last := answer.Refunds[n-1]
		wholeCredit := c.Verb == credit && int(last.Amount) == c.Size // It may have been split among payments.
		if wholeCredit || c.Verb == pay && paidByCard(c.OrderID) && last.PaymentReference == c.paymentReference() {
			known.refund = refundName{ID: last.ID, Command: c.Number}
		}
	}
	if ch.known == nil {
		ch.known = make(map[string]knownOrder)
	}
	ch.known[c.OrderID] = known
}
