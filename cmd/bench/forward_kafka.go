package main

import (
	"context"
	"strings"

	"github.com/twmb/franz-go/pkg/kfake"
	"github.com/twmb/franz-go/pkg/kgo"

	"github.com/orderlog/orderlog/infrastructure/forwarder"
)

// A kafkaBroker is kfake, which speaks Kafka's protocol and keeps messages in this
// program's memory. It shows the forwarder's own cost, and nothing of Apache Kafka's.
type kafkaBroker struct {
	addresses []string
	client    *kgo.Client
}

func withKafka(measure func(broker) error) error {
	const partitions = 8
	cluster, err := kfake.NewCluster(kfake.SeedTopics(partitions, destination))
	if err != nil {
		return err
	}
	defer cluster.Close()
	client, err := kgo.NewClient(kgo.SeedBrokers(cluster.ListenAddrs()...), kgo.DefaultProduceTopic(destination), kgo.ConsumeTopics(destination),
		kgo.RequiredAcks(kgo.AllISRAcks()), kgo.ProducerBatchCompression(kgo.SnappyCompression()))
	if err != nil {
		return err
	}
	defer client.Close()
	return measure(kafkaBroker{addresses: cluster.ListenAddrs(), client: client})
}

func (k kafkaBroker) setting() string {
	return "ORDERLOG_KAFKA_BROKERS=" + strings.Join(k.addresses, ",")
}

func (k kafkaBroker) publish(ctx context.Context, messages []forwarder.Message) error {
	records := make([]*kgo.Record, len(messages))
	for i, message := range messages {
		records[i] = kgo.KeySliceRecord([]byte(message.Key), message.Body)
		records[i].Headers = []kgo.RecordHeader{{Key: "content-type", Value: []byte(forwarder.ContentType)}}
	}
	return k.client.ProduceSync(ctx, records...).FirstErr()
}

func (k kafkaBroker) take(ctx context.Context, count int) (bodies [][]byte, err error) {
	for len(bodies) < count && err == nil {
		fetches := k.client.PollFetches(ctx)
		fetches.EachRecord(func(record *kgo.Record) { bodies = append(bodies, record.Value) })
		err = fetches.Err()
	}
	return bodies, err
}
