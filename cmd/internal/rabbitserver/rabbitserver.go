// Package rabbitserver runs a real RabbitMQ on 127.0.0.1, for tests and the benchmark.
package rabbitserver

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"time"

	amqp "github.com/rabbitmq/amqp091-go"
)

// Programs are the places of the broker's command, best first. Debian's command
// on the PATH is a wrapper that runs the system's own broker.
var Programs = []string{"/usr/lib/rabbitmq/bin/rabbitmq-server", "rabbitmq-server"}

// Account is the broker's user and password, as a URL has them.
const Account = "shop:test-password"

const baseConfig = `
listeners.tcp.default = 127.0.0.1:%d
default_user = shop
default_pass = test-password
disk_free_limit.absolute = 1MB
`

// erlangFlags keep every Erlang process that RabbitMQ runs on 127.0.0.1, and
// from starting a port mapper that would outlive the server.
const erlangFlags = "-noinput -start_epmd false +S 2 +sbwt none +sbwtdcpu none +sbwtdio none " +
	"-kernel inet_dist_use_interface {127,0,0,1}" + loopbackDeviceFlag

const startLimit = 3 * time.Minute

// A Server is a broker and its port mapper, with their files in one folder.
type Server struct {
	URL                    string
	program, dir           string
	env                    []string
	killBroker, killMapper func()
}

// New prepares a broker, with more lines for its rabbitmq.conf, but does not start it.
func New(program, dir, config string) (*Server, error) {
	var port, mapperPort, nodePort int
	for _, p := range []*int{&port, &mapperPort, &nodePort} {
		var err error
		if *p, err = FreePort(); err != nil {
			return nil, err
		}
	}
	path := filepath.Join(dir, "rabbitmq.conf")
	if err := os.WriteFile(path, []byte(fmt.Sprintf(baseConfig, port)+config), 0o600); err != nil {
		return nil, err
	}
	s := &Server{URL: fmt.Sprintf("amqp://%s@127.0.0.1:%d/", Account, port), program: program, dir: dir, killBroker: func() {}}
	s.env = []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + dir, "LANG=C.UTF-8",
		"ERL_EPMD_ADDRESS=127.0.0.1", fmt.Sprint("ERL_EPMD_PORT=", mapperPort), "ERL_AFLAGS=" + erlangFlags,
		"RABBITMQ_NODENAME=test@localhost", fmt.Sprint("RABBITMQ_DIST_PORT=", nodePort),
		"RABBITMQ_CONFIG_FILE=" + path, "RABBITMQ_LOGS=-",
		"RABBITMQ_ALLOW_INPUT=1", // The script then becomes the broker, so killing it is enough.
	}
	for _, name := range []string{"CONF_ENV_FILE", "ADVANCED_CONFIG_FILE", "ENABLED_PLUGINS_FILE", "MNESIA_BASE", "LOG_BASE"} {
		s.env = append(s.env, "RABBITMQ_"+name+"="+filepath.Join(dir, name))
	}
	var err error
	s.killMapper, err = s.run("epmd", func() bool {
		conn, err := net.Dial("tcp", fmt.Sprint("127.0.0.1:", mapperPort))
		return err == nil && conn.Close() == nil
	})
	return s, err
}

// Start starts the broker, and waits until it takes connections.
func (s *Server) Start() error {
	kill, err := s.run(s.program, func() bool {
		conn, err := amqp.Dial(s.URL)
		return err == nil && conn.Close() == nil
	})
	if err == nil {
		s.killBroker = kill
	}
	return err
}

// Kill ends the broker as a crash would. It can be started again.
func (s *Server) Kill() { s.killBroker() }

// Close ends the broker and its port mapper.
func (s *Server) Close() {
	s.killBroker()
	s.killMapper()
}

// run starts a program, and waits until it is ready.
func (s *Server) run(program string, ready func() bool) (kill func(), err error) {
	log, err := os.CreateTemp(s.dir, "log")
	if err != nil {
		return nil, err
	}
	defer func() { _ = log.Close() }()
	command := exec.Command(program)
	command.Dir, command.Env, command.Stdout, command.Stderr = s.dir, s.env, log, log
	command.SysProcAttr = dieWithParent
	if err := command.Start(); err != nil {
		return nil, err
	}
	exited := make(chan struct{})
	go func() { _ = command.Wait(); close(exited) }()
	kill = func() { _ = command.Process.Kill(); <-exited }
	defer time.AfterFunc(startLimit, kill).Stop()
	for !ready() {
		select {
		case <-exited:
			text, _ := os.ReadFile(log.Name())
			return nil, fmt.Errorf("%s exited, or was not ready in %s:\n%s", program, startLimit, text)
		case <-time.After(100 * time.Millisecond):
		}
	}
	return kill, nil
}

var portsTaken atomic.Int32

// FreePort returns a port for a broker that will be down for a while. It lies
// below those that the system hands out, so nothing else gets it meanwhile.
func FreePort() (int, error) {
	for range 100 {
		port := 20_000 + os.Getpid()%500*20 + int(portsTaken.Add(1))
		if listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port)); err == nil {
			return port, listener.Close()
		}
	}
	return 0, errors.New("no port is free")
}
