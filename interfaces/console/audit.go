package console

import (
	"strings"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/staff"
)

var auditPage = newPage[query.Page[staff.Operation]]("audit")

func (c *console) routeAudit() {
	if c.Audit == nil {
		return
	}
	c.section("Audit log", "/admin/audit", "shield", authz.ReadAudit, c.listOperations)
}

func (c *console) listOperations(v *visit) error {
	args := v.query()
	operator, paging := strings.TrimSpace(args.Text("who")), args.Paging(pageSize)
	if err := args.Err(); err != nil {
		return err
	}
	page, err := c.Audit.List(v.ctx, operator, paging)
	if err != nil {
		return err
	}
	return auditPage.render(v, page)
}
