package telemetry

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"strings"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
)

// flushTimeout is how long a missing collector may delay a node's exit.
const flushTimeout = 3 * time.Second

// A Tracer sends spans to a collector, as OTLP over HTTP.
type Tracer struct {
	provider *sdktrace.TracerProvider
	tracer   trace.Tracer
}

// OpenTracer returns the tracer that the standard OTEL_ variables ask for, or
// nil if they ask for none. A tracer must be closed.
func OpenTracer(ctx context.Context, logger *slog.Logger) (*Tracer, error) {
	if !wanted() {
		return nil, nil
	}
	// Platforms set these variables for every program, so one that cannot be
	// followed costs the traces and not the service.
	if protocol := otlpSetting("PROTOCOL"); protocol != "" && !strings.HasPrefix(protocol, "http/") {
		logger.Warn("tracing is off: OTEL_EXPORTER_OTLP_PROTOCOL must be http/protobuf, with the collector's HTTP endpoint", "protocol", protocol)
		return nil, nil
	}
	otel.SetErrorHandler(otel.ErrorHandlerFunc(func(err error) { logger.Warn("tracing has a fault", "error", err) }))
	exporter, err := otlptracehttp.New(ctx)
	if err != nil {
		return nil, fmt.Errorf("set up tracing: %w", err)
	}
	service, err := resource.New(ctx,
		resource.WithAttributes(attribute.String("service.name", "orderlog")), resource.WithTelemetrySDK(), resource.WithFromEnv())
	if err != nil {
		otel.Handle(err) // The attributes that could be read are kept.
	}
	provider := sdktrace.NewTracerProvider(sdktrace.WithBatcher(exporter), sdktrace.WithResource(service))
	return &Tracer{provider: provider, tracer: provider.Tracer("orderlog")}, nil
}

func wanted() bool {
	if strings.EqualFold(os.Getenv("OTEL_SDK_DISABLED"), "true") {
		return false
	}
	if exporters := os.Getenv("OTEL_TRACES_EXPORTER"); exporters != "" {
		return slices.Contains(strings.Split(strings.ToLower(strings.ReplaceAll(exporters, " ", "")), ","), "otlp")
	}
	return otlpSetting("ENDPOINT") != ""
}

func otlpSetting(name string) string {
	return cmp.Or(os.Getenv("OTEL_EXPORTER_OTLP_TRACES_"+name), os.Getenv("OTEL_EXPORTER_OTLP_"+name))
}

// Close sends the spans that are left.
func (t *Tracer) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), flushTimeout)
	defer cancel()
	if err := t.provider.Shutdown(ctx); err != nil {
		otel.Handle(err)
	}
}
