package main

import (
	"errors"
	"fmt"
)

// life takes orders from placing to refund, with both handlers on. Its baseline is
// placing as the part "place" measures it, on a node with neither.
func (b *bench) life(db *database) error {
	return b.withDatabase("placings", func(placings *database) error {
		var lives []lifeRound
		_, err := b.compare("A whole life: place, pay, readdress, cancel, refund, shipping syncs", "%.0f µs", []string{"a placing"},
			func() (comparison, error) {
				if _, err := placings.startNode(); err != nil {
					return comparison{}, err
				}
				placed, err := placings.throughput(load{nodes: placings.nodes, connections: connections, duration: b.Duration}, placeOne)
				if err = errors.Join(err, placings.stopNodes(), placings.settle()); err != nil {
					return comparison{}, err
				}
				round, err := b.liveOnce(db, len(lives))
				lives = append(lives, round)
				return comparison{1e6 / round.rate, [2]float64{1e6 / placed}}, errors.Join(err, db.stopNodes(), db.settle())
			})
		if err != nil {
			return err
		}
		var all lifeRound
		for _, round := range lives {
			all.orders, all.syncs, all.megabytes = all.orders+round.orders, all.syncs+round.syncs, max(all.megabytes, round.megabytes)
		}
		report("Shipping calls for each life", fmt.Sprintf("%.1f", all.syncs/all.orders), "", "")
		report("Memory of the service at that load", fmt.Sprintf("%.0f MB", all.megabytes), "", "")
		return nil
	})
}

type lifeRound struct {
	rate, orders, syncs, megabytes float64
}

// liveOnce runs one load of whole lives on a new node, and checks that each was refunded once.
func (b *bench) liveOnce(db *database, round int) (r lifeRound, err error) {
	shop, closeShop, err := db.startWithShop()
	defer closeShop()
	if err != nil {
		return r, err
	}
	r.rate, err = db.throughput(load{nodes: db.nodes, connections: connections, duration: b.Duration}, func(c *client, i int) error {
		id := fmt.Sprint(round, "-", i)
		if err := placeAndPay(c, id); err != nil {
			return err
		}
		if err := c.do("PUT", "/v1/orders/"+id+"/shipping", address(customers+i)); err != nil {
			return err
		}
		return cancel(c, id)
	})
	if err != nil {
		return r, err
	}
	r.syncs, r.megabytes = float64(len(shop.Syncs(""))), peakMegabytes(db.nodes[0].Process)
	ofRound := fmt.Sprintf("SELECT count(*) FROM orderlog_read.orders WHERE order_id LIKE '%d-%%'", round)
	if r.orders, err = db.number(ofRound); err != nil {
		return r, err
	}
	refunded, err := db.number(ofRound + " AND refunded = total")
	if refunds := len(shop.Refunds("")); err == nil && (refunds != int(r.orders) || refunded != r.orders) {
		err = fmt.Errorf("of %.0f orders, %.0f are refunded, by %d refunds", r.orders, refunded, refunds)
	}
	return r, err
}
