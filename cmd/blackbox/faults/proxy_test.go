package faults_test

import (
	"bytes"
	"net"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// A mishap is what the network does to one append.
type mishap int32

const (
	noMishap mishap = iota
	// replyLost cuts the connection once PostgreSQL has committed and answered.
	replyLost
	// cutInFlight cuts it as soon as the append is sent, so it may or may not commit.
	cutInFlight
	// commitWithheld passes all but the COMMIT, and leaves the connection open.
	commitWithheld
)

// commitBytes is the Execute message of an append's COMMIT, and the Sync after it.
const commitBytes = 10 + 5

// Only an append carries an event's metadata to the server.
var appendMark = []byte(`{"actor":`)

// A proxy stands between nodes and PostgreSQL, on 127.0.0.1.
type proxy struct {
	t *testing.T
	// URL names the database through the proxy.
	URL    string
	server string
	next   atomic.Int32

	listener net.Listener
	clients  sync.Map
	// vanished keeps the clients' connections open, whatever becomes of the server's.
	vanished atomic.Bool
}

func startProxy(t *testing.T, databaseURL string) *proxy {
	address, err := url.Parse(databaseURL)
	rig.Check(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Check(t, err)
	p := &proxy{t: t, server: address.Host, listener: listener}
	address.Host = listener.Addr().String()
	p.URL = address.String()

	var running sync.WaitGroup
	running.Go(func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			running.Go(func() { p.carry(client) })
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		running.Wait()
	})
	return p
}

// arm makes a mishap befall the next append.
func (p *proxy) arm(m mishap) { p.next.Store(int32(m)) }

// awaitMishap returns when the mishap has found its append.
func (p *proxy) awaitMishap() {
	p.t.Helper()
	rig.Eventually(p.t, "an append meets its mishap", func() bool { return mishap(p.next.Load()) == noMishap })
}

func (p *proxy) carry(client net.Conn) {
	p.clients.Store(client, true)
	hangUp := func() {
		if p.vanished.Load() {
			<-p.t.Context().Done()
		}
		p.clients.Delete(client)
		_ = client.Close()
	}
	defer hangUp()
	server, err := net.Dial("tcp", p.server)
	if err != nil {
		return
	}
	defer func() { _ = server.Close() }()

	var dropReply atomic.Bool
	go func() {
		defer hangUp()
		pump(server, client, func(data []byte) ([]byte, bool) {
			if dropReply.Load() {
				return nil, false
			}
			return data, true
		})
	}()
	pump(client, server, func(data []byte) ([]byte, bool) {
		if !bytes.Contains(data, appendMark) {
			return data, true
		}
		m := mishap(p.next.Swap(int32(noMishap)))
		if dropReply.Store(m == replyLost || m == cutInFlight); m == commitWithheld {
			data = data[:len(data)-commitBytes]
		}
		return data, m != cutInFlight
	})
}

// pump passes on what filter lets through, until either connection fails or filter says so.
func pump(from, to net.Conn, filter func([]byte) (pass []byte, goOn bool)) {
	buffer := make([]byte, 64<<10)
	for {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		pass, goOn := filter(buffer[:n])
		if _, err := to.Write(pass); err != nil || !goOn {
			return
		}
	}
}
