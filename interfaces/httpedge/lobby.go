package httpedge

import (
	"container/list"
	"net/http"
	"sync"
	"time"
)

// The lobby is where bodies without an API key arrive: sign-ins, providers'
// callbacks and customers' commands. Anyone can send those, as slowly as they
// like, so they wait apart from the shop's requests. When the lobby is full the
// upload that has been there longest is cut off, which an honest one, being
// over in a moment, hardly ever is.
type lobby struct {
	maxUploads int
	maxBytes   int64

	mu      sync.Mutex
	uploads list.List // oldest first
	bytes   int64
}

type upload struct {
	connection *http.ResponseController
	place      *list.Element // nil once it has left
	bytes      int64
	cut        bool
}

func (l *lobby) enter(connection *http.ResponseController) *upload {
	l.mu.Lock()
	defer l.mu.Unlock()
	u := &upload{connection: connection}
	u.place = l.uploads.PushBack(u)
	l.makeRoom()
	return u
}

// receive counts an upload's next bytes, and reports false if it has been cut off.
func (l *lobby) receive(u *upload, n int, last bool) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case u.place == nil:
	case last:
		l.remove(u)
	default:
		u.bytes, l.bytes = u.bytes+int64(n), l.bytes+int64(n)
		l.makeRoom()
	}
	return !u.cut
}

func (l *lobby) makeRoom() {
	for l.uploads.Len() > l.maxUploads || l.bytes > l.maxBytes {
		oldest := l.uploads.Front().Value.(*upload)
		l.remove(oldest)
		oldest.cut = true
		_ = oldest.connection.SetReadDeadline(time.Now()) // This wakes its reader, unless it has gone already.
	}
}

func (l *lobby) remove(u *upload) {
	l.uploads.Remove(u.place)
	u.place, l.bytes = nil, l.bytes-u.bytes
}
