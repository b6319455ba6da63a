package orders_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/order"
)

func pointers(p rig.Problem) []string {
	return rig.Map(p.Errors, func(f order.Fault) string { return f.Pointer })
}

func TestBadInputIsNamedAndAppendsNothing(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	path := node.Place(rig.Mugs("1"))

	problem := node.Post("/v1/orders", `{"currency": "GBP", "colour": "red", "discount": 1e1,
		"lines": [{"sku": "A", "quantity": "3", "unit_price": "1"}, {"sku": "B", "quantity": 4611686018427387904}]}`).
		Refused(http.StatusUnprocessableEntity, "invalid_request")
	rig.Equal(t, "faults", pointers(problem), []string{"/colour", "/lines/0/quantity", "/discount", "/lines/1/quantity", "/lines/1/unit_price"})

	tomorrow := time.Now().Add(24 * time.Hour).Format(time.RFC3339)
	for body, pointer := range map[string]string{
		`{"lines": []}`:                           "/lines",
		`{"reason": "a\u0000b"}`:                  "/reason",
		`{"occurred_at": "` + tomorrow + `"}`:     "/occurred_at",
		`{"occurred_at": "0000-01-01T00:00:00Z"}`: "/occurred_at",
	} {
		rig.Equal(t, body, pointers(node.Post(path+"/cancel", body).Refused(http.StatusUnprocessableEntity, "invalid_request")), []string{pointer})
	}
	node.Post(path+"/cancel", `{"reason": `).Refused(http.StatusBadRequest, "malformed_request")
	node.Post(path+"/cancel", "", "If-Match: soon").Refused(http.StatusBadRequest, "malformed_request")
	node.Post(path+"/cancel", "", `If-Match: "2"`).Refused(http.StatusPreconditionFailed, "version_conflict")
	node.Post(path+"/cancel", `{"reason": "`+strings.Repeat("a", 4<<20)+`"}`).Refused(http.StatusRequestEntityTooLarge, "too_large")
	node.Post(path+"/refunds", `{"amount": "1"}`).Refused(http.StatusBadRequest, "idempotency_key_required")
	node.Post("/v1/orders", rig.Mugs("1")).Refused(http.StatusConflict, "order_exists")
	node.Post("/v1/orders/2/cancel", `{"typo": 1}`).Refused(http.StatusNotFound, "not_found")
	node.Get("/v1/orders/%00%ff").Refused(http.StatusNotFound, "not_found")
	node.Get("/v1/nothing").Refused(http.StatusNotFound, "not_found")
	node.Do(http.MethodDelete, path, "").Refused(http.StatusMethodNotAllowed, "method_not_allowed")
	rig.Equal(t, "faults",
		pointers(node.Get("/v1/orders?status=lost&q=%00&from=monday&limit=501&cursor=x").Refused(http.StatusUnprocessableEntity, "invalid_request")),
		[]string{"/status", "/q", "/from", "/limit", "/cursor"})

	rig.Equal(t, "events", rig.Query[int](node.Rig, "SELECT count(*) FROM orderlog.events"), 1)
}

func TestAmountsAndTextComeBackRight(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	for _, c := range []struct{ currency, quantity, price, total string }{
		{"JPY", "1", "80", "80"}, {"krw", "2148", "1000000", "2148000000"}, {" KWD ", "1", "18.60", "18.600"},
	} {
		body := `{"currency": "` + c.currency + `", "lines": [{"sku": "A", "quantity": ` + c.quantity + `, "unit_price": ` + c.price + `}]}`
		rig.Contains(t, node.Post("/v1/orders", body).OK().Body, `"total":"`+c.total+`"`, `"payments":[]`, `"refunds":[]`, `"shipments":[]`)
	}

	for country, name := range map[string]string{"QA": "مشتري تجريبي", "HK": "測試客戶", "AE": "테스트 고객 <b>&\u2028😀 e\u0301"} {
		path := node.Place(rig.Mugs(country, `"shipping": {"receiver": {"name": `+rig.Quote(name)+`}, "address": {"line1": `+rig.Quote(name)+`, "country": "`+country+`"}}`))
		got := node.Get(path).Order().Shipping
		rig.Equal(t, "address", []string{got.Receiver.Name, got.Address.Line1, got.Address.PostalCode, got.Address.Country}, []string{name, name, "", country})
	}

	forgiven := node.Unchecked().Post("/v1/orders", "\uFEFF"+rig.Mugs("bom", `"customer": "", "pay_by": "", "shipping": null, "total": ""`),
		"Content-Type: application/x-www-form-urlencoded")
	rig.Equal(t, "total", forgiven.Order().Totals.Total.String(), "30.00")
}

func TestARepeatedKeyGetsTheFirstAnswer(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	path := node.PlacePaid(rig.Mugs("1", `"shipping": `+rig.Address("First Street")))

	// A command that changed nothing is remembered too, or its retry would undo the next.
	same := node.Put(path+"/shipping", rig.Address("First Street"), "Idempotency-Key: same").OK()
	node.Put(path+"/shipping", rig.Address("Second Street")).OK()
	rig.Equal(t, "repeat", node.Put(path+"/shipping", rig.Address("First Street"), "Idempotency-Key: same").Body, same.Body)
	rig.Equal(t, "address", node.Get(path).Order().Shipping.Address.Line1, "Second Street")

	node.Post(path+"/cancel", rig.Units(1, 4), "Idempotency-Key: k").Refused(http.StatusConflict, "quantity_unavailable")
	first := node.Post(path+"/cancel", `{"reason": "late", "lines": null}`, "Idempotency-Key: k", `If-Match: "3"`).OK()
	node.AwaitRefunded(path, "30.00")
	again := node.Post(path+"/cancel", `{ "reason":"late" }`, `Idempotency-Key: "k"`, `If-Match: "3"`).OK()
	rig.Equal(t, "repeat", []string{again.Body, again.Position(), again.Header.Get("Idempotent-Replayed")}, []string{first.Body, first.Position(), "true"})

	node.Post(path+"/cancel", `{"reason": "other"}`, "Idempotency-Key: k").Refused(http.StatusUnprocessableEntity, "idempotency_key_reused")
	node.Post("/v1/orders", rig.Mugs("2"), "Idempotency-Key: k").Refused(http.StatusUnprocessableEntity, "idempotency_key_reused")
	node.As(node.NewKey("store")).Post("/v1/orders", rig.Mugs("2"), "Idempotency-Key: k").OK()
}

func TestAnOrderIsReadAsItOnceStood(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	path := node.Place(rig.Mugs("1", `"occurred_at": "2026-03-01T21:00:00.1234567+09:00"`))
	node.Post(path+"/shipments", `{"occurred_at": "2026-03-03T00:00:00Z", "tracking_number": "T1"}`).OK()
	node.Post(path+"/payments", `{"occurred_at": "2026-03-02T00:00:00Z", "reference": "p", "amount": "30"}`).OK()
	node.Post(path+"/shipments/1/status", `{"status": "delivered"}`).OK()
	node.Post(path+"/returns", rig.Units(1, 1)).OK()

	for query, version := range map[string]int{"version=3": 3, "at=2026-03-02T12:00:00Z": 1, "at=2026-03-03T09:00:00%2B09:00": 3} {
		rig.Equal(t, query, node.Get(path+"?"+query).Order().Version, version)
	}
	rig.Contains(t, node.Get(path+"?version=1").Body, `"placed_at":"2026-03-01T12:00:00.123456Z"`)
	rig.Contains(t, string(node.History(path)[1].Data), `"tracking_number":"T1"`)
	node.Get(path+"?version=99").Refused(http.StatusNotFound, "not_found")
	node.Get(path+"?at=2026-02-01T00:00:00Z").Refused(http.StatusNotFound, "not_found")
}

func TestAnOrdersHistoryIsBoundedInBytes(t *testing.T) {
	t.Parallel()
	node := rig.Start(t, "ORDERLOG_ROLE=api")
	path := node.Place(rig.Mugs("1"))
	node.SQL(`INSERT INTO orderlog.events VALUES
		(2, gen_random_uuid(), now(), now(), 2, 1, '1', 'ShippingInfoChanged', '{}', ('{"shipping": {}' || repeat(' ', 32 << 20) || '}')::json)`)
	rig.Contains(t, node.Post(path+"/cancel", "").Refused(http.StatusConflict, "invalid_transition").Detail, "32 MiB")
}
