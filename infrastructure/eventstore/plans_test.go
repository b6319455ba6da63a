package eventstore

import (
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

func TestPlansThatWereMadeForAnEmptyLogDoNotReadAllOfIt(t *testing.T) {
	conn, err := open(t, pgtest.NewDatabase(t)).db.Queries.Acquire(t.Context())
	check(t, err)
	defer conn.Release()
	_, err = conn.Exec(t.Context(), "ANALYZE orderlog.events; SET plan_cache_mode = force_generic_plan")
	check(t, err)
	for query, args := range map[string]string{
		selectStretches: "NULL, NULL, NULL", selectStamps: "NULL, NULL", selectEvents + ofOrders: "NULL, NULL",
	} {
		_, err := conn.Exec(t.Context(), "PREPARE tried AS "+query)
		check(t, err)
		rows, _ := conn.Query(t.Context(), "EXPLAIN EXECUTE tried ("+args+")", pgx.QueryExecModeSimpleProtocol)
		lines, err := pgx.CollectRows(rows, pgx.RowTo[string])
		check(t, err)
		if plan := strings.Join(lines, "\n"); strings.Count(plan, " on events ") != strings.Count(plan, "Index Cond") {
			t.Errorf("a scan has no condition:\n%s", plan)
		}
		_, err = conn.Exec(t.Context(), "DEALLOCATE tried")
		check(t, err)
	}
}
