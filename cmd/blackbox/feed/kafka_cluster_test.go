package feed_test

import (
	"context"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/twmb/franz-go/pkg/kfake"
	"github.com/twmb/franz-go/pkg/kgo"
	"github.com/twmb/franz-go/pkg/kmsg"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

const topic = "orderlog.events"

// A kafkaCluster is kfake, which speaks Kafka's protocol on 127.0.0.1. It is not Apache Kafka.
type kafkaCluster struct {
	*kfake.Cluster
	t *testing.T
}

func startKafka(t *testing.T, partitions int32, options ...kfake.Opt) kafkaCluster {
	cluster, err := kfake.NewCluster(append(options, kfake.SeedTopics(partitions, topic))...)
	rig.Check(t, err)
	t.Cleanup(cluster.Close)
	return kafkaCluster{Cluster: cluster, t: t}
}

func (k kafkaCluster) setting() string {
	return "ORDERLOG_KAFKA_BROKERS=" + strings.Join(k.ListenAddrs(), ",")
}

// A kafkaReader reads the topic from its start.
type kafkaReader struct {
	*kgo.Client
	t *testing.T
}

func (k kafkaCluster) reader() kafkaReader {
	client, err := kgo.NewClient(kgo.SeedBrokers(k.ListenAddrs()...), kgo.ConsumeTopics(topic), kgo.FetchMaxWait(100*time.Millisecond))
	rig.Check(k.t, err)
	k.t.Cleanup(client.Close)
	return kafkaReader{Client: client, t: k.t}
}

func (r kafkaReader) record() *kgo.Record {
	ctx, cancel := context.WithTimeout(r.t.Context(), 3*time.Minute)
	defer cancel()
	for {
		if records := r.PollRecords(ctx, 1).Records(); len(records) > 0 {
			return records[0]
		}
		rig.Check(r.t, ctx.Err())
	}
}

func (r kafkaReader) body() []byte { return r.record().Value }

func (r kafkaReader) positions(count int) (positions []int64) {
	for range count {
		positions = append(positions, decodeMessage(r.t, r.body()).Data.Position)
	}
	return positions
}

// holdProduce keeps the next produce request waiting, with its batch in flight.
// It does something to cause one, and returns once the request has come.
func (k kafkaCluster) holdProduce(cause func()) (release func()) {
	arrived, released := make(chan struct{}), make(chan struct{})
	var first sync.Once
	k.ControlKey(kmsg.Produce.Int16(), func(kmsg.Request) (kmsg.Response, error, bool) {
		hold := false
		first.Do(func() { hold = true })
		if hold {
			close(arrived)
			k.SleepControl(func() { <-released })
		}
		return nil, nil, false
	})
	release = sync.OnceFunc(func() { close(released) })
	k.t.Cleanup(release)
	cause()
	select {
	case <-arrived:
	case <-time.After(3 * time.Minute):
		k.t.Fatal("nothing was produced")
	}
	return release
}

func (r kafkaReader) limitMessages(bytes string) {
	request := kmsg.NewPtrIncrementalAlterConfigsRequest()
	request.Resources = []kmsg.IncrementalAlterConfigsRequestResource{{
		ResourceType: kmsg.ConfigResourceTypeTopic, ResourceName: topic,
		Configs: []kmsg.IncrementalAlterConfigsRequestResourceConfig{{Name: "max.message.bytes", Value: &bytes}},
	}}
	response, err := request.RequestWith(r.t.Context(), r.Client)
	rig.Check(r.t, err)
	rig.Equal(r.t, "error code", response.Resources[0].ErrorCode, 0)
}
