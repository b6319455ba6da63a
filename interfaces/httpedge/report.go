package httpedge

import (
	"log/slog"
	"net/http"
	"strings"
	"time"
)

// report tells the meter, the trace and the log of a finished request. They get
// its route, never its path or query, which may hold a secret or a name.
func (v *visit) report() {
	config, ctx := &v.edge.config, v.request.Context()
	method, route, took := methodOf(v.request), routeOf(v.request), time.Since(v.began)
	config.Meter.Answered(method, route, v.status, took)
	if v.endSpan != nil {
		v.endSpan(method, route, v.status)
	}

	// A flood of refusals must not become a flood of lines.
	level := slog.LevelDebug
	if v.status >= http.StatusBadRequest && v.refusal == nil {
		level = slog.LevelInfo
	}
	if config.Logger.Enabled(ctx, level) {
		config.Logger.LogAttrs(ctx, level, "request", slog.String("method", method), slog.String("route", route),
			slog.Int("status", v.status), slog.Float64("seconds", took.Seconds()))
	}
}

func methodOf(r *http.Request) string {
	switch r.Method {
	case http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete, http.MethodHead, http.MethodOptions:
		return r.Method
	}
	return "_OTHER"
}

func routeOf(r *http.Request) string {
	if start := strings.IndexByte(r.Pattern, '/'); start >= 0 {
		return r.Pattern[start:]
	}
	return "none"
}
