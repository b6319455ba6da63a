package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/infrastructure/forwarder"
)

const (
	// destination is the default topic and exchange.
	destination = "orderlog.events"
	// inFlight is how many messages a baseline sends before it waits: a forwarder's batch.
	inFlight = 500
)

// A broker takes messages from a forwarder or from its baseline, and gives them back.
type broker interface {
	// setting switches its forwarder on.
	setting() string
	// publish returns when the broker has acknowledged all the messages.
	publish(context.Context, []forwarder.Message) error
	// take removes so many messages, and returns their bodies.
	take(ctx context.Context, count int) ([][]byte, error)
}

// forward sends a backlog to each broker, by default of 100,000 events. It is made
// over HTTP, so that the orders' events lie among each other as a busy shop's do.
func (b *bench) forward(db *database) error {
	if _, err := db.startNode(); err != nil {
		return err
	}
	_, err := db.throughput(load{nodes: db.nodes, connections: connections, count: max(b.Orders/40, 5*inFlight)}, func(c *client, i int) error {
		if err := placeAndPay(c, storedID(i)); err != nil {
			return err
		}
		return cancel(c, storedID(i))
	})
	if err = errors.Join(err, db.stopNodes()); err != nil {
		return err
	}
	if err := withKafka(func(to broker) error { return db.forwardTo(to, "kafka", "kfake, a stand-in for Kafka") }); err != nil {
		return err
	}
	return b.withRabbitMQ(func(to broker) error { return db.forwardTo(to, "rabbitmq", "RabbitMQ") })
}

func (db *database) forwardTo(to broker, name, label string) error {
	events, err := db.number("orderlog.head()")
	if err != nil {
		return err
	}
	work := fmt.Sprintf("Forward %.0f events to %s", events, label)
	_, err = db.compare(work, "%.0f a second", []string{"its client alone"}, func() (c comparison, err error) {
		if c.figure, err = db.forwardAll(to, name, events); err != nil {
			return c, err
		}
		messages, err := takeEach(db.ctx, to, int(events))
		if err != nil {
			return c, fmt.Errorf("from the forwarder: %w", err)
		}
		started := time.Now()
		for batch := range slices.Chunk(messages, inFlight) {
			if err := to.publish(db.ctx, batch); err != nil {
				return c, err
			}
		}
		c.baselines[0] = events / time.Since(started).Seconds()
		_, err = takeEach(db.ctx, to, len(messages))
		return c, err
	})
	return err
}

// forwardAll has a new node send the whole log, and returns its events a second.
// What it sent before it was ready is not counted.
func (db *database) forwardAll(to broker, name string, head float64) (float64, error) {
	if _, _, err := db.timed("forwarders", "set", name, "0"); err != nil {
		return 0, err
	}
	if _, err := db.startNode(to.setting()); err != nil {
		return 0, err
	}
	offset := "SELECT position FROM orderlog.forwarders WHERE name = '" + name + "'"
	first, err := db.number(offset)
	started, moved := time.Now(), time.Now()
	for at := first; err == nil && at < head; {
		time.Sleep(10 * time.Millisecond)
		before := at
		if at, err = db.number(offset); at > before {
			moved = time.Now()
		} else if time.Since(moved) > catchUpLimit {
			err = fmt.Errorf("the forwarder stands still at %.0f of %.0f", at, head)
		}
	}
	if first == head {
		err = errors.New("the backlog was gone before the node was ready; try more --orders")
	}
	return (head - first) / moved.Sub(started).Seconds(), errors.Join(err, db.stopNodes())
}

// takeEach requires that the broker holds each of the log's events once, and
// returns their messages in the log's order.
func takeEach(ctx context.Context, from broker, events int) ([]forwarder.Message, error) {
	ctx, stop := context.WithTimeout(ctx, catchUpLimit)
	defer stop()
	bodies, err := from.take(ctx, events)
	if err != nil {
		return nil, fmt.Errorf("%d of %d events arrived: %w", len(bodies), events, err)
	}
	messages := make([]forwarder.Message, events)
	for _, body := range bodies {
		var event struct {
			ID      string `json:"id"`
			Type    string `json:"type"`
			Subject string `json:"subject"`
			Data    struct {
				Position int `json:"position"`
			} `json:"data"`
		}
		if err := json.Unmarshal(body, &event); err != nil {
			return nil, err
		}
		i := event.Data.Position - 1
		if i < 0 || i >= events || messages[i].Body != nil {
			return nil, fmt.Errorf("position %d arrived twice, or is not in the log", event.Data.Position)
		}
		messages[i] = forwarder.Message{Key: event.Subject, ID: event.ID, Type: event.Type, Body: body}
	}
	return messages, nil
}
