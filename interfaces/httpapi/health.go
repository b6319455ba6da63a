package httpapi

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/orderlog/orderlog/interfaces/internal/problem"
)

const readyTimeout = 2 * time.Second

// Probe returns the handler of a health check, which needs no key. It answers
// 503 with the words of check's error, so those must be fit for anyone to read.
func Probe(check func(context.Context) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), readyTimeout)
		defer cancel()
		if err := check(ctx); err != nil {
			problem.From(problem.Refuse(problem.Unavailable, "%v", err), nil).Write(w)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_, _ = fmt.Fprintln(w, `{"status":"ok"}`)
	})
}
