package feed_test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	amqp "github.com/rabbitmq/amqp091-go"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

const rabbitConfig = `
listeners.tcp.default = 127.0.0.1:%d
listeners.ssl.default = 127.0.0.1:%d
ssl_options.certfile = %s
ssl_options.keyfile = %s
default_user = shop
default_pass = test-password
max_message_size = 20000
disk_free_limit.absolute = 1MB
`

// erlangFlags keep every Erlang process that RabbitMQ runs on 127.0.0.1, and
// from starting a port mapper that would outlive the test.
const erlangFlags = "-noinput -start_epmd false +S 2 +sbwt none +sbwtdcpu none +sbwtdio none " +
	"-kernel inet_dist_use_interface {127,0,0,1}" + loopbackDeviceFlag

// A rabbitBroker is a real RabbitMQ, with its files in a folder of the test's own.
type rabbitBroker struct {
	t           *testing.T
	url, tlsURL string
	program     string
	dir         string
	env         []string
	kill        func()
}

func newRabbitBroker(t *testing.T) *rabbitBroker {
	// Debian's command on the PATH is a wrapper that runs the system's own broker.
	b := &rabbitBroker{t: t, program: pgtest.Program(t, "/usr/lib/rabbitmq/bin/rabbitmq-server", "rabbitmq-server"), dir: t.TempDir()}
	id, port, tlsPort, mapperPort := newIdentity(t), freePort(t), freePort(t), freePort(t)
	b.url = fmt.Sprintf("amqp://shop:test-password@127.0.0.1:%d/", port)
	b.tlsURL = fmt.Sprintf("amqps://shop:test-password@127.0.0.1:%d/?cacertfile=%s", tlsPort, id.certFile)
	config := filepath.Join(b.dir, "rabbitmq.conf")
	rig.Check(t, os.WriteFile(config, fmt.Appendf(nil, rabbitConfig, port, tlsPort, id.certFile, id.keyFile), 0o600))
	b.env = []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + b.dir, "LANG=C.UTF-8",
		"ERL_EPMD_ADDRESS=127.0.0.1", fmt.Sprint("ERL_EPMD_PORT=", mapperPort), "ERL_AFLAGS=" + erlangFlags,
		"RABBITMQ_NODENAME=test@localhost", fmt.Sprint("RABBITMQ_DIST_PORT=", freePort(t)),
		"RABBITMQ_CONFIG_FILE=" + config, "RABBITMQ_LOGS=-",
		"RABBITMQ_ALLOW_INPUT=1", // The script then becomes the broker, so killing it is enough.
	}
	for _, name := range []string{"CONF_ENV_FILE", "ADVANCED_CONFIG_FILE", "ENABLED_PLUGINS_FILE", "MNESIA_BASE", "LOG_BASE"} {
		b.env = append(b.env, "RABBITMQ_"+name+"="+filepath.Join(b.dir, name))
	}
	b.run(pgtest.Program(t, "epmd"), func() bool {
		conn, err := net.Dial("tcp", fmt.Sprint("127.0.0.1:", mapperPort))
		return err == nil && conn.Close() == nil
	})
	return b
}

func (b *rabbitBroker) start() {
	b.kill = b.run(b.program, func() bool {
		conn, err := amqp.Dial(b.url)
		return err == nil && conn.Close() == nil
	})
}

// run starts a program, and waits until it is ready. It is killed when the test ends.
func (b *rabbitBroker) run(program string, ready func() bool) (kill func()) {
	log, err := os.CreateTemp(b.dir, "log")
	rig.Check(b.t, err)
	command := exec.Command(program)
	command.Dir, command.Env, command.Stdout, command.Stderr = b.dir, b.env, log, log
	command.SysProcAttr = dieWithTests
	rig.Check(b.t, command.Start())
	rig.Check(b.t, log.Close())
	exited := make(chan struct{})
	go func() { _ = command.Wait(); close(exited) }()
	kill = func() { _ = command.Process.Kill(); <-exited }
	b.t.Cleanup(kill)
	rig.Eventually(b.t, program+" is ready", func() bool {
		select {
		case <-exited:
			text, _ := os.ReadFile(log.Name())
			b.t.Fatalf("%s exited:\n%s", program, text)
		default:
		}
		return ready()
	})
	return kill
}

func (b *rabbitBroker) channel(t *testing.T) *amqp.Channel {
	conn, err := amqp.Dial(b.url)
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
