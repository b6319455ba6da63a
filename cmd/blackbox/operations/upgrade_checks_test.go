package operations_test

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/twmb/franz-go/pkg/kgo"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

const eventsSinceImport = "SELECT array_agg(id::text ORDER BY id) FROM orderlog.events WHERE order_id NOT LIKE 'past-%'"

// checkCommands requires each acknowledged command in the log once, where its answer said.
func (u *upgrade) checkCommands() {
	logged := rig.Query[map[string][]string](u.new, `SELECT json_object_agg(order_id, events) FROM (
		SELECT order_id, array_agg(type ORDER BY version) AS events FROM orderlog.events WHERE order_id LIKE 'life-%' GROUP BY 1) AS orders`)
	orderAt := rig.Query[map[string]string](u.new, "SELECT json_object_agg(position, order_id) FROM orderlog.events")
	want := make(map[string][]string)
	for _, l := range u.traffic.lives {
		for _, c := range l.commands {
			want[l.id] = append(want[l.id], c.event)
			rig.Equal(u.t, "the order at position "+c.position, orderAt[c.position], l.id)
		}
		if l.canceled {
			want[l.id] = append(want[l.id], "RefundRequested", "RefundCompleted")
		}
	}
	rig.Equal(u.t, "the log", logged, want)
}

// checkRefunds requires that each cancelled order was paid back once, under one key.
func (u *upgrade) checkRefunds() {
	canceled := rig.Query[[]string](u.new, "SELECT array_agg(order_id ORDER BY order_id) FROM orderlog.events WHERE type = 'OrderCanceled' AND order_id ~ '^(life|left)-'")
	keys, orders := make(map[string]int), []string(nil)
	for _, call := range u.new.Shop.Calls("") {
		if call.Refund == nil || strings.HasPrefix(call.OrderID, "new-") { // Those are checked where they are made.
			continue
		}
		rig.Equal(u.t, "refund of "+call.OrderID, call.Refund.Amount.String(), "30.00")
		if call.Try == 1 {
			orders = append(orders, call.OrderID)
		}
		if call.OrderID != retryingOrder && call.OrderID != deadOrder { // These were refused before.
			keys[call.Key]++
		}
	}
	slices.Sort(orders)
	rig.Equal(u.t, "orders with a key for a refund", orders, canceled)
	for _, id := range slices.DeleteFunc(canceled, func(id string) bool { return id == pendingOrder }) {
		rig.Equal(u.t, "refunds paid for "+id, len(u.new.Shop.Refunds(id)), 1)
	}
	u.logRepeats("refund calls", keys)
}

// checkShipping requires that the warehouse ends up with each order's last state,
// never goes back, and gets no version under two keys.
func (u *upgrade) checkShipping() {
	keys := make(map[string]int)
	for _, l := range u.traffic.lives {
		version, key := 0, ""
		for _, call := range u.new.Shop.Calls(l.id) {
			if call.Sync == nil {
				continue
			}
			if call.Sync.Version < version || call.Sync.Version == version && call.Key != key {
				u.t.Errorf("%s: version %d with key %s followed version %d with key %s", l.id, call.Sync.Version, call.Key, version, key)
			}
			version, key = call.Sync.Version, call.Key
			keys[key]++
		}
		// 1.0.0 does not tell the warehouse of a parcel, so there the new address is the last news.
		if want := map[bool]int{false: 3, true: 5}[l.canceled]; version < want {
			u.t.Errorf("%s: the warehouse has version %d, and needs %d", l.id, version, want)
		}
	}
	rig.Equal(u.t, "the call that outlived the upgrade arrived", len(u.new.Shop.Syncs(retryingOrder)) > 0, true)
	u.logRepeats("shipping calls", keys)
}

// checkMailAndWebhooks requires one for each event that causes one, under that event's id.
func (u *upgrade) checkMailAndWebhooks() {
	const mailed = " AND order_id ~ '^(life|left)-' AND type IN ('OrderPlaced', 'OrderCanceled', 'ShippingStarted', 'RefundCompleted')"
	u.outside.mu.Lock()
	mails, hooks := maps.Clone(u.outside.mails), maps.Clone(u.outside.hooks)
	u.outside.mu.Unlock()
	rig.Equal(u.t, "webhooks", slices.Sorted(maps.Keys(hooks)), rig.Query[[]string](u.new, eventsSinceImport))
	rig.Equal(u.t, "mails", slices.Sorted(maps.Keys(mails)), rig.Query[[]string](u.new, eventsSinceImport+mailed))
	for _, mail := range u.outside.mailbox.Mails() {
		if !strings.HasPrefix(mail.Subject, ownLanguage) || !strings.Contains(mail.Text, "Test Buyer") || !strings.Contains(mail.HTML, "Test Buyer") {
			u.t.Fatalf("this mail is not from the shop's templates: %s\n%s", mail.Subject, mail.Text)
		}
	}
	u.logRepeats("webhooks", hooks)
	u.logRepeats("mails", mails)
}

// checkForwarded requires every event since the import in Kafka.
func (u *upgrade) checkForwarded() {
	want := rig.Query[[]string](u.new, eventsSinceImport)
	client, err := kgo.NewClient(kgo.SeedBrokers(u.outside.brokers...), kgo.ConsumeTopics(topic))
	rig.Check(u.t, err)
	defer client.Close()
	ctx, cancel := context.WithTimeout(u.t.Context(), time.Minute)
	defer cancel()
	arrived := make(map[string]int)
	for len(arrived) < len(want) && ctx.Err() == nil {
		for _, record := range client.PollFetches(ctx).Records() {
			var event listed
			rig.Check(u.t, json.Unmarshal(record.Value, &event))
			arrived[event.ID]++
		}
	}
	rig.Equal(u.t, "forwarded events", slices.Sorted(maps.Keys(arrived)), want)
	u.logRepeats("forwarded events", arrived)
}

// logRepeats counts the calls that came again under their key, as delivery at least once allows.
func (u *upgrade) logRepeats(what string, calls map[string]int) {
	repeats := 0
	for _, count := range calls {
		repeats += count - 1
	}
	u.t.Logf("%d %s, and %d repeats under the same key", len(calls), what, repeats)
}
