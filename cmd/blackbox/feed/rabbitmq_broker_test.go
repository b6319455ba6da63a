package feed_test

import (
	"fmt"
	"testing"
	"time"

	amqp "github.com/rabbitmq/amqp091-go"

	"github.com/orderlog/orderlog/cmd/internal/rabbitserver"
	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

const rabbitConfig = `
listeners.ssl.default = 127.0.0.1:%d
ssl_options.certfile = %s
ssl_options.keyfile = %s
max_message_size = 20000
`

// A rabbitBroker is a real RabbitMQ that also takes TLS, and refuses large messages.
type rabbitBroker struct {
	*rabbitserver.Server
	tlsURL string
}

func newRabbitBroker(t *testing.T) *rabbitBroker {
	program, id, tlsPort := pgtest.Program(t, rabbitserver.Programs...), newIdentity(t), freePort(t)
	server, err := rabbitserver.New(program, t.TempDir(), fmt.Sprintf(rabbitConfig, tlsPort, id.certFile, id.keyFile))
	rig.Check(t, err)
	t.Cleanup(server.Close)
	return &rabbitBroker{Server: server, tlsURL: fmt.Sprintf("amqps://%s@127.0.0.1:%d/?cacertfile=%s", rabbitserver.Account, tlsPort, id.certFile)}
}

func (b *rabbitBroker) channel(t *testing.T) *amqp.Channel {
	conn, err := amqp.Dial(b.URL)
	rig.Check(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	channel, err := conn.Channel()
	rig.Check(t, err)
	return channel
}

// bind makes a durable queue that is named after an exchange, and takes all its messages.
func (b *rabbitBroker) bind(t *testing.T, exchange string, arguments amqp.Table) {
	channel := b.channel(t)
	_, err := channel.QueueDeclare(exchange, true, false, false, false, arguments)
	rig.Check(t, err)
	rig.Check(t, channel.QueueBind(exchange, "#", exchange, false, nil))
}

// reader returns a function that waits for a queue's next message, and acknowledges it.
func (b *rabbitBroker) reader(t *testing.T, queue string) func() amqp.Delivery {
	channel := b.channel(t)
	rig.Check(t, channel.Qos(1, 0, false))
	deliveries, err := channel.Consume(queue, "", false, false, false, false, nil)
	rig.Check(t, err)
	return func() (delivery amqp.Delivery) {
		select {
		case delivery = <-deliveries:
			rig.Check(t, delivery.Ack(false))
		case <-time.After(3 * time.Minute):
			t.Fatal("no message came")
		}
		return delivery
	}
}
