package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"slices"

	amqp "github.com/rabbitmq/amqp091-go"

	"github.com/orderlog/orderlog/cmd/internal/rabbitserver"
	"github.com/orderlog/orderlog/infrastructure/forwarder"
)

// A rabbitBroker is a real RabbitMQ, with one durable queue that takes every message.
type rabbitBroker struct {
	url     string
	channel *amqp.Channel
}

func (b *bench) withRabbitMQ(measure func(broker) error) error {
	installed := slices.IndexFunc(rabbitserver.Programs, func(name string) bool {
		_, err := exec.LookPath(name)
		return err == nil
	})
	if installed < 0 {
		report("Forward to RabbitMQ", "left out: rabbitmq-server is not installed", "", "")
		return nil
	}
	dir, err := os.MkdirTemp(b.dir, "rabbitmq")
	if err != nil {
		return err
	}
	server, err := rabbitserver.New(rabbitserver.Programs[installed], dir, "")
	if err != nil {
		return err
	}
	defer server.Close()
	if err := server.Start(); err != nil {
		return err
	}
	conn, err := amqp.Dial(server.URL)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	channel, err := conn.Channel()
	if err != nil {
		return err
	}
	_, err = channel.QueueDeclare(destination, true, false, false, false, nil)
	err = errors.Join(err, channel.ExchangeDeclare(destination, amqp.ExchangeTopic, true, false, false, false, nil),
		channel.QueueBind(destination, "#", destination, false, nil), channel.Confirm(false))
	if err != nil {
		return err
	}
	return measure(rabbitBroker{url: server.URL, channel: channel})
}

func (r rabbitBroker) setting() string { return "ORDERLOG_RABBITMQ_URL=" + r.url }

func (r rabbitBroker) publish(ctx context.Context, messages []forwarder.Message) error {
	const mandatory, immediate = true, false
	var pending []*amqp.DeferredConfirmation
	for _, m := range messages {
		confirmation, err := r.channel.PublishWithDeferredConfirm(destination, m.Key, mandatory, immediate, amqp.Publishing{
			Body: m.Body, MessageId: m.ID, Type: m.Type, Headers: amqp.Table{"type": m.Type},
			ContentType: forwarder.ContentType, DeliveryMode: amqp.Persistent,
		})
		if err != nil {
			return err
		}
		pending = append(pending, confirmation)
	}
	for _, confirmation := range pending {
		if acked, err := confirmation.WaitContext(ctx); !acked {
			return errors.Join(errors.New("a message was not confirmed"), err)
		}
	}
	return nil
}

func (r rabbitBroker) take(ctx context.Context, count int) (bodies [][]byte, err error) {
	const consumer = "bench"
	deliveries, err := r.channel.ConsumeWithContext(ctx, destination, consumer, true, false, false, false, nil)
	if err != nil {
		return nil, err
	}
	// Once cancelled, the consumer still gives what is on its way, which would be repeats.
	for delivery := range deliveries {
		if bodies = append(bodies, delivery.Body); len(bodies) == count {
			err = r.channel.Cancel(consumer, false)
		}
	}
	if len(bodies) < count {
		err = errors.Join(errors.New("the queue gave no more"), ctx.Err())
	}
	return bodies, err
}
