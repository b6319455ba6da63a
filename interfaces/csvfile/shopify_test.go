package csvfile_test

import (
	_ "embed"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/csvfile"
)

//go:embed testdata/shopify.csv
var shopifyExport string

func TestShopifyOrdersKeepTheirTotalsAndFate(t *testing.T) {
	t.Parallel()
	orders, report := importTexts(t, csvfile.Options{}, shopifyExport)
	wantRemarks(t, report.Faults)
	wantStandings(t, orders, map[string]string{
		"S1": "shipped CAD 84.50 paid 84.50 refunded 0.00 owed 0.00",
		"S2": "preparing EUR 66.00 paid 66.00 refunded 0.00 owed 0.00",          // Tax is included.
		"S3": "partially_shipped CAD 81.00 paid 81.00 refunded 12.00 owed 0.00", // Line and order discounts.
		"S4": "preparing CAD 30.00 paid 30.00 refunded 0.00 owed 0.00",          // The discount is on shipping.
		"S5": "canceled CAD 20.00 paid 20.00 refunded 20.00 owed 0.00",
		"S6": "canceled CAD 50.00 paid 50.00 refunded 15.00 owed 35.00",
		"S7": "payment_waiting JPY 9500 paid 3000 refunded 0 owed 0",
		"S8": "payment_waiting CAD 5.00 paid 0.00 refunded 0.00 owed 0.00",
	})
	wantRemarks(t, report.Notes,
		`a.csv, row 9, column "Cancelled at" (order S6): the order is both shipped and cancelled`,
		`a.csv, row 9, column "Refunded Amount" (order S6): CAD 35.00 was paid beyond what is due`,
	)

	first := orders["S1"]
	want := order.Shipping{
		Receiver: order.Receiver{Name: "Test Receiver"}, Message: "Side door\nafter six",
		Address: order.Address{Line1: "9 Test Lane", City: "Springfield", PostalCode: "01101", Country: "US"},
	}
	if *first.Shipping != want || first.PlacedAt.Format(time.RFC3339) != "2024-05-01T14:00:00Z" {
		t.Errorf("shipping = %+v, placed at %v", first.Shipping, first.PlacedAt)
	}
	if p := first.Payments[0]; p.Provider != order.ProviderManual || p.Reference != "pay-1" {
		t.Errorf("payment = %+v", p)
	}
	if first.Lines[0].Tax.String() != "6.50" || !orders["S2"].TaxIncluded || !orders["S4"].Totals().Shipping.IsZero() || len(orders["S6"].Payments) != 1 {
		t.Errorf("tax, discounts or payments are in the wrong place: %+v", orders)
	}
}

func TestShopifyOrdersThatDoNotAddUpAreReported(t *testing.T) {
	t.Parallel()
	broken := strings.NewReplacer("84.50", "85.50", "CAD,5.00,0.00,0.00,5.00", "CAD,4.00,0.00,0.00,4.00", "6500.00", "").Replace(shopifyExport)
	_, report := importTexts(t, csvfile.Options{}, broken)
	wantRemarks(t, report.Faults,
		`a.csv, row 2, column "Total" (order S1): is 85.50, but the order adds up to 84.50`,
		`a.csv, row 10, column "Financial Status" (order S7): says partly paid`,
		`a.csv, row 11, column "Subtotal" (order S8): is 4.00, but the lines add up to 5.00`,
	)
}
