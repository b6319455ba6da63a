package jobqueue

import (
	"context"
	"fmt"
)

// ForgetErrors clears the error texts of some orders' deliveries, which may
// quote a person. It takes every row, also those with no text, so that it waits
// for a worker that is writing one.
func (q *Queue) ForgetErrors(ctx context.Context, orderIDs []string) error {
	_, err := q.db.Queries.Exec(ctx,
		"UPDATE orderlog.deliveries SET last_error = CASE last_error WHEN '' THEN '' ELSE $2 END WHERE order_id = ANY ($1)",
		orderIDs, erasedError)
	if err != nil {
		return fmt.Errorf("clear the deliveries' errors: %w", err)
	}
	return nil
}
