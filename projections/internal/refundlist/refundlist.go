// Package refundlist is the read model of refunds across orders.
package refundlist

import (
	"context"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/projections/internal/model"
)

// Model has one row per refund. moved_at holds when its money went back, came back,
// went back again and so on. counted_at is the last of those if it has succeeded, and
// otherwise requested_at.
var Model = model.Model{
	Name:    "refunds",
	Version: 3,
	Books:   true,
	Create: `CREATE TABLE {table} (
		requested_at      timestamptz NOT NULL,
		counted_at        timestamptz NOT NULL,
		attempt           integer     NOT NULL,
		refund_id         text        COLLATE "C" NOT NULL,
		order_id          text        COLLATE "C" NOT NULL,
		status            text        COLLATE "C" NOT NULL,
		provider          text        NOT NULL,
		payment_reference text        NOT NULL,
		amount            numeric     NOT NULL,
		currency          text        NOT NULL,
		cause             text        NOT NULL,
		reason            text        NOT NULL,
		reference         text        NOT NULL,
		held_back         text        NOT NULL,
		tax               numeric     NOT NULL,
		moved_at          timestamptz[])`,
	Index: `
		ALTER TABLE {table} ADD PRIMARY KEY (requested_at, refund_id);
		CREATE INDEX refunds_by_order ON {table} (order_id);
		CREATE INDEX refunds_by_day ON {table} (counted_at);
		CREATE INDEX refunds_reversed ON {table} (counted_at) WHERE ` + reversed + `;
		CREATE INDEX refunds_owed ON {table} (status, requested_at, refund_id) WHERE status <> 'succeeded'`,
	Subject: "order_id",
	Urgent:  mayChangeRefunds,
	Load:    load,
	Update:  update,
}

var columns = []string{
	"requested_at", "attempt", "refund_id", "order_id", "status", "provider",
	"payment_reference", "amount", "currency", "cause", "reason", "reference", "held_back", "tax", "moved_at", "counted_at",
}

func update(ctx context.Context, table model.Table, batch model.Batch) error {
	var touching []eventlog.Record
	for _, record := range batch.Records {
		if mayChangeRefunds(record) {
			touching = append(touching, record)
		}
	}
	return table.Replace(ctx, batch, touching, load)
}

// mayChangeRefunds spares most events the loading of their order.
func mayChangeRefunds(record eventlog.Record) bool {
	switch record.Event.(type) {
	case order.RefundRequested, order.RefundCompleted, order.RefundFailed, order.RefundRetried, order.RefundWithdrawn,
		order.RefundApproved, order.RefundPaidTwice, order.PersonalDataErased:
		return true
	case order.Placed, order.PaymentReceived, order.ShippingInfoChanged, order.LinesCanceled, order.Canceled,
		order.ShippingStarted, order.DeliveryStarted, order.DeliveryCompleted, order.LinesReturned, order.CreditGranted,
		order.PaymentVoided, order.PaymentDoubted, order.PaymentConfirmed, order.DisputeRecorded, order.LinesReinstated,
		order.BalanceWrittenOff, order.CreditWithdrawn, order.HoldPlaced, order.HoldsReleased,
		order.LinesAdded, order.TrackingCorrected, order.DeliveryFailed, order.ShipmentReopened, order.CustomerChanged,
		order.NoteAdded, order.ReturnRequested, order.ReturnApproved, order.ReturnRefused, order.ReturnWithdrawn:
		// These name no refund, but on an order in question they may hold one back, or let it go.
	}
	return record.Metadata.InQuestion
}

func load(ctx context.Context, table model.Table, orders []model.Order) error {
	var rows [][]any
	for _, o := range orders {
		moves := movesOf(o)
		refunds := o.Refunds // They are in the order of the events that added them.
		for _, record := range o.History {
			_, requested := record.Event.(order.RefundRequested)
			if _, duplicate := record.Event.(order.RefundPaidTwice); !requested && !duplicate {
				continue
			}
			r := refunds[0]
			refunds = refunds[1:]
			countedAt, moved := record.OccurredAt, moves[r.ID]
			if len(moved)%2 == 1 {
				countedAt = moved[len(moved)-1]
			}
			rows = append(rows, []any{
				record.OccurredAt, int32(r.Attempt), r.ID, o.ID, string(r.Status), string(r.Provider),
				r.PaymentReference, model.Numeric(r.Amount), string(o.Currency), string(r.Cause), r.Reason(), r.Reference,
				string(o.HeldBack(r)), model.Numeric(r.Tax), moved, countedAt,
			})
		}
	}
	return table.Copy(ctx, columns, rows)
}

// movesOf returns when the money of each refund moved, by the postings that the sales report sums up.
func movesOf(o model.Order) (moves map[string][]time.Time) {
	for i := range o.Postings {
		if p := &o.Postings[i]; p.RefundID != "" {
			if moves == nil {
				moves = make(map[string][]time.Time)
			}
			moves[p.RefundID] = append(moves[p.RefundID], p.OccurredAt)
		}
	}
	return moves
}
