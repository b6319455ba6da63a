package feed_test

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twmb/franz-go/pkg/kerr"
	"github.com/twmb/franz-go/pkg/kfake"
	"github.com/twmb/franz-go/pkg/kgo"
	"github.com/twmb/franz-go/pkg/kmsg"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestKafkaGetsCloudEventsFromTheHeadOn(t *testing.T) {
	t.Parallel()
	kafka, r := startKafka(t, 1), rig.New(t)
	before := r.Start()
	before.Place(rig.Mugs("old"))
	before.Stop()
	node, reader := r.Start(kafka.setting()), kafka.reader()

	node.Place(rig.Mugs("a", buyer))
	record, event := reader.record(), readFeed(node.Client, "after=1").Data[0]
	rig.Equal(t, "key", string(record.Key), "a")
	rig.Equal(t, "headers", record.Headers, []kgo.RecordHeader{{Key: "content-type", Value: []byte("application/cloudevents+json")}})
	rig.Equal(t, "message", decodeMessage(t, record.Value), cloudEvent{
		SpecVersion: "1.0", ID: event.ID, Source: "/orderlog", Type: "OrderPlaced", Subject: "a", Time: event.OccurredAt,
		DataContentType: "application/json", PartitionKey: "a", Sequence: "0000000000000000002", Data: event,
	})
	rig.Equal(t, "the name shows", strings.Contains(string(record.Value), "Test Buyer"), false)

	file := filepath.Join(t.TempDir(), "orders.csv")
	rig.Check(t, os.WriteFile(file, []byte("order_id,placed_at,currency,sku,quantity,unit_price\npast,2020-01-31,GBP,MUG,1,10.00\n"), 0o600))
	r.MustRun("import", file)
	rig.Contains(t, string(reader.body()), `"subject":"past"`, `"origin":"import"`)
}

func TestKafkaLosesNothingThroughAnOutageAKillAndAFreeze(t *testing.T) {
	t.Parallel()
	disk := []kfake.Opt{kfake.DataDir(t.TempDir()), kfake.Ports(freePort(t), freePort(t))}
	kafka := startKafka(t, 4, disk...)
	r := rig.New(t, kafka.setting())
	api, first := r.Start("ORDERLOG_ROLE=api"), r.Start("ORDERLOG_ROLE=worker")
	const orders = 15
	head := func(rounds int) int { return rounds * orders * eventsPerOrder }

	trade(t, api.Client, "before", orders)
	kafka.Close()
	trade(t, api.Client, "outage", orders)
	awaitError(t, r, "connection refused")
	kafka = startKafka(t, 4, disk...)
	awaitForwarder(t, r, "position = $1 AND last_error = ''", head(2))

	second := r.Start("ORDERLOG_ROLE=worker")
	release := kafka.holdProduce(func() { trade(t, api.Client, "killed", orders) })
	first.Kill()
	release()
	awaitLeader(t, second)
	awaitForwarder(t, r, "position = $1", head(3))

	third := r.Start("ORDERLOG_ROLE=worker")
	release = kafka.holdProduce(func() { trade(t, api.Client, "frozen", orders) })
	second.Freeze()
	awaitLeader(t, third)
	awaitForwarder(t, r, "position = $1", head(4))
	release()
	second.Thaw()
	trade(t, api.Client, "thawed", orders)
	second.Stop()

	newConsumer(t, kafka.reader().body).requireTraded(5 * orders)
	awaitForwarder(t, r, "position = $1", head(5))
	rig.Contains(t, r.MustRun("status"), "FORWARDER", fmt.Sprintf("/%d/", third.Process().Pid))
}

func TestOffsetWaitsForAllReplicas(t *testing.T) {
	t.Parallel()
	kafka := startKafka(t, 1)
	short := kafka.Fault(kfake.Fault{
		Keys: []kmsg.Key{kmsg.Produce}, Err: kerr.NotEnoughReplicas, Count: -1,
		When: func(request kmsg.Request) bool { return request.(*kmsg.ProduceRequest).Acks == -1 },
	})
	node := rig.Start(t, kafka.setting())
	node.PlacePaid(rig.Mugs("a"))
	awaitError(t, node.Rig, "NOT_ENOUGH_REPLICAS")
	status := statusOf(t, node.Rig)
	rig.Equal(t, "state, offset and lag", fmt.Sprintf("%s %d %d", status.State, status.Offset, status.Lag), "failing 0 2")
	rig.Contains(t, node.Unchecked().Get("/metrics").Body, `orderlog_forwarder_lag_events{forwarder="kafka"} 2`)

	short.Remove()
	rig.Equal(t, "positions", kafka.reader().positions(2), span(1, 2))
	awaitForwarder(t, node.Rig, "position = 2")
	rig.Equal(t, "state", statusOf(t, node.Rig).State, "running")
	node.Stop()
	rig.Equal(t, "state", statusOf(t, node.Rig).State, "stopped")
}

func TestOffsetThatIsSetHoldsAgainstABatchInFlight(t *testing.T) {
	t.Parallel()
	kafka := startKafka(t, 1)
	node := rig.Start(t, kafka.setting(), "ORDERLOG_KAFKA_PERSONAL=true")
	node.PlacePaid(rig.Mugs("a", buyer))
	awaitForwarder(t, node.Rig, "position = 2")
	reader := kafka.reader()
	rig.Equal(t, "positions", reader.positions(2), span(1, 2))

	release := kafka.holdProduce(func() { node.Place(rig.Mugs("b")) })
	node.MustRun("forwarders", "set", "kafka", "0")
	release()
	body := reader.body()
	if decodeMessage(t, body).Data.Position == 3 { // The batch that was in flight.
		body = reader.body()
	}
	rig.Contains(t, string(body), `"position":1,`, "Test Buyer")
	rig.Equal(t, "the rest of the replay", reader.positions(2), span(2, 3))
}

func TestEventTooLargeForKafkaBecomesADeadLetter(t *testing.T) {
	t.Parallel()
	kafka := startKafka(t, 1)
	reader, r := kafka.reader(), rig.New(t, kafka.setting())
	reader.limitMessages("10000")
	api := r.Start("ORDERLOG_ROLE=api")
	for i, lines := range []int{1, 6, 6, 30, 1} { // The second and third are too large only together.
		api.Place(largeOrder(fmt.Sprint("o", i), lines))
	}
	r.Start("ORDERLOG_ROLE=worker")
	rig.Equal(t, "positions", reader.positions(4), []int64{1, 2, 3, 5})
	dead := api.Deliveries("state=dead&handler=kafka")
	rig.Equal(t, "dead letters", len(dead), 1)
	rig.Contains(t, dead[0].LastError, "MESSAGE_TOO_LARGE")

	reader.limitMessages("1000000")
	api.Post(fmt.Sprintf("/v1/deliveries/%d/retry", dead[0].ID), "").OK()
	rig.Equal(t, "retried position", reader.positions(1), []int64{4})
	api.AwaitDelivery("state=done&handler=kafka")
}

func TestKafkaWithTLSAndSASL(t *testing.T) {
	t.Parallel()
	id, password := newIdentity(t), rand.Text()
	mechanisms := []string{"PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"}
	options := []kfake.Opt{kfake.TLS(id.config), kfake.EnableSASL()}
	for _, mechanism := range mechanisms {
		options = append(options, kfake.Superuser(mechanism, "shop", password))
	}
	kafka := startKafka(t, 1, options...)
	r := rig.New(t, kafka.setting(), "ORDERLOG_KAFKA_USERNAME=shop", "ORDERLOG_KAFKA_PASSWORD="+password, "ORDERLOG_KAFKA_SASL=PLAIN",
		"ORDERLOG_KAFKA_CA_FILE="+id.certFile, "ORDERLOG_KAFKA_CERT_FILE="+id.certFile, "ORDERLOG_KAFKA_KEY_FILE="+id.keyFile)

	for setting, want := range map[string]string{"ORDERLOG_KAFKA_CA_FILE=": "unknown authority", "ORDERLOG_KAFKA_PASSWORD=wrong": "SASL"} {
		node := r.Start(setting)
		awaitError(t, r, want)
		node.Stop()
	}
	for i, mechanism := range mechanisms {
		node := r.Start("ORDERLOG_KAFKA_SASL=" + mechanism)
		node.Place(rig.Mugs(mechanism))
		awaitForwarder(t, r, "position = $1", i+1)
		node.Stop()
	}
	rig.Equal(t, "messages in the topic", kafka.PartitionInfo(topic, 0).HighWatermark, int64(len(mechanisms)))
}
