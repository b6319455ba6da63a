// Package audit records what operators do. Each of its wrappers stands in for a
// store, so the console, the API and the command line record an action alike.
package audit

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/staff"
)

const concludeTimeout = 5 * time.Second

// A Log is the audit log in a database.
type Log struct {
	Pool   *pgxpool.Pool
	Logger *slog.Logger
}

// An Entry is what an action says of itself.
type Entry struct {
	staff.Operation
	// NothingDone drops the entry, as for the second half of a double click.
	NothingDone bool
}

// Record runs an action as the context's operator. The entry is stored first, so no
// crash leaves an action unrecorded, and what cannot be recorded is not done. Success
// confirms it and a refusal removes it. After any other error nobody knows how far
// the action got, so the entry stays unconfirmed.
func (l Log) Record(ctx context.Context, action, subject string, act func(*Entry) error) error {
	operator, known := staff.OperatorOf(ctx)
	if !known {
		return fmt.Errorf("record %q: the context names no operator", action)
	}
	e := Entry{Operation: staff.Operation{Subject: subject}}
	err := l.Pool.QueryRow(ctx, "INSERT INTO orderlog.audit (operator, via, action, subject) VALUES ($1, $2, $3, $4) RETURNING id, at",
		plaintext.Clean(operator.Name), operator.Via, action, plaintext.Clean(subject)).Scan(&e.ID, &e.At)
	if err != nil {
		return fmt.Errorf("write to the audit log: %w", err)
	}
	err = act(&e)
	if _, refused := errors.AsType[*order.Refusal](err); refused {
		e.NothingDone = true
	} else if err != nil {
		return err
	}
	l.conclude(ctx, e)
	return err
}

// Note records what has been done already, and must not fail for want of a record.
func (l Log) Note(ctx context.Context, action, subject, detail string) {
	err := l.Record(ctx, action, subject, func(e *Entry) error {
		e.Detail = detail
		return nil
	})
	if err != nil {
		l.Logger.ErrorContext(ctx, "an action is missing from the audit log", "action", action, "error", err)
	}
}

// conclude only logs a failure, since the caller must learn how the action itself went.
func (l Log) conclude(ctx context.Context, e Entry) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), concludeTimeout)
	defer cancel()
	var err error
	if e.NothingDone {
		_, err = l.Pool.Exec(ctx, "DELETE FROM orderlog.audit WHERE id = $1", e.ID)
	} else {
		_, err = l.Pool.Exec(ctx, "UPDATE orderlog.audit SET subject = $2, order_id = $3, detail = $4, confirmed = true WHERE id = $1",
			e.ID, plaintext.Clean(e.Subject), e.OrderID, plaintext.Clean(e.Detail))
	}
	if err != nil {
		l.Logger.ErrorContext(ctx, "an entry of the audit log stays unconfirmed", "entry", e.ID, "error", err)
	}
}

// List returns what one operator did, or all if that is empty, newest first.
func (l Log) List(ctx context.Context, operator string, paging query.Paging) (query.Page[staff.Operation], error) {
	var before int64
	if paging.After != nil {
		before, _ = strconv.ParseInt(paging.After.ID, 10, 64)
	}
	rows, _ := l.Pool.Query(ctx, `
		SELECT id, at, operator, via, action, subject, order_id, detail, confirmed FROM orderlog.audit
		WHERE ($1 = '' OR operator = $1) AND ($2::bigint = 0 OR id < $2) ORDER BY id DESC LIMIT $3`, operator, before, paging.Limit+1)
	operations, err := pgx.CollectRows(rows, pgx.RowToStructByPos[staff.Operation])
	if err != nil {
		return query.Page[staff.Operation]{}, fmt.Errorf("read the audit log: %w", err)
	}
	return query.NewPage(operations, paging.Limit, func(o staff.Operation) query.Cursor {
		return query.Cursor{Time: o.At, ID: strconv.FormatInt(o.ID, 10)}
	}), nil
}
