package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"strconv"
	"time"
)

const requestTimeout = time.Minute

// A client is one HTTP/1.1 connection. It is as lean as pgbench's, because it
// takes its time from the same cores as the service.
type client struct {
	conn    net.Conn
	reader  *bufio.Reader
	key     string
	request []byte
	// position and body are those of the last answer.
	position string
	body     []byte
}

// with runs use on a new connection to a node.
func with(n *node, use func(*client) error) error {
	conn, err := net.Dial("tcp", n.address)
	if err != nil {
		return err
	}
	err = use(&client{conn: conn, reader: bufio.NewReaderSize(conn, 16<<10), key: n.key})
	return errors.Join(err, conn.Close())
}

func (c *client) get(path string) error { return c.do("GET", path, "") }

// do sends a request, a command with an idempotency key of its own, and requires a 2xx.
func (c *client) do(method, path, body string) error {
	c.request = fmt.Appendf(c.request[:0], "%s %s HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer %s\r\n", method, path, c.key)
	if method != "GET" {
		c.request = fmt.Appendf(c.request, "Idempotency-Key: %016x%016x\r\nContent-Type: application/json\r\nContent-Length: %d\r\n",
			rand.Uint64(), rand.Uint64(), len(body))
	}
	c.request = append(append(c.request, "\r\n"...), body...)
	if err := c.conn.SetDeadline(time.Now().Add(requestTimeout)); err != nil {
		return err
	}
	if _, err := c.conn.Write(c.request); err != nil {
		return err
	}
	succeeded, err := c.readAnswer()
	if err == nil && !succeeded {
		err = fmt.Errorf("%s %s was refused: %s", method, path, c.body)
	}
	return err
}

func (c *client) readAnswer() (succeeded bool, err error) {
	line, err := c.reader.ReadSlice('\n')
	succeeded = bytes.HasPrefix(line, []byte("HTTP/1.1 2"))
	length := -1
	for err == nil && len(line) > 2 {
		if value, ok := bytes.CutPrefix(line, []byte("Content-Length: ")); ok {
			length, _ = strconv.Atoi(string(bytes.TrimSpace(value)))
		} else if value, ok := bytes.CutPrefix(line, []byte("Orderlog-Position: ")); ok {
			c.position = string(bytes.TrimSpace(value))
		}
		line, err = c.reader.ReadSlice('\n')
	}
	if err != nil || length < 0 {
		return false, errors.Join(errors.New("read an answer with a length"), err)
	}
	c.body = append(c.body[:0], make([]byte, length)...)
	_, err = io.ReadFull(c.reader, c.body)
	return succeeded, err
}
