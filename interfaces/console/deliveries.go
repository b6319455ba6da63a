package console

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/wording"
)

const deliveriesPath = "/admin/deliveries"

// Deliveries shows the reactions' work, and retries or discards dead letters.
type Deliveries interface {
	List(ctx context.Context, filter reaction.DeliveryFilter, paging query.Paging) (query.Page[reaction.Delivery], error)
	CausedBy(ctx context.Context, events eventlog.History) ([]reaction.Delivery, error)
	Counts(ctx context.Context) ([]reaction.DeliveryCount, error)
	Retry(ctx context.Context, id int64) (reaction.Delivery, error)
	Discard(ctx context.Context, id int64) (reaction.Delivery, error)
	RetryAll(ctx context.Context, filter reaction.DeliveryFilter) (int64, error)
	DiscardAll(ctx context.Context, filter reaction.DeliveryFilter) (int64, error)
}

var (
	deliveriesPage = newPage[deliveryList]("deliveries")
	discardPage    = newPage[reaction.DeliveryFilter]("deliveries_discard")
)

type deliveryList struct {
	query.Page[reaction.Delivery]
	Filter reaction.DeliveryFilter
	States []reaction.DeliveryState
	Counts []reaction.DeliveryCount
}

// Count sums up every handler's deliveries in a state. Those that are done are not counted.
func (l deliveryList) Count(state reaction.DeliveryState) (sum int64) {
	for _, count := range l.Counts {
		if count.State == state {
			sum += count.Count
		}
	}
	return sum
}

func (c *console) routeDeliveries() {
	c.section("Calls", deliveriesPath, "send", authz.HandleAllCalls, c.listDeliveries)
	c.post(deliveriesPath+"/{id}/retry", authz.HandleOrderCalls, onDelivery(c.Deliveries.Retry, "The call is being tried again."))
	c.post(deliveriesPath+"/{id}/discard", authz.HandleOrderCalls, onDelivery(c.Deliveries.Discard, "Discarded. It is under Done, and can still be retried."))
	c.post(deliveriesPath+"/retry", authz.HandleAllCalls, onDeadLetters(c.Deliveries.RetryAll, "Retrying "))
	c.post(deliveriesPath+"/discard", authz.HandleAllCalls, onDeadLetters(c.Deliveries.DiscardAll, "Discarded "))
	c.get(deliveriesPath+"/discard", authz.HandleAllCalls, reviewDiscard)
	c.watch(authz.HandleAllCalls, c.deadLetters)
}

func (c *console) listDeliveries(v *visit) (err error) {
	query := v.query()
	list := deliveryList{Filter: query.DeliveryFilter(), States: []reaction.DeliveryState{
		reaction.DeliveryDead, reaction.DeliveryRetrying, reaction.DeliveryPending, reaction.DeliveryDone,
	}}
	paging := query.Paging(pageSize)
	if err := query.Err(); err != nil {
		return err
	}
	list.Filter.State = cmp.Or(list.Filter.State, reaction.DeliveryDead)
	if list.Page, err = c.Deliveries.List(v.ctx, list.Filter, paging); err != nil {
		return err
	}
	if list.Counts, err = c.Deliveries.Counts(v.ctx); err != nil {
		return err
	}
	return deliveriesPage.render(v, list)
}

func onDelivery(act func(context.Context, int64) (reaction.Delivery, error), flash string) handler {
	return func(v *visit) error {
		id, err := strconv.ParseInt(v.r.PathValue("id"), 10, 64)
		if err != nil {
			return problem.Refuse(order.CodeNotFound, "there is no such call")
		}
		back := withinConsole(v.r.PostForm.Get("back"))
		if !v.r.PostForm.Has("back") && v.may(authz.HandleAllCalls) {
			back = deliveriesPath
		}
		if _, err = act(v.ctx, id); err == nil {
			return v.done(back, flash)
		}
		// After a double click, the first has already done what the second asks for.
		if problem.From(err, v.console.Transient).Code == order.CodeInvalidTransition {
			return v.done(back, "That has been dealt with already.")
		}
		return err
	}
}

func onDeadLetters(act func(context.Context, reaction.DeliveryFilter) (int64, error), doing string) handler {
	return func(v *visit) error {
		form := v.form()
		filter := form.DeliveryFilter()
		if err := form.Err(); err != nil {
			return err
		}
		count, err := act(v.ctx, filter)
		if err != nil {
			return err
		}
		return v.done(deliveriesPath, doing+wording.Count(count, "dead letter")+".")
	}
}

func reviewDiscard(v *visit) error {
	query := v.query()
	filter := query.DeliveryFilter()
	if err := query.Err(); err != nil {
		return err
	}
	return discardPage.render(v, filter)
}

func (c *console) deadLetters(v *visit) ([]concern, error) {
	counts, err := c.Deliveries.Counts(v.ctx)
	dead := deliveryList{Counts: counts}.Count(reaction.DeliveryDead)
	if err != nil || dead == 0 {
		return nil, err
	}
	return []concern{{
		Tone: "bad", Title: wording.Count(dead, "dead letter"), Path: deliveriesPath,
		Detail: "Outside calls that were refused or ran out of tries.",
	}}, nil
}

// callName says what a handler does, for those who do not know it by name.
func callName(handler string) string {
	switch kind, _, _ := strings.Cut(handler, "-"); kind {
	case "refund":
		return "Refund call"
	case "shipping":
		return "Shipping sync"
	case "expiry":
		return "Expiry check"
	case "webhook":
		return "Webhook"
	}
	return wording.Capitalize(strings.ReplaceAll(handler, "-", " "))
}
