// Package rabbitmq publishes a forwarder's messages to a RabbitMQ exchange.
package rabbitmq

import (
	"context"
	"errors"
	"fmt"
	"net"
	"time"

	amqp "github.com/rabbitmq/amqp091-go"

	"github.com/orderlog/orderlog/infrastructure/forwarder"
)

const (
	maxExchangeBytes = 255
	closeTimeout     = time.Second
)

// New checks the URL, which also holds the user and the TLS files. It does not call the broker.
func New(url, exchange string) (forwarder.Connect, error) {
	uri, err := amqp.ParseURI(url)
	switch {
	case err != nil: // Its words would quote the password.
		return nil, errors.New("the URL must look like amqps://user:password@host:5671/vhost, with special characters percent-encoded")
	case uri.Scheme != "amqps" && uri.CACertFile+uri.CertFile+uri.KeyFile != "":
		return nil, errors.New("the URL names TLS files, so it must start with amqps://")
	case exchange == "" || len(exchange) > maxExchangeBytes:
		return nil, fmt.Errorf("the exchange's name must be 1 to %d bytes", maxExchangeBytes)
	}
	return func(ctx context.Context) (forwarder.Connection, error) { return connect(ctx, url, exchange) }, nil
}

type connection struct {
	exchange string
	// socket is closed to end a call, since the library's calls heed no context.
	socket   net.Conn
	broker   *amqp.Connection
	channel  *amqp.Channel
	returned chan amqp.Return
	closed   chan *amqp.Error
}

func connect(ctx context.Context, url, exchange string) (_ forwarder.Connection, err error) {
	c := &connection{exchange: exchange}
	stopWatching := func() bool { return false }
	defer func() { stopWatching() }()
	config := amqp.Config{Properties: amqp.NewConnectionProperties(), Dial: func(network, address string) (_ net.Conn, err error) {
		if c.socket, err = new(net.Dialer).DialContext(ctx, network, address); err == nil {
			stopWatching = c.cutWhenDone(ctx)
		}
		return c.socket, err
	}}
	config.Properties.SetClientConnectionName("orderlog")
	if c.broker, err = amqp.DialConfig(url, config); err != nil {
		return nil, err
	}
	if err := c.openChannel(); err != nil {
		c.Close()
		return nil, fmt.Errorf("open exchange %s: %w", exchange, err)
	}
	return c, nil
}

func (c *connection) cutWhenDone(ctx context.Context) (stop func() bool) {
	return context.AfterFunc(ctx, func() { _ = c.socket.Close() })
}

// openChannel uses the exchange as it is, whatever its kind, and makes it only if it is missing.
func (c *connection) openChannel() (err error) {
	if c.channel, err = c.broker.Channel(); err != nil {
		return err
	}
	err = c.channel.ExchangeDeclarePassive(c.exchange, amqp.ExchangeTopic, true, false, false, false, nil)
	if refusal, ok := errors.AsType[*amqp.Error](err); ok && refusal.Code == amqp.NotFound {
		if c.channel, err = c.broker.Channel(); err != nil { // The refusal closed the first.
			return err
		}
		err = c.channel.ExchangeDeclare(c.exchange, amqp.ExchangeTopic, true, false, false, false, nil)
	}
	if err != nil {
		return err
	}
	c.returned = c.channel.NotifyReturn(make(chan amqp.Return, maxInFlight))
	c.closed = c.channel.NotifyClose(make(chan *amqp.Error, 1))
	return c.channel.Confirm(false)
}

func (c *connection) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	c.cutWhenDone(ctx)
	_ = c.broker.Close() // It may be broken already.
}
