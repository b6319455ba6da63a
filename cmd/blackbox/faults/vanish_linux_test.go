package faults_test

import (
	"net"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// A machine that loses power closes no connection, so nothing tells the nodes
// that the answers they are waiting for will never come.
func TestFailoverFromAPrimaryThatVanishes(t *testing.T) {
	t.Parallel()
	p := startPair(t)
	network := startProxy(t, p.primary.URL())
	nodes := startFleet(p.Rig, 2, "DATABASE_URL="+twoHosts(t, network.URL, p.standby.URL()))
	load := startLoad(t, nodes, pickSeed(t), 8, 20*time.Millisecond)
	load.await(100)
	network.vanish()
	p.primary.Crash()
	p.standby.Promote()
	load.await(100)
	load.verify()
}

// vanish takes no more connections, and makes the kernel drop every packet of
// those that the proxy has, so that they are neither answered nor reset.
func (p *proxy) vanish() {
	p.vanished.Store(true)
	rig.Check(p.t, p.listener.Close())
	dropAll := unix.SockFprog{Len: 1, Filter: &unix.SockFilter{Code: unix.BPF_RET | unix.BPF_K}}
	for client := range p.clients.Range {
		socket, err := client.(*net.TCPConn).SyscallConn()
		rig.Check(p.t, err)
		// Control fails only on a connection that has just been closed.
		_ = socket.Control(func(fd uintptr) {
			err = unix.SetsockoptSockFprog(int(fd), unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &dropAll)
		})
		rig.Check(p.t, err)
	}
}
