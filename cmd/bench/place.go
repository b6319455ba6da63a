package main

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"
)

const connections = 64

var (
	protocols = []string{"simple", "prepared"}
	pgbenches = []string{"pgbench", "pgbench -M prepared"}
)

func (b *bench) place(db *database) error {
	one, err := db.startNode()
	if err != nil {
		return err
	}
	busy := load{nodes: db.nodes, connections: connections, duration: b.Duration}

	peak, err := b.compare("Place a 3-line order, 64 connections", "%.0f a second", pgbenches, func() (c comparison, err error) {
		for i, protocol := range protocols {
			if c.baselines[i], _, err = db.pgbench(connections, protocol); err != nil {
				return c, err
			}
		}
		c.figure, err = db.throughput(busy, placeOne)
		return c, err
	})
	if err != nil {
		return err
	}
	report("Memory of the service at that load", fmt.Sprintf("%.0f MB", peakMegabytes(one.Process)), "", "")

	if err := reportProcessorTime(db, busy); err != nil {
		return err
	}
	if err := b.visibility(db, busy, peak/2); err != nil {
		return err
	}
	return reportStorage(db)
}

func (b *bench) single(db *database) error {
	if _, err := db.startNode(); err != nil {
		return err
	}
	_, err := b.compare("Place, one connection: median latency", "%.2f ms", pgbenches, func() (c comparison, _ error) {
		for i, protocol := range protocols {
			_, each, err := db.pgbench(1, protocol)
			if err != nil {
				return c, err
			}
			c.baselines[i] = each.percentile(50)
		}
		own, err := load{nodes: db.nodes, connections: 1, duration: b.Duration}.run(placeOne)
		if err == nil {
			c.figure = own.percentile(50)
		}
		return c, err
	})
	return err
}

// visibility times how long after its answer an order shows in the list.
func (b *bench) visibility(db *database, background load, rate float64) error {
	if err := db.settle(); err != nil {
		return err
	}
	background.rate, background.duration = rate, 2*b.Duration
	var group errgroup.Group
	group.Go(func() error {
		_, err := background.run(placeOne)
		return err
	})

	const probesASecond = 50
	waits := make(latencies, int(background.duration.Seconds()*probesASecond))
	_, err := load{nodes: background.nodes, connections: 16, count: len(waits), rate: probesASecond}.run(func(c *client, i int) error {
		id := fmt.Sprint("probe-", i)
		body := `{"id": "` + id + `", "customer": {"id": "` + id + `"}, "currency": "GBP", "lines": [{"sku": "A", "quantity": 1, "unit_price": "1"}]}`
		if err := c.do("POST", "/v1/orders", body); err != nil {
			return err
		}
		committed := time.Now()
		err := c.get("/v1/orders?customer_id=" + id + "&min_position=" + c.position)
		if waits[i] = time.Since(committed); err == nil && !bytes.Contains(c.body, []byte(id)) {
			return fmt.Errorf("order %s is not listed", id)
		}
		return err
	})
	if err = errors.Join(err, group.Wait()); err == nil {
		report(fmt.Sprintf("Commit to visible in the list, at half of peak (%.0f a second)", rate), waits.String(), "", "")
	}
	return err
}

func reportStorage(db *database) error {
	const perOrder = `SELECT sum(pg_total_relation_size(format('%%I.%%I', schemaname, tablename))) / (SELECT count(*) FROM orderlog_read.orders)
		FROM pg_tables WHERE %s`
	var sizes [3]float64
	for i, tables := range []string{"tablename = 'events'", "tablename = 'idempotency_keys'", "schemaname = 'orderlog_read'"} {
		var err error
		if sizes[i], err = db.number(fmt.Sprintf(perOrder, tables)); err != nil {
			return err
		}
	}
	report("Stored for a placed order, with indexes",
		fmt.Sprintf("%.0f bytes: log %.0f, key %.0f, read models %.0f", sizes[0]+sizes[1]+sizes[2], sizes[0], sizes[1], sizes[2]),
		fmt.Sprintf("%d bytes, the request", len(newOrder(""))), "")
	return nil
}

func (b *bench) threeNodes(db *database) error {
	with := func(count int) (float64, error) {
		err := db.stopNodes()
		for i := 0; i < count && err == nil; i++ {
			_, err = db.startNode()
		}
		if err != nil {
			return 0, err
		}
		return db.throughput(load{nodes: db.nodes, connections: connections, duration: b.Duration}, placeOne)
	}
	_, err := b.compare("Place, three nodes on these same cores", "%.0f a second", []string{"one node"}, func() (c comparison, err error) {
		if c.baselines[0], err = with(1); err == nil {
			c.figure, err = with(3)
		}
		return c, err
	})
	return err
}
