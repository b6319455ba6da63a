package httpedge

import (
	"errors"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
)

const (
	// largestBody is the most that any route reads.
	largestBody = 4 << 20
	// smallBody comes with a request's seat, so large bodies never crowd out everyday commands.
	smallBody = 16 << 10
	// lingerTime and lingerBytes bound the reading of a body that nobody wants.
	lingerTime  = time.Second
	lingerBytes = 4 * largestBody
)

var errTooSlow = &order.Refusal{Code: problem.Unavailable, Detail: "the body came too slowly, and nothing was done; send the request again"}

// A body takes up room from its first read. Handlers check the key before they
// read, so a caller cannot claim room by announcing a length.
type body struct {
	io.ReadCloser
	visit       *visit
	read, taken int64
	ended       bool
	// upload is set while the body arrives in the lobby.
	upload *upload
}

func (v *visit) watchBody() {
	v.body = body{ReadCloser: v.request.Body, visit: v, ended: v.request.ContentLength == 0}
	if !v.body.ended {
		v.request.Body = &v.body
	}
}

func (b *body) Read(p []byte) (n int, err error) {
	v := b.visit
	switch {
	case v.refusal != nil:
		return 0, v.refusal
	case b.ended:
		return b.ReadCloser.Read(p)
	case !v.hasKey || b.upload != nil:
		n, err = b.readInLobby(p)
	default:
		n, err = b.readSeated(p)
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		v.Header().Set("Connection", "close")
		return 0, v.turnAway("slow_upload", errTooSlow, 0)
	}
	return n, err
}

func (b *body) readSeated(p []byte) (int, error) {
	if err := b.reserve(max(b.read, min(b.visit.request.ContentLength, largestBody))); err != nil {
		return 0, err
	}
	return b.count(b.ReadCloser.Read(p))
}

// readInLobby gives up the request's seat until its body is whole.
func (b *body) readInLobby(p []byte) (int, error) {
	v, lobby := b.visit, &b.visit.edge.lobby
	if b.upload == nil {
		v.leaveSeat()
		b.upload = lobby.enter(http.NewResponseController(v.ResponseWriter))
	}
	n, err := b.count(b.ReadCloser.Read(p))
	if !lobby.receive(b.upload, n, b.ended) {
		b.ended = true
		return 0, os.ErrDeadlineExceeded
	}
	if errors.Is(err, io.EOF) && (!v.takeSeat() || b.reserve(b.read) != nil) {
		return 0, errFull
	}
	return n, err
}

func (b *body) count(n int, err error) (int, error) {
	b.read, b.ended = b.read+int64(n), err != nil
	return n, err
}

// reserve makes sure of room for a body of some size.
func (b *body) reserve(size int64) error {
	more, bodies := size-smallBody-b.taken, &b.visit.edge.bodies
	if more <= 0 {
		return nil
	}
	if !bodies.take(more) {
		return b.visit.turnAway(bodies.name, errFull, 0)
	}
	b.taken += more
	return nil
}

func (b *body) release() {
	if b.taken > 0 {
		b.visit.edge.bodies.give(b.taken)
	}
	if b.upload != nil && !b.visit.edge.lobby.receive(b.upload, 0, true) {
		b.ended = true
	}
}

// discardRest reads on after an early answer, for a moment. Many clients look
// for the answer only when they have sent everything, and would otherwise see a
// broken connection in place of a 401, a 413 or a 503.
func (b *body) discardRest() {
	if b.ended {
		return
	}
	_ = http.NewResponseController(b.visit.ResponseWriter).SetReadDeadline(time.Now().Add(lingerTime))
	if b.read > 0 || b.visit.request.Header.Get("Expect") == "" { // Else the client waits for leave to send.
		_, _ = io.CopyN(io.Discard, b.ReadCloser, lingerBytes) // The server closes the connection if some is left.
	}
}
