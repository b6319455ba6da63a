package eventstore

import (
	"context"
	"fmt"
)

// ForgetFingerprints clears the digests of some orders' requests, against which
// a guess at a person's details could be checked. The keys still work.
func (s *Store) ForgetFingerprints(ctx context.Context, orderIDs []string) error {
	_, err := s.db.Queries.Exec(ctx,
		"UPDATE orderlog.idempotency_keys SET fingerprint = NULL WHERE order_id = ANY ($1) AND fingerprint IS NOT NULL", orderIDs)
	if err != nil {
		return fmt.Errorf("clear the requests' fingerprints: %w", err)
	}
	return nil
}
