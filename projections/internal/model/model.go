// Package model says what a read model is, for the runner and for the models.
package model

import (
	"context"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/money"
)

// LiveSchema holds the tables that queries read. Each is named after its model.
const LiveSchema = "orderlog_read"

// A Model is one table that is derived from the log. Its SQL says {table} for
// that table, because a rebuild fills another of the same shape.
type Model struct {
	Name string
	// Version goes up whenever the table or its rows change. The model then
	// rebuilds itself. Until that is done the old table is read and updated, so a
	// migration must give it any new column.
	Version int
	// Books asks for the postings of each order.
	Books bool
	// Create makes the table with no indexes, so that loading it is quick.
	Create string
	// Compact, if set, runs once after the last call of Load.
	Compact string
	// Index adds the indexes.
	Index string
	// Subject is an expression that names a row to a person.
	Subject string

	// Urgent, if set, picks the events that must show at once. Under load the others wait a little.
	Urgent func(eventlog.Record) bool
	// Load adds orders that the table knows nothing of.
	Load func(ctx context.Context, table Table, orders []Order) error
	// Update brings an indexed table up to the end of a batch.
	Update func(ctx context.Context, table Table, batch Batch) error
}

// A Log gives orders' histories up to a position.
type Log interface {
	Histories(ctx context.Context, orderIDs []string, upTo int64, yield func(eventlog.History) error) error
}

// A Batch is consecutive records of the log.
type Batch struct {
	Records []eventlog.Record
	// Orders passes yield the orders of some of those records, a chunk at a time,
	// as they stood after the last record of the batch.
	Orders func(ctx context.Context, of []eventlog.Record, yield func([]Order) error) error
}

// A Table is a model's table within a transaction.
type Table struct {
	Tx           pgx.Tx
	Schema, Name string
}

func (t Table) String() string { return t.Schema + "." + t.Name }

// Exec runs SQL in which {table} stands for the table.
func (t Table) Exec(ctx context.Context, sql string, args ...any) error {
	_, err := t.Tx.Exec(ctx, strings.ReplaceAll(sql, "{table}", t.String()), args...)
	return err
}

// Copy adds rows to the table.
func (t Table) Copy(ctx context.Context, columns []string, rows [][]any) error {
	if len(rows) == 0 {
		return nil
	}
	_, err := t.Tx.CopyFrom(ctx, pgx.Identifier{t.Schema, t.Name}, columns, pgx.CopyFromRows(rows))
	return err
}

// Replace is the update of a table whose rows each belong to one order, named
// in the column order_id: it deletes the rows of the orders that some of a
// batch's records touch, and loads those orders again.
func (t Table) Replace(ctx context.Context, batch Batch, touching []eventlog.Record, load func(context.Context, Table, []Order) error) error {
	var known []string
	for _, record := range touching {
		if record.Version > 1 {
			known = append(known, record.OrderID)
		}
	}
	if len(known) > 0 {
		// Planned anew each time: a plan from when the table was small would scan it.
		err := t.Exec(ctx, "DELETE FROM {table} WHERE order_id = ANY ($1)", pgx.QueryExecModeCacheDescribe, known)
		if err != nil {
			return err
		}
	}
	return batch.Orders(ctx, touching, func(orders []Order) error { return load(ctx, t, orders) })
}

// Numeric returns an amount as a value for a numeric column.
func Numeric(amount money.Amount) pgtype.Numeric {
	value := amount.Decimal()
	return pgtype.Numeric{Int: value.Coefficient(), Exp: value.Exponent(), Valid: true}
}

// Amount returns a scan target that reads an amount from text.
func Amount(into *money.Amount) pgtype.TextScanner { return amountScanner{into: into} }

// Amounts returns such targets for sums, which get the digits of a currency that
// an earlier column of the row has named.
func Amounts(currency *money.Currency, into ...*money.Amount) []any {
	targets := make([]any, len(into))
	for i, amount := range into {
		targets[i] = amountScanner{amount, currency}
	}
	return targets
}

type amountScanner struct {
	into     *money.Amount
	currency *money.Currency
}

func (s amountScanner) ScanText(text pgtype.Text) error {
	err := s.into.UnmarshalText([]byte(text.String))
	if s.currency != nil {
		*s.into = s.currency.Zero().Add(*s.into)
	}
	return err
}
