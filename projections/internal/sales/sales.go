// Package sales is the read model behind the sales report and the tax report.
package sales

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/projections/internal/model"
)

var (
	keys = []string{"period", "currency", "country", "rate"}
	// sums are in the order of [ledger.rows].
	sums = []string{
		"orders", "postings", "placed", "canceled", "returned", "credits", "shipping", "fees", "paid", "refunded", "charged_back",
		"charged_net", "charged_tax", "given_back_net", "given_back_tax",
	}
	columns = slices.Concat(keys, sums)
)

// Model has one row per period, currency, country and rate. Only the four columns of
// the tax report belong to their row's country and rate. An event's other figures
// join any one of its rows, since the sales report sums over them all.
var Model = model.Model{
	Name:    "sales",
	Version: 3,
	Books:   true,
	Create: `CREATE TABLE {table} (
		period   timestamptz NOT NULL,
		currency text        COLLATE "C" NOT NULL,
		country  text        COLLATE "C" NOT NULL,
		rate     text        COLLATE "C" NOT NULL,
		orders   bigint      NOT NULL,
		postings bigint      NOT NULL, ` + each("%s numeric NOT NULL", sums[2:]) + ")",
	// Each call of Load adds rows of its own for a period.
	Compact: `
		WITH parts AS (DELETE FROM {table} RETURNING *)
		INSERT INTO {table} SELECT period, currency, country, rate, ` + each("sum(%s)", sums) + `
		FROM parts GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4`,
	Index:   "ALTER TABLE {table} ADD CONSTRAINT sales_pkey PRIMARY KEY (period, currency, country, rate)",
	Subject: `to_char(period AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI"Z"') || ' ' || currency`,
	Urgent:  func(eventlog.Record) bool { return false },
	Load:    load,
	Update:  update,
}

// each formats every column's name, and joins them with commas.
func each(format string, names []string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = fmt.Sprintf(format, name)
	}
	return strings.Join(parts, ", ")
}

func load(ctx context.Context, table model.Table, orders []model.Order) error {
	totals := make(ledger)
	totals.add(orders, 0)
	return table.Copy(ctx, columns, totals.rows())
}

// upsert names the key and not its columns, so that it also fits the table of 1.0.0,
// whose key has no country or rate. The released columns then still sum up rightly.
var upsert = func() string {
	values := make([]string, len(columns))
	for i := range values {
		values[i] = fmt.Sprint("$", i+1)
	}
	return " AS s (" + each("%s", columns) + ") VALUES (" + each("%s", values) +
		") ON CONFLICT ON CONSTRAINT sales_pkey DO UPDATE SET " + each("%[1]s = s.%[1]s + excluded.%[1]s", sums)
}()

func update(ctx context.Context, table model.Table, batch model.Batch) error {
	totals := make(ledger)
	err := batch.Orders(ctx, batch.Records, func(orders []model.Order) error {
		totals.add(orders, batch.Records[0].Position)
		return nil
	})
	if err != nil || len(totals) == 0 {
		return err
	}
	var upserts pgx.Batch
	for _, row := range totals.rows() {
		upserts.Queue("INSERT INTO "+table.String()+upsert, row...)
	}
	return table.Tx.SendBatch(ctx, &upserts).Close()
}
