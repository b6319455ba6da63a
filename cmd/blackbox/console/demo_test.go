package console_test

import (
	"net/http"
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/domain/money"
)

// The guide shares this demo, whose samples take seconds to add.
// It runs alone, since its hundreds of commands follow one another and each would wait for the cores.
func TestDemoIsReadyToExplore(t *testing.T) {
	dir, err := os.MkdirTemp("", "demo")
	rig.Check(t, err)
	t.Cleanup(func() { rig.Check(t, os.RemoveAll(dir)) })
	r := rig.New(t, "ORDERLOG_DATA_DIR="+dir, "ORDERLOG_ADMIN_KEY=")

	// A start that is cut short is carried on by the next.
	interrupted := r.Launch([]string{"demo"})
	interrupted.AwaitLog(regexp.MustCompile("Adding the sample orders"))
	rig.Eventually(t, "there is a sample", func() bool {
		return r.Run("history", "701", "--database-url=", "--data-dir", dir+"/demo").Status == 0
	})
	interrupted.Stop()
	demo := startAsTheGuideDoes(t, r.NewTerminal())
	curl := demo.AwaitLog(regexp.MustCompile(`curl -H 'Authorization: Bearer (\w+)' -X POST http://[^/]+(/\S+)/cancel`))
	api := demo.As(curl[1])

	orders := rig.List[query.OrderSummary](api.Get("/v1/orders?limit=500"))
	currencies := rig.Map(orders, func(o query.OrderSummary) money.Currency { return o.Currency })
	slices.Sort(currencies)
	rig.Equal(t, "orders", len(orders), 301)
	rig.Equal(t, "currencies", slices.Compact(currencies), []money.Currency{"EUR", "GBP", "KRW", "USD"})
	refundDays := map[string]bool{}
	for _, day := range rig.List[query.SalesDay](api.Get("/v1/reports/sales")) {
		if day.Refunded.IsPositive() {
			refundDays[day.Day] = true
		}
	}
	rig.Equal(t, "refunds are spread over three weeks or more", len(refundDays) >= 21, true)

	v := newVisitor(t, demo)
	v.open(demo.AwaitLog(printedLink)[0]).press("Open the console").shows("1 refund failed", "1 refund waiting for a person", "1 dead letter")
	v.open("/admin/orders").press("Filter", "q", "테스트").shows("테스트 구매자")
	v.open("/admin/orders/970").shows("support retried the refund", "Nothing is owed either way")
	v.open("/admin/orders/992").shows("the payment gateway is busy", "38.00 GBP has gone back")
	v.open("/admin/orders/989").shows("support voided the payment of 780.00 GBP", "78.00 GBP stays with the shop")
	v.open("/admin/orders/995").shows("On hold: held by staff")
	v.awaitText("/admin/orders/981", "A payment is disputed").shows("is held back until a dispute ends")
	v.awaitText("/admin/orders/960", "A dispute is lost").shows("78.00 GBP was charged back")
	v.open("/admin/orders/930").shows("Parcel 1 Reopened", "Parcel 2 Delivered")
	v.open("/admin/orders/940").shows("support added 1 unit for 45.00 GBP", "7.00 GBP is still to be paid")
	v.open("/admin/orders/945").shows("8.00 taken off", "Request 1 Received", "39.50 GBP has gone back", "6.33 tax at 20%", "Shipping, taxed at 20% 4.00", "Of the tax, 7.00 has been given back.")
	v.open("/admin/returns").shows("Order 955, request 1 Requested")
	v.awaitText("/admin/orders/975", "A delivery has failed")
	v.open("/admin/orders/990").shows("Pay later", "Download 1 Delivered", "Example Café Ltd", "closed on Mondays")
	v.open("/admin/deliveries").press("Retry").is(http.StatusOK)
	api.AwaitDelivery("order_id=1000&handler=shipping&state=done")

	api.Post(curl[2]+"/cancel", "").OK()
	api.AwaitRefunded(curl[2], "78.00")
	rig.Equal(t, "calls to the shop of the settings", len(r.Shop.Calls("")), 0)

	followTheGuide(t, demo, r.NewTerminal())
	api.AwaitRefunded("/v1/orders/web-42", "9.66")
}
