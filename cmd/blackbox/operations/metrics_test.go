package operations_test

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
)

// metric returns the value of a series, or -1 if the node has no such series.
func metric(t *testing.T, client rig.Client, series string) float64 {
	t.Helper()
	for line := range strings.Lines(client.Get("/metrics").OK().Body) {
		if text, found := strings.CutPrefix(line, series+" "); found {
			value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
			rig.Check(t, err)
			return value
		}
	}
	return -1
}

func awaitMetric(t *testing.T, client rig.Client, series string, want float64) {
	t.Helper()
	rig.Becomes(t, series, func() float64 { return metric(t, client, series) }, want)
}

func TestMetricsShowWorkThatWaitsAndWorkThatIsDone(t *testing.T) {
	t.Parallel()
	api := rig.Start(t, "ORDERLOG_ROLE=api")
	path := api.PlacePaid(rig.Mugs("1001"))
	api.Post("/v1/orders", rig.Mugs("1001")).Refused(http.StatusConflict, "order_exists")
	api.Post(path+"/cancel", `{"occurred_at": "`+time.Now().Add(-time.Hour).Format(time.RFC3339)+`"}`).OK()
	for series, want := range map[string]float64{
		`orderlog_request_duration_seconds_count{method="POST",route="/v1/orders/:id/cancel",status="200"}`: 1,
		`orderlog_events_total{type="RefundRequested"}`:                                                     1,
		`orderlog_event_conflicts_total{type="OrderPlaced"}`:                                                1,
		`orderlog_append_batch_size_sum`:                                                                    4,
		`orderlog_log_head`:                                                                                 4,
		`orderlog_projection_lag_events{projection="orders"}`:                                               4,
		`orderlog_reaction_lag_events{handler="refund-http"}`:                                               4,
	} {
		awaitMetric(t, api.Client, series, want)
	}

	api.Shop.Script(func(standin.Call) standin.Reply { return standin.Fail(http.StatusBadRequest, "no") })
	worker := api.Start("ORDERLOG_ROLE=worker")
	worker.As("").Get("/metrics").Refused(http.StatusUnauthorized, "unauthenticated")
	reader := worker.As(api.NewKey("reader"))
	for series, want := range map[string]float64{
		`orderlog_projection_lag_events{projection="orders"}`:     0,
		`orderlog_reaction_lag_events{handler="refund-http"}`:     0,
		`orderlog_deliveries{handler="refund-http",state="dead"}`: 1,
		`orderlog_refunds_owed{provider="http",status="pending"}`: 1,
	} {
		awaitMetric(t, reader, series, want)
	}
	const oldest = `orderlog_oldest_refund_owed_age_seconds{provider="http",status="pending"}`
	rig.Equal(t, "hours owed", int(metric(t, reader, oldest)/3600), 1)
	api.Post(path+"/refunds/"+api.Get(path).Order().Refunds[0].ID+"/outcome", `{"status": "succeeded"}`).OK()
	awaitMetric(t, reader, oldest, 0)
}

func TestAlertsNameOnlyMetricsThatExistAndTheManualHasThemAll(t *testing.T) {
	t.Parallel()
	broker := httptest.NewServer(http.NotFoundHandler()) // It confirms nothing.
	t.Cleanup(broker.Close)
	node := rig.Start(t, "ORDERLOG_FAILED_AUTH_RATE=1", "ORDERLOG_RABBITMQ_URL=amqp://"+broker.Listener.Addr().String())
	node.Shop.Script(func(standin.Call) standin.Reply { return standin.Fail(http.StatusBadRequest, "no") })
	node.Post(node.PlacePaid(rig.Mugs("1001"))+"/cancel", "").OK()
	node.AwaitDelivery("state=dead")
	awaitMetric(t, node.Client, `orderlog_forwarder_lag_events{forwarder="rabbitmq"}`, 4)
	node.As("guess").Get("/metrics")
	node.As("guess").Get("/metrics").Refused(http.StatusTooManyRequests, "rate_limited")

	served, rules, manual := node.Get("/metrics").OK().Body, rig.ReadDoc(t, "alerts.yaml"), rig.ReadDoc(t, "monitoring.md")
	selectors := regexp.MustCompile(`(orderlog_\w+)(\{[^}]*\})?`).FindAllStringSubmatch(rules, -1)
	rig.Equal(t, "the rules name metrics", len(selectors) > 10, true)
	for _, selector := range selectors {
		series := regexp.MustCompile(`(?m)^` + selector[1] + `[{ ].*`).FindString(served)
		rig.Contains(t, series, selector[1])
		for _, label := range regexp.MustCompile(`(\w+)[=!]~?=?"`).FindAllStringSubmatch(selector[2], -1) {
			rig.Contains(t, series, label[1]+`="`)
		}
	}
	for _, name := range regexp.MustCompile(`(?m)^(?:# TYPE (orderlog_\w+)| *- alert: (\w+))`).FindAllStringSubmatch(served+rules, -1) {
		rig.Contains(t, manual, "`"+name[1]+name[2]+"`")
	}
}
