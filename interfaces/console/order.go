package console

import (
	"slices"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/authz"
)

const eventsPerPage = 50

var orderPage = newPage[orderHistory]("order", "order_timeline", "order_state", "order_goods", "order_money", "order_parts", "notice_list")

type orderHistory struct {
	// The order is as it stood at the chosen version, by default the latest.
	orderState
	Latest int
	// Chosen is the event that led to that version.
	Chosen eventlog.Record
	// Notices and DeadLetters need someone, so they come before all else.
	Notices     []shownNotice
	DeadLetters []reaction.Delivery
	// Erasure is the event that erased the personal data, if there is one.
	Erasure *eventlog.Record
	// Moving is set while more is about to happen by itself.
	Moving bool

	Events   part[eventlog.Record]
	Timeline []entry
}

// Past reports whether the order has changed since the version shown.
func (h orderHistory) Past() bool { return h.Version < h.Latest }

// Earlier and Later are the versions on either side.
func (h orderHistory) Earlier() int { return h.Version - 1 }
func (h orderHistory) Later() int   { return h.Version + 1 }

func (c *console) showOrder(v *visit) error {
	o, history, err := c.Orders.Get(v.ctx, v.caller.Actor, v.r.PathValue("id"))
	if err != nil {
		return err
	}
	args := v.query()
	version := int(args.Int("version", int64(o.Version), 1, int64(o.Version)))
	if err := args.Err(); err != nil {
		return err
	}
	page := orderHistory{Latest: o.Version, Chosen: history[version-1], Erasure: erasureIn(history)}
	if version < o.Version {
		if o, err = history[:version].Replay(); err != nil {
			return err
		}
	}
	page.orderState = orderStateOf(v, o, c.manualProviders())
	if c.TrackingLinks != nil {
		if page.TrackingLinks, err = c.TrackingLinks(v.ctx, o, history[:version]); err != nil {
			return err
		}
	}
	if page.Acting = !page.Past() && v.may(authz.ChangeOrders); page.Acting {
		if page.Notices, err = c.noticesOf(v, o); err != nil {
			return err
		}
		dead, err := c.Deliveries.List(v.ctx, reaction.DeliveryFilter{OrderID: o.ID, State: reaction.DeliveryDead}, query.Paging{Limit: itemsPerPage})
		if err != nil {
			return err
		}
		page.DeadLetters = dead.Data
	}
	page.Events = partOf(v, "events", history, eventsPerPage, min(version-eventsPerPage/2, len(history)-eventsPerPage+1))
	if page.Timeline, err = c.timeline(v, history, page.Events.Items); err != nil {
		return err
	}
	page.Moving = time.Since(history[len(history)-1].RecordedAt) < 10*time.Second || slices.ContainsFunc(page.Timeline, entry.calling)
	return orderPage.render(v, page)
}

func (e entry) calling() bool {
	return slices.ContainsFunc(e.Calls, func(d reaction.Delivery) bool {
		open := d.State == reaction.DeliveryPending || d.State == reaction.DeliveryRetrying
		return open && (d.NextTryAt == nil || time.Until(*d.NextTryAt) < time.Minute)
	})
}

func erasureIn(history eventlog.History) *eventlog.Record {
	for _, record := range history {
		if _, erased := record.Event.(order.PersonalDataErased); erased {
			return &record
		}
	}
	return nil
}
