package console

import (
	"context"
	"fmt"
	"net/http"
	"time"
)

const (
	// livePace spaces the reports, since each makes a browser fetch its page.
	livePace = time.Second
	// liveRecheck is how soon an idle stream notices that its session has ended.
	liveRecheck       = 5 * time.Second
	liveWritePatience = 30 * time.Second
)

// streamHead reports the head of the log whenever it moves, as Server-Sent Events.
// It sends no events: the page fetches its newest rows, so that it keeps up with
// any rate of appends.
func (c *console) streamHead(v *visit) error {
	query := v.query()
	told := query.Position("after")
	if err := query.Err(); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(v.ctx)
	defer stop()
	go func() {
		select {
		case <-c.Stopping:
			stop()
		case <-ctx.Done():
		}
	}()

	v.w.Header().Set("Content-Type", "text/event-stream")
	v.w.Header().Set("X-Accel-Buffering", "no") // Or nginx would hold the reports back.
	for message := ": open"; v.push(message); {
		c.awaitNews(ctx, told)
		if ctx.Err() != nil || v.resume() != nil {
			break
		}
		message = ": idle"
		if head := c.Tail.Head(); head != told {
			message, told = fmt.Sprint("data: ", head), head
		}
	}
	return nil
}

func (c *console) awaitNews(ctx context.Context, after int64) {
	ctx, cancel := context.WithTimeout(ctx, liveRecheck)
	defer cancel()
	select {
	case <-time.After(livePace):
		_ = c.Tail.Wait(ctx, after) // Running out of time is as good as an event.
	case <-ctx.Done():
	}
}

// push sends one message, and reports whether the visitor is still there.
func (v *visit) push(message string) bool {
	control := http.NewResponseController(v.w)
	// The server's own deadlines are for requests that end. Not every writer has any.
	_ = control.SetReadDeadline(time.Time{})
	_ = control.SetWriteDeadline(time.Now().Add(liveWritePatience))
	_, err := fmt.Fprint(v.w, message, "\n\n")
	return err == nil && control.Flush() == nil
}
