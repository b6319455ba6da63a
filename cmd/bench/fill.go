package main

import (
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/google/uuid"
	"golang.org/x/sync/errgroup"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/cmd/internal/service"
	"github.com/orderlog/orderlog/domain/order"
)

const idPrefix = "WEB-"

// storedID is the id of the i-th order that fill stores.
func storedID(i int) string { return fmt.Sprint(idPrefix, 1_000_000+i) }

// placedAt spreads the stored orders over the year 2025.
func (b *bench) placedAt(i int) time.Time {
	const year = 365 * 24 * time.Hour
	return time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC).Add(year / time.Duration(b.Orders) * time.Duration(i)).Truncate(time.Second)
}

// stock makes an empty database that of a shop with so many orders, with nothing
// left to catch up on. It returns the seconds that its rebuild took.
func (db *database) stock(orders int) (float64, error) {
	// A first start makes the handlers' checkpoints, which fill moves. Without them the
	// handlers would be reading the whole log while the work is timed.
	if _, err := db.startNode(); err != nil {
		return 0, err
	}
	if err := db.stopNodes(); err != nil {
		return 0, err
	}
	if err := db.fill(0, orders); err != nil {
		return 0, err
	}
	seconds, _, err := db.timed("rebuild")
	return seconds, errors.Join(err, db.settle())
}

// fill stores the orders from one number up to another, two and a half events
// each on average. It goes through the domain and the event
// store but not HTTP, and leaves the read models to a rebuild.
func (db *database) fill(from, to int) (err error) {
	core, err := service.OpenCore(db.ctx, service.Storage{DatabaseURL: db.url}, quiet, service.CoreOptions{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, core.Close()) }()

	var next atomic.Int64
	next.Store(int64(from))
	var group errgroup.Group
	for range 512 {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < to; i = int(next.Add(1)) - 1 {
				records, err := pastOrder(i, db.placedAt(i))
				if err == nil {
					err = core.Store.Append(db.ctx, eventlog.Append{OrderID: storedID(i), Records: records})
				}
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	// These orders have no pay_by, so the reactions would only read past them.
	return db.exec("UPDATE orderlog.reactions SET position = (SELECT max(position) FROM orderlog.events)")
}

// pastOrder returns the history of one of ten orders: three unpaid, two paid,
// four shipped, of which one is delivered, and one cancelled and refunded.
func pastOrder(i int, at time.Time) (records []eventlog.Record, err error) {
	id := storedID(i)
	var place order.Place
	if err := json.Unmarshal([]byte(newOrder(id)), &place); err != nil {
		return nil, err
	}
	pay, ship := order.RecordPayment{Provider: order.ProviderManual, Reference: "pay-" + id, Amount: total}, order.Ship{Carrier: "Post", TrackingNumber: "TRACK" + id}
	commands := [][]order.Command{
		{place}, {place, pay, ship}, {place, pay}, {place}, {place, pay, ship}, {place, pay}, {place}, {place, pay, ship},
		{place, pay, ship, order.ReportDelivery{ShipmentID: "1", Status: order.StatusDelivered}},
		{place, pay, order.Cancel{}, order.RecordRefundOutcome{RefundID: "r" + id, Status: order.RefundStatusSucceeded, Reference: "re_" + id}},
	}[i%10]

	var o order.Order
	for _, command := range commands {
		events, err := order.Decide(o, command, order.Occasion{Actor: "key:checkout", At: at, NewID: func() string { return "r" + id }})
		if err != nil {
			return nil, err
		}
		for _, event := range events {
			records = append(records, eventlog.Record{
				ID: uuid.New(), OrderID: id, Version: len(records) + 1, OccurredAt: at, Event: event,
				Metadata: eventlog.Metadata{Actor: "key:checkout", CorrelationID: uuid.NewString()},
			})
		}
		if o, err = order.Evolve(o, events...); err != nil {
			return nil, err
		}
	}
	return records, nil
}
