package main

import (
	"fmt"
	"math/rand/v2"
	"net/http/httptest"
	"sync"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/standin"
)

const (
	cancellationsASecond = 100
	slowProvider         = 30 * time.Second
)

// startWithShop starts a node whose handlers call a stand-in shop.
func (db *database) startWithShop() (*standin.Shop, func(), error) {
	shop := standin.NewShop()
	server := httptest.NewServer(shop)
	_, err := db.startNode("ORDERLOG_REFUND_URL="+server.URL+"/refund", "ORDERLOG_SHIPPING_URL="+server.URL+"/shipping",
		"ORDERLOG_SIGNING_SECRET="+shop.Secret, "ORDERLOG_HANDLER_TIMEOUT=1m")
	return shop, server.Close, err
}

func (b *bench) refund(db *database) error {
	shop, closeShop, err := db.startWithShop()
	defer closeShop()
	if err != nil {
		return err
	}
	var toCall latencies
	_, err = b.compare("Cancel while the provider takes 30 s: p99", "%.1f ms", []string{"a fast provider"}, func() (comparison, error) {
		fast, called, err := b.cancellations(db, shop, 0)
		if err != nil {
			return comparison{}, err
		}
		toCall = append(toCall, called...)
		slow, _, err := b.cancellations(db, shop, slowProvider)
		if err != nil {
			return comparison{}, err
		}
		return comparison{slow.percentile(99), [2]float64{fast.percentile(99)}}, nil
	})
	if err == nil {
		report("Cancel to refund call, at 100 a second", toCall.String(), "", "")
	}
	return err
}

// cancellations cancels paid orders at a steady rate. It returns the times from
// sending each cancellation to its answer, and to its refund call.
func (b *bench) cancellations(db *database, shop *standin.Shop, delay time.Duration) (toAnswer, toCall latencies, err error) {
	count, batch := int(b.Duration.Seconds()*cancellationsASecond), rand.Uint32()
	id := func(i int) string { return fmt.Sprint(batch, "-", i) }
	_, err = db.throughput(load{nodes: db.nodes, connections: 16, count: count}, func(c *client, i int) error { return placeAndPay(c, id(i)) })
	if err != nil {
		return nil, nil, err
	}

	var mu sync.Mutex
	sent, over := make(map[string]time.Time), make(chan struct{})
	shop.Script(func(call standin.Call) standin.Reply {
		if call.Refund != nil {
			mu.Lock()
			toCall = append(toCall, time.Since(sent[call.OrderID]))
			mu.Unlock()
			select {
			case <-time.After(delay):
			case <-over:
			}
		}
		return standin.Reply{}
	})
	toAnswer, err = load{nodes: db.nodes, connections: 16, count: count, rate: cancellationsASecond}.run(func(c *client, i int) error {
		mu.Lock()
		sent[id(i)] = time.Now()
		mu.Unlock()
		return cancel(c, id(i))
	})
	close(over)
	if err == nil {
		err = db.awaitCaughtUp()
	}
	mu.Lock()
	defer mu.Unlock()
	return toAnswer, toCall, err
}
