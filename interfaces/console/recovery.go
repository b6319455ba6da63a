package console

import (
	"strconv"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/recovery"
)

const recoveryPath = "/admin/recovery"

var recoveryPage = newPage[recoveryView]("recovery")

type recoveryView struct {
	recovery.Restore
	Orders []order.Order
	// Next is where the following page starts, if there is one.
	Next string
}

func (c *console) routeRecovery() {
	if c.Recovery.Restores == nil {
		return
	}
	c.get(recoveryPath, anyone, c.showRecovery)
	c.post(recoveryPath+"/finish", authz.Recover, c.finishRecovery)
	c.watch(anyone, c.pausedExpiry)
}

func (c *console) showRecovery(v *visit) (err error) {
	args := v.query()
	after := args.Position("after")
	if err := args.Err(); err != nil {
		return err
	}
	var page recoveryView
	if page.Restore, err = c.Recovery.Latest(v.ctx); err != nil {
		return err
	}
	err = c.Recovery.EachPaused(v.ctx, after, func(position int64, o order.Order) bool {
		if len(page.Orders) == pageSize {
			page.Next = strconv.FormatInt(position-1, 10)
			return false
		}
		page.Orders = append(page.Orders, o)
		return true
	})
	if err != nil {
		return err
	}
	return recoveryPage.render(v, page)
}

func (c *console) finishRecovery(v *visit) error {
	if err := c.Recovery.ResumeExpiry(v.ctx); err != nil {
		return err
	}
	return v.done(recoveryPath, "Expiry goes on. The orders that are overdue are being cancelled.")
}

// pausedExpiry leaves alone a shop whose orders never expire.
func (c *console) pausedExpiry(v *visit) ([]concern, error) {
	restore, err := c.Recovery.Latest(v.ctx)
	if err != nil || !restore.ExpiryPaused {
		return nil, err
	}
	open, err := c.Recovery.OpenExpiries(v.ctx, 0, 1)
	if len(open) == 0 || !restore.Pauses(open[0]) {
		return nil, err
	}
	return []concern{{
		Tone: "warn", Title: "Expiry is paused after a restore", Path: recoveryPath,
		Detail: "Check the unpaid orders, and then let them expire.",
	}}, nil
}
