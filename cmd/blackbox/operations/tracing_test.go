package operations_test

import (
	"encoding/hex"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"testing"

	collector "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	trace "go.opentelemetry.io/proto/otlp/trace/v1"
	"google.golang.org/protobuf/proto"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
)

const (
	traceID    = "0123456789abcdef0123456789abcdef"
	callerSpan = "0123456789abcdef"
	traced     = "Traceparent: 00-" + traceID + "-" + callerSpan + "-01"
)

// spans is a stand-in for an OpenTelemetry collector.
type spans struct {
	mu  sync.Mutex
	all []*trace.Span
	raw string
}

func collect(t *testing.T) (_ *spans, setting string) {
	s := new(spans)
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var export collector.ExportTraceServiceRequest
		body, err := io.ReadAll(r.Body)
		if err != nil || r.URL.Path != "/v1/traces" || proto.Unmarshal(body, &export) != nil {
			t.Errorf("%s did not get OTLP: %v", r.URL.Path, err)
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		s.raw += string(body)
		for _, resource := range export.ResourceSpans {
			for _, scope := range resource.ScopeSpans {
				s.all = append(s.all, scope.Spans...)
			}
		}
	}))
	t.Cleanup(server.Close)
	return s, "OTEL_EXPORTER_OTLP_ENDPOINT=" + server.URL
}

func (s *spans) childrenOf(parent string) (children []*trace.Span) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, span := range s.all {
		if hex.EncodeToString(span.TraceId) == traceID && hex.EncodeToString(span.ParentSpanId) == parent {
			children = append(children, span)
		}
	}
	return children
}

func (s *spans) text() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.raw
}

func TestATraceFollowsACancellationToTheRefundCallOnAnotherNode(t *testing.T) {
	t.Parallel()
	spans, endpoint := collect(t)
	api := rig.Start(t, endpoint, "ORDERLOG_ROLE=api", "OTEL_BSP_SCHEDULE_DELAY=50")
	api.Shop.Script(func(call standin.Call) standin.Reply {
		if call.Try == 1 {
			return standin.Fail(http.StatusBadGateway, "cannot reach Test Buyer's bank")
		}
		return standin.Reply{}
	})
	path := api.PlacePaid(rig.Mugs("1001"))
	api.Post(path+"/cancel", "", traced).OK()
	worker := api.Start("ORDERLOG_ROLE=worker", "OTEL_BSP_SCHEDULE_DELAY=600000")
	api.AwaitRefunded(path, "30.00")
	worker.Stop() // Its spans leave only now.

	rig.Becomes(t, "the request's spans", func() []string { return rig.Map(spans.childrenOf(callerSpan), (*trace.Span).GetName) },
		[]string{"POST /v1/orders/:id/cancel"})
	tries := spans.childrenOf(hex.EncodeToString(spans.childrenOf(callerSpan)[0].SpanId))
	rig.Equal(t, "tries", rig.Map(tries, func(s *trace.Span) string { return s.Name + " " + s.Status.GetCode().String() }),
		[]string{"refund-http STATUS_CODE_ERROR", "refund-http STATUS_CODE_UNSET"})
	rig.Equal(t, "traceparent of the calls",
		rig.Map(api.Shop.Calls("1001"), func(c standin.Call) string { return c.Request.Header.Get("Traceparent") }),
		rig.Map(tries, func(s *trace.Span) string { return "00-" + traceID + "-" + hex.EncodeToString(s.SpanId) + "-01" }))
	rig.Equal(t, "a span names the buyer", strings.Contains(spans.text(), "Test Buyer"), false)
}

func TestARequestsIDReachesItsEventsAndItsLogLines(t *testing.T) {
	t.Parallel()
	spans, endpoint := collect(t)
	node := rig.Start(t, endpoint, "OTEL_SDK_DISABLED=true")
	path := node.PlacePaid(rig.Mugs("1001"))
	answer := node.Post(path+"/cancel", "", "X-Request-Id: cancel-1", traced).OK()
	rig.Equal(t, "echoed id", answer.Header.Get("X-Request-Id"), "cancel-1")
	node.AwaitRefunded(path, "30.00")
	rig.Equal(t, "ids of the cancellation, the refund and its outcome",
		rig.Map(node.History(path)[2:], func(e rig.Event) string { return e.CorrelationID }), []string{"cancel-1", "cancel-1", "cancel-1"})

	node.SQL("ALTER TABLE orderlog_read.sales RENAME TO hidden")
	node.Get("/v1/reports/sales", "X-Request-Id: report-1").Refused(http.StatusInternalServerError, "internal")
	node.AwaitLog(regexp.MustCompile(`(?s)"msg":"a request failed"[^\n]*"request_id":"report-1".*"msg":"request"[^\n]*"status":500[^\n]*"request_id":"report-1"`))
	node.Stop()
	rig.Equal(t, "a request that went well is logged", strings.Contains(node.Log(), "cancel-1"), false)
	rig.Equal(t, "what a disabled tracer sent", spans.text()+node.Shop.Calls("1001")[0].Request.Header.Get("Traceparent"), "")
}
