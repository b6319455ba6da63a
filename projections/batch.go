package projections

import (
	"context"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/projections/internal/model"
)

// A chunk of replayed orders is handed on once it has this much stored JSON.
const chunkBytes = 1 << 20

// batchOf returns consecutive records as a batch. Orders that were placed within
// it are replayed from it, and only the others are read from the log.
func (p *Projections) batchOf(records []eventlog.Record, books bool) model.Batch {
	orders := func(ctx context.Context, of []eventlog.Record, yield func([]model.Order) error) error {
		histories := make(map[string]eventlog.History, len(of))
		for _, record := range of {
			histories[record.OrderID] = nil
		}
		var ids []string
		for i, record := range records {
			if history, wanted := histories[record.OrderID]; wanted && history == nil {
				ids, histories[record.OrderID] = append(ids, record.OrderID), records[i:i+1:i+1]
			} else if wanted {
				histories[record.OrderID] = append(history, record)
			}
		}

		chunks := chunker{yield: yield, books: books, orders: make([]model.Order, 0, len(ids))}
		var older []string
		for _, id := range ids {
			if histories[id][0].Version > 1 {
				older = append(older, id)
			} else if err := chunks.add(histories[id]); err != nil {
				return err
			}
		}
		if len(older) > 0 {
			if err := p.log.Histories(ctx, older, eventlog.History(records).Position(), chunks.add); err != nil {
				return err
			}
		}
		return chunks.flush()
	}
	return model.Batch{Records: records, Orders: orders}
}

// A chunker replays histories, and hands the orders on in chunks of bounded size.
type chunker struct {
	yield  func([]model.Order) error
	books  bool
	orders []model.Order
	bytes  int
}

func (c *chunker) add(history eventlog.History) error {
	o, err := model.Replay(history, c.books)
	if err != nil {
		return err
	}
	c.orders = append(c.orders, o)
	if c.bytes += history.Size(); c.bytes < chunkBytes {
		return nil
	}
	room := len(c.orders) + len(c.orders)/8 // An order is large, so a list that grows by itself costs much.
	err = c.flush()
	c.orders = make([]model.Order, 0, room)
	return err
}

func (c *chunker) flush() error {
	orders := c.orders
	if len(orders) == 0 {
		return nil
	}
	c.orders, c.bytes = nil, 0
	return c.yield(orders)
}
