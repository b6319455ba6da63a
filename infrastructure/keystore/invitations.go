package keystore

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base32"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/staff"
)

const (
	// invitationLifetime lets a link that is sent on a Friday be used on Monday.
	invitationLifetime = 4 * 24 * time.Hour
	// repeatWithin is how long an acceptance that is sent again gets the same answer.
	repeatWithin = 2 * time.Minute
)

var errLinkEnded = &order.Refusal{
	Code: order.CodeNotFound, Detail: "this link has been used, has expired or was taken back; an admin can make a new one",
}

// Invite makes a key that nobody holds yet, and lets the token claim it. By is the name of
// the key that invites. Calling it again with the same token changes nothing.
func (s *Store) Invite(ctx context.Context, by, token, name string, role access.Role) (staff.Invitation, error) {
	return s.invite(ctx, by, token, name, func(tx pgx.Tx) error {
		if name == settingsKeyName && s.adminKey != nil {
			return refuse(order.CodeInvalidTransition, "the key in ORDERLOG_ADMIN_KEY goes by this name; choose another")
		}
		_, err := insert(ctx, tx, name, role, true)
		return err
	})
}

// InviteAgain is like Invite for a key that exists, and ends its earlier link. The
// key's present secret works until the new link is used.
func (s *Store) InviteAgain(ctx context.Context, by, token, name string) (staff.Invitation, error) {
	return s.invite(ctx, by, token, name, func(tx pgx.Tx) error {
		_, err := tx.Exec(ctx, endInvitations+"key_hash = (SELECT hash FROM orderlog.api_keys WHERE name = $1 AND revoked_at IS NULL)", name)
		return err
	})
}

const endInvitations = "UPDATE orderlog.invitations SET expires_at = '-infinity' WHERE "

func (s *Store) invite(ctx context.Context, by, token, name string, prepare func(pgx.Tx) error) (invitation staff.Invitation, err error) {
	err = s.locked(ctx, func(tx pgx.Tx) error {
		var repeated bool
		if err := tx.QueryRow(ctx, "SELECT EXISTS (SELECT FROM orderlog.invitations WHERE hash = $1)", hashOf(token)).Scan(&repeated); err != nil {
			return err
		}
		if !repeated {
			if err := prepare(tx); err != nil {
				return err
			}
			tag, err := tx.Exec(ctx, `
				INSERT INTO orderlog.invitations (hash, key_hash, invited_by, expires_at)
				SELECT $1, hash, $2, now() + $3::interval FROM orderlog.api_keys WHERE name = $4 AND revoked_at IS NULL`,
				hashOf(token), by, invitationLifetime, name)
			if err != nil {
				return err
			}
			if tag.RowsAffected() == 0 {
				return noSuchKey(name)
			}
		}
		if invitation, _, err = findInvitation(ctx, tx, token); invitation.Accepted {
			return errLinkEnded
		}
		invitation.Repeated = repeated
		return err
	})
	return invitation, err
}

// Invitation returns what a token stands for, and changes nothing. A link that has
// ended is a refusal, unless it has only just been accepted.
func (s *Store) Invitation(ctx context.Context, token string) (staff.Invitation, error) {
	invitation, _, err := findInvitation(ctx, s.pool, token)
	return invitation, err
}

// Accept uses a link up, and gives its key a new secret. That ends the old secret and its
// sessions. The secret is made from once, which must be random and known only to whoever
// accepts. A browser shows only the answer to its second click, so for a short
// while the same once gets the same secret.
func (s *Store) Accept(ctx context.Context, token, once string) (secret string, invitation staff.Invitation, err error) {
	mac := hmac.New(sha256.New, []byte(token))
	mac.Write([]byte(once))
	secret = secretPrefix + strings.ToLower(base32.StdEncoding.WithPadding(base32.NoPadding).EncodeToString(mac.Sum(nil)))
	err = s.locked(ctx, func(tx pgx.Tx) error {
		var key []byte
		if invitation, key, err = findInvitation(ctx, tx, token); err != nil {
			return err
		}
		if invitation.Repeated = invitation.Accepted; invitation.Repeated {
			if !hmac.Equal(key, hashOf(secret)) {
				return errLinkEnded
			}
			return nil
		}
		var batch pgx.Batch
		batch.Queue("UPDATE orderlog.invitations SET accepted_at = now(), expires_at = now() + $2::interval WHERE hash = $1", hashOf(token), repeatWithin)
		batch.Queue("UPDATE orderlog.api_keys SET hash = $2, unclaimed = false WHERE hash = $1", key, hashOf(secret))
		return tx.SendBatch(ctx, &batch).Close()
	})
	if err != nil {
		return "", invitation, err
	}
	return secret, invitation, nil
}

func findInvitation(ctx context.Context, db database, token string) (i staff.Invitation, key []byte, err error) {
	err = db.QueryRow(ctx, `
		SELECT k.name, k.role, i.expires_at, i.accepted_at IS NOT NULL, k.hash
		FROM orderlog.invitations AS i JOIN orderlog.api_keys AS k ON k.hash = i.key_hash
		WHERE i.hash = $1 AND i.expires_at > now() AND k.revoked_at IS NULL`, hashOf(token)).Scan(&i.Name, &i.Role, &i.ExpiresAt, &i.Accepted, &key)
	if errors.Is(err, pgx.ErrNoRows) {
		return i, nil, errLinkEnded
	}
	if err != nil {
		return i, nil, fmt.Errorf("look up a link: %w", err)
	}
	return i, key, nil
}
