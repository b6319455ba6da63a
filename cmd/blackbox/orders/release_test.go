package orders_test

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/order"
)

// A release is what a version of orderlog answered about the database in its backup.
type release struct {
	StoreKey string `json:"store_key"`
	// RefundKey is the idempotency key that the dead letter's calls carried.
	RefundKey string                    `json:"refund_key"`
	Answers   map[string]jsontext.Value `json:"answers"`
	// Rows counts the rows of each table.
	Rows map[string]int `json:"rows"`
}

var keyedOrder = rig.Mugs("", `"customer": {"id": "c-2", "name": "테스트 고객"}`, `"pay_by": "2999-01-01T00:00:00Z"`, `"metadata": {"b": "2", "a": "1"}`)

func TestTheDatabaseOfEveryReleaseOpensAndCarriesOn(t *testing.T) {
	t.Parallel()
	if *writeRelease != "" {
		writeReleaseFiles(t, *writeRelease)
	}
	dumps, err := filepath.Glob("testdata/*.dump")
	if err != nil || len(dumps) == 0 {
		t.Fatalf("no backups: %v", err)
	}
	for _, dump := range dumps {
		t.Run(filepath.Base(dump), func(t *testing.T) {
			carryOnFrom(t, dump, eventTypesOf(t, strings.TrimSuffix(filepath.Base(dump), ".dump")))
		})
	}
}

var surfaceEventType = regexp.MustCompile(`(?m)^operation \w+ 200 body\.data\[\]\.type = "([A-Z]\w+)"$`)

// eventTypesOf returns the types of event that a release's OpenAPI document listed.
func eventTypesOf(t *testing.T, version string) []string {
	surface, err := os.ReadFile("../compat/testdata/" + version + ".txt")
	rig.Check(t, err)
	types := rig.Map(surfaceEventType.FindAllSubmatch(surface, -1), func(match [][]byte) string { return string(match[1]) })
	if len(types) == 0 && version != "1.0.0" { // Its document listed none.
		t.Fatalf("the surface of %s lists no type of event", version)
	}
	return types
}

// The next release's backup is made by code that would otherwise run only on that day.
func TestTheDatabaseOfThisVersionOpensAndCarriesOn(t *testing.T) {
	t.Parallel()
	name := filepath.Join(t.TempDir(), "next")
	makeRelease(t, rig.New(t), name)
	carryOnFrom(t, name+".dump", order.EventTypes())
}

func TestTheReadModelsOfTheFirstReleaseServeUntilTheyAreRebuilt(t *testing.T) {
	t.Parallel()
	then, r := restoreRelease(t, "testdata/1.0.0.dump")
	outdated := func() int { return rig.Query[int](r, "SELECT count(*) FROM orderlog.projections WHERE version = 1") }
	api := r.Start("ORDERLOG_ROLE=api")
	for _, path := range []string{"/v1/orders", "/v1/refunds", "/v1/reports/sales"} {
		rig.Equal(t, "what GET "+path+" has lost", lost("", then.Answers[path], jsontext.Value(api.Get(path).OK().Body)), nil)
	}
	for _, row := range rig.List[query.OrderSummary](api.Get("/v1/orders")) {
		rig.Equal(t, "row", row, api.Get("/v1/orders/"+row.ID).Order().OrderSummary)
	}
	rig.Equal(t, "found", listed(api.Client, "q=pay-open"), []string{"open"})
	api.Get("/v1/orders?ready_to_ship=true").Refused(http.StatusServiceUnavailable, "unavailable")
	rig.Equal(t, "requests that wait", listed(api.Client, "return_status=requested"), nil)
	rig.Contains(t, r.MustRun("status"), "manual", "pending")
	rig.Contains(t, api.Get("/metrics").Body, "orderlog_database_up 1")
	api.Post(api.Place(rig.Mugs("new", personalFields))+"/cancel", "").OK()
	rig.Contains(t, r.MustRun("export"), "Secret Name", "\nwaiting,")
	rig.Contains(t, r.MustRun("erase", "--customer", person), "new")
	rig.Equal(t, "found after erasure", listed(api.Client, "q=secret"), nil)
	checkRebuiltReports := checkOldReports(t, r, api)
	rig.Equal(t, "outdated models", outdated(), 3)

	hold := holdTable(t, api)
	r.Start("ORDERLOG_ROLE=worker")
	awaitReplayed(t, api)
	rig.Contains(t, api.Get("/v1/orders?q=open&min_position="+api.Post("/v1/orders/open/hold", "").Position()).OK().Body, `"holds":["staff"]`)
	rig.Equal(t, "outdated models during the rebuild", outdated(), 3)
	before := api.Get("/v1/orders").Body
	rig.Check(t, hold.Rollback(t.Context()))
	rig.Becomes(t, "outdated models", outdated, 0)
	rig.Equal(t, "orders after the rebuild", api.Get("/v1/orders").Body, before)
	checkRebuiltReports()
	rig.Equal(t, "partly returned", listed(api.Client, "return_status=partial"), []string{"full"})
	r.MustRun("verify")
}

// checkOldReports finds no new figure read from the tables of 1.0.0, and returns the check for after their rebuild.
func checkOldReports(t *testing.T, r *rig.Rig, api *rig.Node) (checkRebuilt func()) {
	path := api.Place(`{"id": "taxed", "currency": "GBP", "shipping": ` + rig.Address("1 Example Street") + `, "lines": [
		{"sku": "A", "quantity": 1, "unit_price": "10", "tax": "2", "tax_rate": "20"}, {"sku": "B", "quantity": 1, "unit_price": "20", "tax": "1", "tax_rate": "5"}]}`)
	api.Post(path+"/payments", `{"provider": "manual", "reference": "cash", "amount": "33"}`).OK()
	api.Post(path+"/cancel", rig.Units(1, 1)).OK()
	r.MustRun("export")                                                                                    // It brings the old tables up to date.
	r.SQL("UPDATE orderlog_read.refunds SET tax = DEFAULT, counted_at = DEFAULT WHERE order_id = 'taxed'") // As if 1.0.0 had written it.

	sales, refunds := api.Get("/v1/reports/sales").OK().Body, api.Get("/v1/refunds").OK().Body
	rig.Contains(t, refunds, `"amount":"12.00","tax":"2.00"`)
	rig.Equal(t, "sales have a net figure", strings.Contains(sales, `"net"`), false)
	waiting := []string{
		"/v1/reports/tax", "/v1/reports/refunds", "/v1/refunds?from=2020-01-01",
		"/v1/exports/sales.csv", "/v1/exports/sales.csv?to=2001-01-01", "/v1/exports/tax.csv",
	}
	for _, path := range waiting {
		rig.Contains(t, api.Get(path).Refused(http.StatusServiceUnavailable, "unavailable").Detail, "rebuilt")
	}
	return func() {
		for _, path := range waiting {
			api.Get(path).OK()
		}
		rig.Equal(t, "refunds after the rebuild", api.Get("/v1/refunds").Body, refunds)
		rig.Equal(t, "what sales have lost", lost("", jsontext.Value(sales), jsontext.Value(api.Get("/v1/reports/sales").Body)), nil)
		rig.Contains(t, api.Get("/v1/reports/tax").Body, `"country":"GB","rate":null,"charged":{"net":"`,
			`"rate":"20","charged":{"net":"10.00","tax":"2.00"},"given_back":{"net":"10.00","tax":"2.00"}`)
	}
}

func restoreRelease(t *testing.T, dump string) (then release, r *rig.Rig) {
	text, err := os.ReadFile(strings.TrimSuffix(dump, ".dump") + ".json")
	rig.Check(t, err)
	rig.Check(t, json.Unmarshal(text, &then))

	r = rig.New(t)
	r.MustRun("restore", dump)
	r.MustRun("migrate")
	rig.Contains(t, r.MustRun("recovery"), "No order from before it expires")
	return then, r
}

func carryOnFrom(t *testing.T, dump string, eventTypes []string) {
	then, r := restoreRelease(t, dump)
	rig.Equal(t, "types of event that it lacks", typesMissing(r, eventTypes), "")
	rows := countRows(r)
	for table, count := range then.Rows {
		if rows[table] < count {
			t.Errorf("%s had %d rows, and has %d", table, count, rows[table])
		}
	}
	r.SQL("UPDATE orderlog.idempotency_keys SET created_at = now()") // They have long outlived their 30 days.
	node := r.Start()
	for path, answer := range then.Answers {
		rig.Becomes(t, "what GET "+path+" has lost", func() []string { return lost("", answer, jsontext.Value(node.Get(path).OK().Body)) }, nil)
	}
	r.MustRun("verify")
	r.AwaitQuiet()
	rig.Equal(t, "calls made by opening it", len(r.Shop.Calls("")), 0)

	store := node.As(then.StoreKey)
	rig.Equal(t, "replayed", store.Post("/v1/orders", keyedOrder, "Idempotency-Key: basket-1").OK().Header.Get("Idempotent-Replayed"), "true")
	waiting := store.Get("/v1/orders/waiting").Order().Refunds[0].ID
	store.Post("/v1/orders/waiting/refunds/"+waiting+"/outcome", `{"status": "succeeded"}`).OK()
	store.Post("/v1/orders/open/cancel", "").OK()
	node.Post("/v1/deliveries/retry", "").OK()
	for _, id := range []string{"waiting", "open", "dead"} {
		node.AwaitRefunded("/v1/orders/"+id, "30.00")
	}
	rig.Equal(t, "the dead letter's key", r.Shop.Calls("dead")[0].Key, then.RefundKey)
	taxOfTheFirstRelease(t, node)
	r.MustRun("rebuild")
	rig.Contains(t, r.MustRun("verify", "--seal", strings.TrimSuffix(dump, ".dump")+".seal"), ".seal holds")
}

func typesMissing(r *rig.Rig, types []string) string {
	return rig.Query[string](r, `SELECT array_to_string(ARRAY(SELECT unnest($1::text[]) EXCEPT SELECT type FROM orderlog.events), ' ')`, types)
}

// countRows leaves out the rebuilds, as a backup does.
func countRows(r *rig.Rig) map[string]int {
	counts := rig.Query[string](r, `
		SELECT string_agg(format('%1$L, (SELECT count(*) FROM orderlog.%1$I)', tablename), ', ')
		FROM pg_tables WHERE schemaname = 'orderlog' AND tablename <> 'rebuilds'`)
	return rig.Query[map[string]int](r, "SELECT json_build_object("+counts+")")
}

// lost returns the pointers of what an old answer held and a new one does not.
// A new answer may have more fields.
func lost(pointer string, old, now jsontext.Value) (pointers []string) {
	var oldFields, newFields map[string]jsontext.Value
	var oldItems, newItems []jsontext.Value
	switch {
	case old.Kind() == '{' && json.Unmarshal(old, &oldFields) == nil && json.Unmarshal(now, &newFields) == nil:
		for name, value := range oldFields {
			pointers = append(pointers, lost(pointer+"/"+name, value, newFields[name])...)
		}
	case old.Kind() == '[' && json.Unmarshal(old, &oldItems) == nil && json.Unmarshal(now, &newItems) == nil && len(oldItems) == len(newItems):
		for i, value := range oldItems {
			pointers = append(pointers, lost(fmt.Sprint(pointer, "/", i), value, newItems[i])...)
		}
	case string(old) != string(now):
		pointers = []string{pointer}
	}
	return pointers
}
