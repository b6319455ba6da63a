package demo

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/orderlog/orderlog/domain/order"
)

const (
	everydayOrders = 294
	sampleDays     = 35
)

// The orders that show something off. The everyday ones are numbered below them.
const (
	orderWithRetriedRefund = "995"
	orderWithFailedRefund  = "996"
	orderWithManualRefund  = "997"
	orderWithBusyShop      = "998"
	orderThatExpires       = "999"
	orderWithDeadLetter    = "1000"
	// orderToCancel is paid and has not shipped. Its payment is the very last step.
	orderToCancel = "1001"
)

var firstUnit = []order.Units{{LineID: "1", Quantity: 1}}

// everydayStories are the same at every run.
func everydayStories() (stories []*story) {
	random := rand.New(rand.NewPCG(1, 2))
	var weighted []market
	for _, m := range markets {
		weighted = append(weighted, slices.Repeat([]market{m}, m.weight)...)
	}
	ages := make([]time.Duration, everydayOrders)
	for i := range ages {
		ages[i] = 9*time.Hour + time.Duration(random.Int64N(int64(sampleDays*day)))
	}
	slices.Sort(ages)
	for i, age := range ages {
		s := &story{market: weighted[random.IntN(len(weighted))], id: strconv.Itoa(994 - i), ago: age}
		s.live(random)
		stories = append(stories, s)
	}
	return stories
}

func (s *story) live(random *rand.Rand) {
	about := func(d time.Duration) time.Duration { return d/2 + time.Duration(random.Int64N(int64(d))) }
	buyer := 1 + random.IntN(60)
	place := s.basket(random, buyer)
	customer := order.CustomerActor(place.Customer.ID)
	s.place(place)

	fate := random.IntN(100)
	if fate < 4 {
		s.give(about(3*day), support, order.Cancel{Reason: s.words.changedMind})
		return
	}
	s.pay(about(3*time.Minute), order.ProviderHTTP)
	switch {
	case fate < 12:
		s.give(about(4*time.Hour), customer, order.Cancel{Reason: s.words.changedMind}).refunded(about(time.Hour))
		return
	case fate < 18:
		s.give(about(time.Hour), customer, order.ChangeShipping(s.shipping(buyer, buyer+100)))
	case fate < 24 && len(place.Lines) > 1:
		s.give(about(4*time.Hour), support, order.Cancel{Reason: s.words.changedMind, Lines: firstUnit}).refunded(about(time.Hour))
	case fate < 32 && len(place.Lines) > 1:
		s.ship(about(day), "1", firstUnit...).deliver(about(day), "1").ship(about(day), "2").deliver(about(day), "2")
		return
	}
	s.ship(about(day), "1").deliver(about(2*day), "1")
	switch {
	case fate >= 92:
		s.give(about(3*day), support, order.Return{Reason: s.words.damaged, Lines: firstUnit}).refunded(about(time.Hour))
	case fate >= 88:
		s.give(about(day), support, order.GrantCredit{Amount: s.credit, Reason: s.words.lateDelivery}).refunded(about(time.Hour))
	}
}

func (s *story) basket(random *rand.Rand, buyer int) order.Place {
	var lines []order.NewLine
	for _, product := range random.Perm(len(skus))[:1+random.IntN(3)] {
		lines = append(lines, s.line(product, 1+random.Int64N(3)))
	}
	place := s.order(buyer, lines...)
	if random.IntN(6) == 0 {
		place.Discount, place.Metadata = s.credit, map[string]string{"coupon": "WELCOME"}
	}
	return place
}

func showcaseStories() []*story {
	start := func(id string, m market, ago time.Duration, buyer int) *story {
		return (&story{market: m, id: id, ago: ago}).place(m.order(buyer, m.line(0, 3), m.line(1, 1)))
	}
	cancel := order.Cancel{Reason: english.changedMind}
	expiring := britain.order(5, britain.line(6, 1))
	expiring.PayBy = time.Now()

	return []*story{
		start(orderWithRetriedRefund, britain, 8*time.Hour, 1).pay(time.Minute, order.ProviderHTTP).
			give(time.Hour, support, cancel).outcome(time.Minute, order.RefundStatusFailed, "The card's issuer is unavailable").
			then(time.Hour, support, func(o order.Order) order.Command { return order.RetryRefund{RefundID: latestRefund(o)} }).
			refunded(time.Minute),
		start(orderWithFailedRefund, korea, 7*time.Hour, 2).pay(time.Minute, order.ProviderHTTP).
			give(time.Hour, support, order.Cancel{Reason: korean.changedMind}).outcome(time.Minute, order.RefundStatusFailed, "해지된 카드입니다"),
		start(orderWithManualRefund, britain, 6*time.Hour, 4).pay(time.Hour, order.ProviderManual).give(time.Hour, support, cancel),
		start(orderWithBusyShop, britain, 5*time.Hour, 3).pay(time.Minute, order.ProviderHTTP).
			give(40*time.Minute, order.CustomerActor("gb-3"), order.ChangeShipping(britain.shipping(3, 27))).
			give(3*time.Hour, support, cancel).refunded(time.Minute),
		(&story{id: orderThatExpires, ago: time.Hour}).place(expiring),
		start(orderWithDeadLetter, britain, 30*time.Minute, 6),
		start(orderToCancel, britain, 5*time.Minute, 7).pay(5*time.Minute, order.ProviderHTTP),
	}
}
