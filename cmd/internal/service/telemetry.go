package service

import (
	"context"

	"github.com/orderlog/orderlog/infrastructure/telemetry"
)

// wireTelemetry comes before any reaction is registered, so that all are traced.
func (n *Node) wireTelemetry(ctx context.Context) (err error) {
	n.metrics.WatchOrders(n.Orders)
	n.metrics.WatchDatabase(telemetry.Database{
		Head: n.Store.Head, Projections: n.Projections.Status, RefundsOwed: n.Projections.RefundsOwed,
		Deliveries: n.Queue.Counts, ReactionLags: n.Queue.Lags, ForwarderLags: n.Forwarders().Lags,
	}, n.Logger)
	if n.tracer, err = telemetry.OpenTracer(ctx, n.Logger); n.tracer != nil {
		n.Queue.WrapReactions(n.tracer.Reaction)
	}
	return err
}
