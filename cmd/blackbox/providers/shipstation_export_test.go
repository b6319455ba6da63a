package providers_test

import (
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

const exportPassword = "pass word&of-the-export"

func exportLogin(password string) string {
	return "Authorization: Basic " + base64.StdEncoding.EncodeToString([]byte("warehouse:"+password))
}

// An exportPoll asks for one span, as ShipStation does.
type exportPoll struct {
	t        *testing.T
	node     *rig.Node
	from, to time.Time
}

func (p exportPoll) path(page int) string {
	const layout = "01/02/2006 15:04"
	return "/v1/providers/shipstation?" + url.Values{
		"action": {"export"}, "start_date": {p.from.UTC().Format(layout)}, "end_date": {p.to.UTC().Format(layout)}, "page": {fmt.Sprint(page)},
	}.Encode()
}

// page returns each order whose number has a prefix, as "1001 paid, 1 High St".
func (p exportPoll) page(number int, prefix string) (orders []string, pages int) {
	p.t.Helper()
	var page struct {
		Pages int `xml:"pages,attr"`
		Order []struct {
			OrderNumber, OrderStatus string
			Address                  string `xml:"Customer>ShipTo>Address1"`
		}
	}
	rig.Check(p.t, xml.Unmarshal([]byte(p.node.In(p.t).Get(p.path(number), exportLogin(exportPassword)).OK().Body), &page))
	for _, o := range page.Order {
		if strings.HasPrefix(o.OrderNumber, prefix) {
			orders = append(orders, o.OrderNumber+" "+o.OrderStatus+", "+o.Address)
		}
	}
	return orders, page.Pages
}

func (p exportPoll) shows(prefix string, want ...string) {
	p.t.Helper()
	got, pages := p.page(1, prefix)
	for number := 2; number <= pages; number++ {
		more, _ := p.page(number, prefix)
		got = append(got, more...)
	}
	rig.Equal(p.t, "the export", got, want)
}

// The node has no workers, so every read model lags throughout.
func TestShipStationsExport(t *testing.T) {
	t.Parallel()
	node := rig.Start(t, "ORDERLOG_ROLE=api", "ORDERLOG_LOG_LEVEL=debug", "ORDERLOG_FAILED_AUTH_RATE=5", "ORDERLOG_SHIPSTATION_CURRENCY_CODE=true",
		"ORDERLOG_SHIPSTATION_USER=warehouse", "ORDERLOG_SHIPSTATION_PASSWORD="+exportPassword, "ORDERLOG_SHIPSTATION_HOLD=2h")
	started := time.Now()
	recent := func(t *testing.T) exportPoll { return exportPoll{t, node, started, time.Now()} }
	mugs := func(id string) string { return rig.Mugs(id, `"pay_later": true, "shipping": `+rig.Address("A")) }
	// recordedAt stands for a server whose clock showed another time.
	recordedAt := func(id string, at time.Time) {
		node.SQL(fmt.Sprintf(`ALTER TABLE orderlog.events DISABLE TRIGGER no_rewriting;
			UPDATE orderlog.events SET recorded_at = to_timestamp(%d) WHERE order_id = '%s';
			ALTER TABLE orderlog.events ENABLE TRIGGER no_rewriting`, at.Unix(), id))
	}
	overview := func(t *testing.T) string {
		return node.In(t).Browser()("/admin/sign-in", url.Values{"key": {rig.AdminKey}, "next": {"/admin"}})
	}

	t.Run("refuses wrong credentials and bad dates, which count as no poll", func(t *testing.T) {
		c, path := node.In(t), recent(t).path(1)
		c.Get(path).Refused(http.StatusUnauthorized, "unauthenticated") // An admin's key will not do.
		rig.Contains(t, c.Get(path, exportLogin("wrong")).Header.Get("WWW-Authenticate"), "Basic")
		rig.Eventually(t, "guessing in the query is limited too", func() bool {
			status := c.As("").Get(path + "&SS-UserName=warehouse&SS-Password=guessed").Status
			rig.Equal(t, "refused", status == http.StatusUnauthorized || status == http.StatusTooManyRequests, true)
			return status == http.StatusTooManyRequests
		})
		const dates = "action=export&start_date=01/02/2026+10:00&end_date="
		for query, cause := range map[string]string{
			"action=list": "action", "action=export": "start_date", dates + "31/01/2026+10:00": "end_date must be a time",
			dates + "01/01/2026+10:00": "before start_date", dates + "01/02/2026+10:00&page=0": "page",
		} {
			answer := c.Get("/v1/providers/shipstation?"+query, exportLogin(exportPassword))
			rig.Contains(t, answer.Refused(http.StatusBadRequest, "malformed_request").Detail, cause)
		}
		rig.Contains(t, node.MustRun("status"), "Warning: ShipStation is not polling", "ShipStation has never polled.")
		rig.Contains(t, overview(t), "ShipStation has never polled.")
	})

	t.Run("takes in the last minute and some before, though the clock went back", func(t *testing.T) {
		at := started.Add(-48 * time.Hour).Truncate(time.Minute)
		for i, seconds := range []int{59, 60, 1800, -301, -1200, -300} {
			node.In(t).Place(mugs(fmt.Sprint("clock-", i)))
			recordedAt(fmt.Sprint("clock-", i), at.Add(time.Duration(seconds)*time.Second))
		}
		exportPoll{t, node, at, at}.shows("clock-", "clock-0 paid, A", "clock-5 paid, A")
	})

	t.Run("holds a new order, and sends it again when that ends", func(t *testing.T) {
		c := node.In(t)
		c.Place(mugs("hold-shortened"))
		recordedAt("hold-shortened", started.Add(-5*time.Hour))
		c.Place(mugs("hold-over"))
		recordedAt("hold-over", started.Add(-2*time.Hour-time.Minute))
		c.Place(mugs("hold-new"))
		recent(t).shows("hold-", "hold-new on_hold, A", "hold-over paid, A")
		// As if the setting had been six hours until now.
		node.SQL("UPDATE orderlog.shipstation SET hold = '6 hours'")
		recent(t).shows("hold-s", "hold-shortened paid, A")
		node.SQL("UPDATE orderlog.shipstation SET hold_used_at = now() - interval '1 hour'")
		recent(t).shows("hold-s")
	})

	t.Run("finds a backdated change, and records nothing", func(t *testing.T) {
		c, long := node.In(t), started.Add(-24*time.Hour).UTC().Format(time.RFC3339)
		c.Put("/v1/orders/clock-1/shipping", rig.Address("B & <C>")).OK()
		path := c.Place(rig.Mugs("clock-back", `"shipping": `+rig.Address("A"), `"occurred_at": "`+long+`"`))
		c.Post(path+"/cancel", `{"occurred_at": "`+long+`"}`).OK()
		c.Post("/v1/orders/clock-2/shipments", "{}").OK()
		c.Post("/v1/orders/clock-2/shipments/1/reopen", `{"cause": "lost"}`).OK()
		head := rig.Query[int64](node.Rig, "SELECT orderlog.head()")
		recent(t).shows("clock-", "clock-1 paid, B & <C>", "clock-2 shipped, A", "clock-2~2 paid, A", "clock-back cancelled, A")
		rig.Equal(t, "the head", rig.Query[int64](node.Rig, "SELECT orderlog.head()"), head)
	})

	t.Run("waits for a commit in flight", func(t *testing.T) {
		node.In(t).Place(mugs("flight-1"))
		tx, err := node.Connect().Begin(t.Context())
		rig.Check(t, err)
		_, err = tx.Exec(t.Context(), `SELECT orderlog.append('{flight-1}', '{1}', '{2}', '{NULL}', '{NULL}', '{1}', ARRAY[gen_random_uuid()], '{2}',
			'{ShippingInfoChanged}', '{1}', ARRAY[now()], ARRAY['{"actor": "key:shop"}'::json],
			ARRAY['{"shipping": {"address": {"line1": "In flight", "country": "GB"}}}'::json], '{NULL}')`)
		rig.Check(t, err)
		answers := make(chan rig.Answer, 1)
		go func() {
			answer, _ := node.Unchecked().Try(http.MethodGet, recent(t).path(1), "", exportLogin(exportPassword))
			answers <- answer
		}()
		rig.Eventually(t, "the poll waits", func() bool {
			return rig.Query[bool](node.Rig, `SELECT EXISTS (SELECT FROM pg_locks WHERE classid = 7400 AND mode = 'ShareLock' AND NOT granted
				AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))`)
		})
		rig.Check(t, tx.Commit(t.Context()))
		rig.Contains(t, (<-answers).Body, "<Address1>In flight</Address1>")
	})

	t.Run("keeps each order on its page while others change", func(t *testing.T) {
		c := node.In(t).Unchecked()
		var want []string
		for i := range 105 {
			c.Place(mugs(fmt.Sprint("page-", 999-i)))
			want = append(want, fmt.Sprint("page-", 999-i, " on_hold, A"))
		}
		poll := exportPoll{t, node, started, time.Now().Add(time.Hour)}
		first, pages := poll.page(1, "page-")
		rig.Equal(t, "pages", pages, 2)
		c.Put("/v1/orders/page-999/shipping", rig.Address("B")).OK()
		c.Post("/v1/orders/page-998/cancel", "{}").OK()
		node.MustRun("erase", "--order", "page-998")
		c.Post("/v1/orders/clock-3/hold", "{}").OK()
		second, _ := poll.page(2, "page-")
		rig.Equal(t, "both pages", slices.Sorted(slices.Values(slices.Concat(first, second))), slices.Sorted(slices.Values(want)))
		poll.shows("page-998")
	})

	t.Run("takes credentials in the query, and repeats them nowhere", func(t *testing.T) {
		answer := node.In(t).As("").Get(recent(t).path(1) + "&SS-UserName=warehouse&SS-Password=" + url.QueryEscape(exportPassword)).OK()
		if all := node.Log() + fmt.Sprint(answer.Header) + answer.Body; strings.Contains(all, "of-the-export") || strings.Contains(all, "guessed") {
			t.Errorf("a password is in:\n%s", all)
		}
	})

	t.Run("sends CurrencyCode, since it is asked to", func(t *testing.T) {
		rig.Contains(t, node.In(t).Get(recent(t).path(1), exportLogin(exportPassword)).OK().Body, "<CurrencyCode>GBP</CurrencyCode>")
	})

	t.Run("says when ShipStation last polled", func(t *testing.T) {
		status := node.MustRun("status")
		rig.Contains(t, status, "ShipStation last polled at")
		rig.Equal(t, "a warning", strings.Contains(status, "Warning"), false)
		rig.Contains(t, overview(t), "ShipStation last polled on")
		node.SQL("UPDATE orderlog.shipstation SET polled_at = now() - interval '25 hours'")
		rig.Contains(t, node.MustRun("status", "--json"), "ShipStation is not polling", "last_polled_at")
		rig.Contains(t, overview(t), "ShipStation has not polled since")
	})
}
