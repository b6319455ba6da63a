package console

import (
	"time"

	"github.com/orderlog/orderlog/internal/sweep"
)

// overdueAfter leaves a daily reconciliation a day for its retries.
const overdueAfter = 48 * time.Hour

// A reconciliation says when a gateway's own lists were last compared with the orders.
type reconciliation struct {
	sweep.State
	Overdue bool
}

func (c *console) reconciliations(v *visit) (all []reconciliation, err error) {
	for _, provider := range c.Gateways {
		state, err := c.Sweeps.State(v.ctx, provider)
		if err != nil {
			return nil, err
		}
		all = append(all, reconciliation{State: state, Overdue: state.FinishedAt != nil && time.Since(*state.FinishedAt) > overdueAfter})
	}
	return all, nil
}
