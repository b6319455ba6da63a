package httpedge

import (
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
)

// writePatience is how long one write of a stream or an export may take.
const writePatience = time.Minute

// A visit is one request's stay, and the writer of its answer.
type visit struct {
	http.ResponseWriter
	edge    *Edge
	request *http.Request
	kind    Kind
	began   time.Time
	endSpan func(method, route string, status int)
	body    body

	seated bool
	// hasKey is set once the request has shown a valid API key.
	hasKey bool
	// refusal, once set, is the answer, whatever the handler goes on to write.
	refusal *order.Refusal
	status  int
	// ownDeadline is set where the handler looks after its write deadline.
	ownDeadline bool
}

type visitKey struct{}

// visitOf returns nil outside a request.
func visitOf(ctx context.Context) *visit {
	v, _ := ctx.Value(visitKey{}).(*visit)
	return v
}

func (v *visit) longLived() bool { return v.kind == Stream || v.kind == Export }

// turnAway refuses the request because of a limit.
func (v *visit) turnAway(limit string, refusal *order.Refusal, wait time.Duration) error {
	if v.refusal == nil && v.status == 0 {
		v.refusal = refusal
		v.Header().Set("Retry-After", strconv.Itoa(int(max(wait+time.Second-1, time.Second)/time.Second)))
		v.edge.config.Meter.TurnedAway(limit)
		v.edge.complain.Do(func() {
			v.edge.config.Logger.WarnContext(v.request.Context(), "turning requests away; the metrics count them", "limit", limit)
		})
	}
	return refusal
}

func (v *visit) WriteHeader(status int) {
	if v.status != 0 {
		return
	}
	if status == http.StatusUnauthorized {
		v.countFailure()
	}
	if !v.hasKey && !v.longLived() {
		v.leaveSeat() // The work is done, and a stranger may take the answer slowly on purpose.
	}
	if v.refusal == nil {
		v.status = status
		v.ResponseWriter.WriteHeader(status)
		return
	}
	for _, name := range []string{"Content-Length", "Content-Encoding", "Location", "WWW-Authenticate"} {
		v.Header().Del(name)
	}
	p := problem.From(v.refusal, nil)
	v.status = p.Status
	p.Write(v.ResponseWriter)
}

func (v *visit) Write(p []byte) (int, error) {
	if v.WriteHeader(http.StatusOK); v.refusal != nil {
		return len(p), nil //nolint:nilerr // The refusal has been sent in place of this.
	}
	if v.longLived() && !v.ownDeadline {
		_ = http.NewResponseController(v.ResponseWriter).SetWriteDeadline(time.Now().Add(writePatience)) // The write says if the client has gone.
	}
	return v.ResponseWriter.Write(p)
}

// SetWriteDeadline, FlushError and Unwrap serve [http.ResponseController].
func (v *visit) SetWriteDeadline(deadline time.Time) error {
	v.ownDeadline = !deadline.IsZero()
	return http.NewResponseController(v.ResponseWriter).SetWriteDeadline(deadline)
}

func (v *visit) FlushError() error {
	v.WriteHeader(http.StatusOK)
	return http.NewResponseController(v.ResponseWriter).Flush()
}

func (v *visit) Unwrap() http.ResponseWriter { return v.ResponseWriter }

// Flush implements [http.Flusher].
func (v *visit) Flush() { _ = v.FlushError() }
