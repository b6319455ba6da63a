package main

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// A node is an orderlog serve process.
type node struct {
	*exec.Cmd
	address string
	// key is a stored key with the store role, as a shop's back end would use.
	key string
}

func (db *database) orderlog(settings []string, args ...string) (*exec.Cmd, error) {
	self, err := os.Executable()
	command := exec.CommandContext(db.ctx, cmp.Or(db.program, self), args...)
	// The caller's own settings are left out, so that no real provider is ever called.
	command.Env = slices.Concat([]string{
		runAsOrderlog + "=1", profilesIn + "=" + db.Profiles, "DATABASE_URL=" + db.url, "ORDERLOG_LOG_LEVEL=warn",
	}, settings)
	return command, err
}

func (db *database) startNode(settings ...string) (*node, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	n := &node{address: listener.Addr().String()}
	create, err := db.orderlog(nil, "keys", "create", "--role=store", "--name=checkout-"+strconv.FormatInt(time.Now().UnixMilli()%1e6, 36))
	if err = errors.Join(err, listener.Close()); err != nil {
		return nil, err
	}
	key, err := create.Output()
	if err != nil {
		return nil, fmt.Errorf("make a key: %w", err)
	}
	n.key = strings.TrimSpace(string(key))

	if n.Cmd, err = db.orderlog(settings, "serve", "--listen="+n.address); err != nil {
		return nil, err
	}
	n.Stderr = os.Stderr
	if err := n.Start(); err != nil {
		return nil, err
	}
	db.nodes = append(db.nodes, n)
	return n, n.awaitStart()
}

func (n *node) awaitStart() (err error) {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if err = with(n, func(c *client) error { return c.get("/readyz") }); err == nil {
			return nil
		}
	}
	return fmt.Errorf("the node did not start: %w", err)
}

func (db *database) stopNodes() (err error) {
	for _, n := range db.nodes {
		err = errors.Join(err, n.Process.Signal(syscall.SIGTERM), n.Wait())
	}
	db.nodes = nil
	return err
}
