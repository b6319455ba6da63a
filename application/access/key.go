// Package access says who a caller is, and which role they have.
package access

import (
	"crypto/sha256"
	"errors"
	"time"

	"github.com/orderlog/orderlog/domain/order"
)

// ErrUnauthenticated means that a key or a token is unknown, revoked or expired.
var ErrUnauthenticated = errors.New("the key or token is not valid")

// A Caller is someone whose key or token has been checked.
type Caller struct {
	Actor order.Actor
	Role  Role
}

// A Key is what is known of an API key. The secret itself is never stored.
type Key struct {
	Name      string     `json:"name"`
	Role      Role       `json:"role"`
	CreatedAt time.Time  `json:"created_at"`
	RevokedAt *time.Time `json:"revoked_at"`
	// Unclaimed is set from an invitation until it is accepted. Nobody holds the key meanwhile.
	Unclaimed bool `json:"unclaimed,omitzero"`
	// LinkExpiresAt is set while an invitation is open.
	LinkExpiresAt *time.Time `json:"link_expires_at,omitzero"`
}

// A KeyHash stands for a key's secret. Secrets are long and random, so a fast
// hash is enough.
type KeyHash [sha256.Size]byte

// HashKey returns the hash under which a secret is known.
func HashKey(secret string) KeyHash { return sha256.Sum256([]byte(secret)) }
