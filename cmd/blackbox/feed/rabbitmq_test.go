package feed_test

import (
	"fmt"
	"sync"
	"testing"

	amqp "github.com/rabbitmq/amqp091-go"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// RabbitMQ is slow to boot, so these tests share one broker and one restart.
func TestRabbitMQ(t *testing.T) {
	t.Parallel()
	broker := newRabbitBroker(t)
	rabbitLosesNothing(t, broker)
	for name, test := range map[string]func(*testing.T, *rabbitBroker){
		"TooLargeBecomesADeadLetter":   rabbitRefusesLargeEvent,
		"FullQueueKeepsTheOrder":       rabbitQueueIsFull,
		"NothingPassesAnUnroutedEvent": rabbitRoutesOnlySomeTypes,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, broker)
		})
	}
}

// The broker is down at first, then has no queue, then is killed, and so is the forwarder.
func rabbitLosesNothing(t *testing.T, broker *rabbitBroker) {
	const exchange, orders = "orderlog.events", 20
	r := rig.New(t, "ORDERLOG_RABBITMQ_URL="+broker.tlsURL)
	api, first := r.Start("ORDERLOG_ROLE=api"), r.Start("ORDERLOG_ROLE=worker")
	awaitError(t, r, "connection refused")
	rig.Contains(t, r.MustRun("forwarders"), "rabbitmq", "failing", "connection refused")
	trade(t, api.Client, "down", orders)

	rig.Check(t, broker.Start())
	awaitError(t, r, "no queue is bound")
	rig.Equal(t, "offset while nothing is routed", statusOf(t, r).Offset, 0)
	broker.bind(t, exchange, nil)
	awaitForwarder(t, r, "position = $1", orders*eventsPerOrder)

	var trading sync.WaitGroup
	defer trading.Wait()
	trading.Go(func() { trade(t, api.Client, "crash", orders) })
	awaitForwarder(t, r, "position > $1", orders*eventsPerOrder)
	broker.Kill()
	first.Kill()
	trade(t, api.Client, "outage", orders)
	second := r.Start("ORDERLOG_ROLE=worker")
	rig.Check(t, broker.Start())

	next := broker.reader(t, exchange)
	newConsumer(t, func() []byte {
		delivery := next()
		message := decodeMessage(t, delivery.Body)
		rig.Equal(t, "properties",
			[]string{delivery.RoutingKey, delivery.MessageId, delivery.Type, delivery.ContentType},
			[]string{message.Subject, message.ID, message.Type, "application/cloudevents+json"})
		return delivery.Body
	}).requireTraded(3 * orders)
	awaitLeader(t, second)
}

func rabbitRefusesLargeEvent(t *testing.T, broker *rabbitBroker) {
	const exchange = "large"
	rig.Check(t, broker.channel(t).ExchangeDeclare(exchange, amqp.ExchangeFanout, true, false, false, false, nil))
	broker.bind(t, exchange, nil)
	r := rig.New(t, "ORDERLOG_RABBITMQ_URL="+broker.URL, "ORDERLOG_RABBITMQ_EXCHANGE="+exchange)
	api := r.Start("ORDERLOG_ROLE=api")
	for i, lines := range []int{1, 1, 30, 1} {
		api.Place(largeOrder(fmt.Sprint("o", i), lines))
	}
	r.Start("ORDERLOG_ROLE=worker")

	next := broker.reader(t, exchange)
	consumer := newConsumer(t, func() []byte { return next().Body })
	consumer.consumeUntil(3)
	rig.Equal(t, "versions", consumer.versions, map[string][]int{"o0": {1}, "o1": {1}, "o3": {1}})
	dead := api.Deliveries("state=dead&handler=rabbitmq")
	rig.Equal(t, "dead letters", len(dead), 1)
	rig.Contains(t, dead[0].OrderID+" "+dead[0].LastError, "o2 ", "larger than")
}

// A full queue turns some messages away, and takes later ones as it drains.
func rabbitQueueIsFull(t *testing.T, broker *rabbitBroker) {
	const exchange, orders = "full", 12
	r := rig.New(t, "ORDERLOG_RABBITMQ_URL="+broker.URL, "ORDERLOG_RABBITMQ_EXCHANGE="+exchange)
	node := r.Start()
	trade(t, node.Client, "o", orders)
	awaitError(t, r, "no queue is bound")
	broker.bind(t, exchange, amqp.Table{amqp.QueueMaxLenArg: 4, amqp.QueueOverflowArg: amqp.QueueOverflowRejectPublish})
	awaitError(t, r, "may be full")
	awaitForwarder(t, r, "position = 4")

	next := broker.reader(t, exchange)
	newConsumer(t, func() []byte { return next().Body }).requireTraded(orders)
}

func rabbitRoutesOnlySomeTypes(t *testing.T, broker *rabbitBroker) {
	const exchange = "by-type"
	channel := broker.channel(t)
	rig.Check(t, channel.ExchangeDeclare(exchange, amqp.ExchangeHeaders, true, false, false, false, nil))
	_, err := channel.QueueDeclare(exchange, true, false, false, false, nil)
	rig.Check(t, err)
	take := func(eventType string) {
		rig.Check(t, channel.QueueBind(exchange, "", exchange, false, amqp.Table{"type": eventType}))
	}
	take("OrderPlaced")
	take("ShippingStarted")
	r := rig.New(t, "ORDERLOG_RABBITMQ_URL="+broker.URL, "ORDERLOG_RABBITMQ_EXCHANGE="+exchange)
	trade(t, r.Start("ORDERLOG_ROLE=api").Client, "o", 1)
	r.Start("ORDERLOG_ROLE=worker")
	awaitError(t, r, "no queue is bound")

	take("PaymentReceived")
	next := broker.reader(t, exchange)
	newConsumer(t, func() []byte { return next().Body }).requireTraded(1)
}
