package console

import (
	"cmp"
	"context"
	"errors"
	"strconv"

	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/wording"
)

const noticesPath = "/admin/notices"

var noticesPage = newPage[query.Page[shownNotice]]("notices", "notice_list")

// orderNotices is a [payment.Notices] that lets an order's page show its own.
type orderNotices interface {
	// OpenFor returns an order's open notices, newest first.
	OpenFor(ctx context.Context, orderID string, limit int) ([]payment.Notice, error)
}

// A shownNotice is a notice with a title, and the actions that still apply to it.
type shownNotice struct {
	payment.Notice
	Title  string
	Offers []offer
	// Linked is set where the notice is shown away from an order that exists.
	Linked bool
}

func showNotice(n payment.Notice, o order.Order) shownNotice {
	kind, known := noticeKinds[n.Kind]
	shown := shownNotice{Notice: n, Title: cmp.Or(kind.title, wording.Label(n.Kind))}
	if known && o.Exists() && n.DismissedAt == nil {
		remedies := kind.remedies(offers{o}, n)
		shown.Offers = remedies[:min(len(remedies), maxRemedies)]
	}
	return shown
}

func (c *console) noticesOf(v *visit, o order.Order) (shown []shownNotice, err error) {
	store, able := c.Notices.(orderNotices)
	if !able {
		return nil, nil
	}
	notices, err := store.OpenFor(v.ctx, o.ID, itemsPerPage)
	for _, n := range notices {
		shown = append(shown, showNotice(n, o))
	}
	return shown, err
}

func (c *console) routeNotices() {
	c.section("Notices", noticesPath, "bell", authz.HandleNotices, c.listNotices)
	c.post(noticesPath+"/{id}/dismiss", authz.HandleNotices, c.dismissNotice)
	c.watch(authz.HandleNotices, c.openNotices)
}

func (c *console) listNotices(v *visit) error {
	args := v.query()
	state, paging := params.Choice(args, "state", payment.NoticeOpen, payment.NoticeDismissed), args.Paging(pageSize)
	if err := args.Err(); err != nil {
		return err
	}
	page, err := c.Notices.List(v.ctx, cmp.Or(state, payment.NoticeOpen), paging)
	if err != nil {
		return err
	}
	shown := query.Page[shownNotice]{Next: page.Next}
	for _, n := range page.Data {
		o, _, err := c.Orders.Get(v.ctx, v.caller.Actor, n.OrderID)
		if err != nil && !errors.Is(err, order.ErrNotFound) {
			return err
		}
		notice := showNotice(n, o)
		notice.Linked = o.Exists()
		shown.Data = append(shown.Data, notice)
	}
	return noticesPage.render(v, shown)
}

func (c *console) dismissNotice(v *visit) error {
	id, err := strconv.ParseInt(v.r.PathValue("id"), 10, 64)
	if err != nil {
		return problem.Refuse(order.CodeNotFound, "there is no such notice")
	}
	if _, err := c.Notices.Dismiss(v.ctx, id); err != nil {
		return err
	}
	return v.done(withinConsole(cmp.Or(v.r.PostForm.Get("back"), noticesPath)), "The notice is dismissed.")
}

func (c *console) openNotices(v *visit) ([]concern, error) {
	count, err := c.Notices.CountOpen(v.ctx)
	if count == 0 {
		return nil, err
	}
	return []concern{{
		Tone: "bad", Title: wording.Count(count, "notice") + " about payments or parcels", Path: noticesPath,
		Detail: "Each says what happened, and what to do.",
	}}, nil
}
