package faults_test

import (
	"fmt"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// A command's events are found in the log by their occurred_at, which is this
// time plus the command's number in microseconds.
var epoch = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

// personalText matches every text of a command that erasure must clear, and nothing else.
var personalText = regexp.MustCompile(`Private|Test Buyer|London`)

func (c command) address() string { return strconv.Itoa(c.Number) + " Private Road" }

func (c command) name() string { return "Private Buyer " + strconv.Itoa(c.Number) }

func (c command) trackingNumber() string { return "Private-" + strconv.Itoa(c.Number) }

func (c command) paymentReference() string { return "pay-" + strconv.Itoa(c.Number) }

func pounds(amount int) string { return fmt.Sprintf("%d.%02d", amount/100, amount%100) }

// request returns a command as the API takes it.
func (c command) request() (method, path, body string) {
	method, path = http.MethodPost, "/v1/orders/"+c.OrderID
	route, fields := c.routeAndFields()
	switch {
	case c.Verb == read:
		return http.MethodGet, path, ""
	case c.Verb == place:
		path = "/v1/orders"
	case c.is(readdress, rename, track):
		method = http.MethodPut
	}
	if fields != "" {
		fields = ", " + fields
	}
	occurredAt := epoch.Add(time.Duration(c.Number) * time.Microsecond)
	return method, path + route, fmt.Sprintf(`{"occurred_at": %q%s}`, occurredAt.Format(time.RFC3339Nano), fields)
}

func (c command) routeAndFields() (route, fields string) {
	const reason, download = `"reason": "Private reasons"`, `"lines": [{"id": "2", "quantity": 1}]`
	mugs, amount := fmt.Sprintf(`[{"id": "1", "quantity": %d}]`, c.Size), fmt.Sprintf(`"amount": %q`, pounds(c.Size))
	lines := `"lines": ` + mugs + ", " + reason
	addJug := fmt.Sprintf(`"add": [{"sku": "JUG", "quantity": 1, "unit_price": "7.00", "tax": %q, "tax_rate": "20"}]`, pounds(jugTax))
	switch c.Verb {
	case place:
		return "", c.orderFields()
	case pay:
		if paidByHand(c.OrderID) {
			fields = `"provider": "manual", `
		}
		return "/payments", fields + fmt.Sprintf(`"reference": %q, %s`, c.paymentReference(), amount)
	case payByCard:
		return "/payments", fmt.Sprintf(`"provider": "stripe", "reference": "pi_%s", "amount": %q`, c.OrderID, pounds(cardPence))
	case transfer:
		return "/payments", fmt.Sprintf(`"provider": "manual", "reference": "transfer", "amount": %q`, pounds(transferPence))
	case void:
		return "/payments/void", `"reference": "transfer", ` + reason
	case openDispute, winDispute, loseDispute:
		return "/disputes", fmt.Sprintf(`"reference": "d", "payment_reference": "transfer", "amount": %q, "status": %q`, pounds(disputePence), c.Verb)
	case writeOff:
		return "/write-off", amount
	case putOnHold, release:
		return "/" + string(c.Verb), reason
	case note:
		return "/notes", `"text": "Private matters"`
	case erase:
		return "/erase", ""
	case readdress:
		return "/shipping", strings.TrimSuffix(rig.Address(c.address())[1:], "}")
	case rename:
		return "/customer", fmt.Sprintf(`"name": %q, "billing": {"company": "Private Ltd"}`, c.name())
	case cancelAll:
		return "/cancel", reason
	case cancelUnits:
		return "/cancel", lines
	case cancelDownload:
		return "/cancel", download
	case reinstate:
		return "/reinstate", lines
	case swap:
		return "/edits", addJug + `, "remove": ` + mugs
	case ship:
		return "/shipments", `"lines": ` + mugs
	case shipAll:
		return "/shipments", ""
	case shipDownload:
		return "/shipments", download
	case track:
		return "/shipments/1/tracking", fmt.Sprintf(`"tracking_number": %q`, c.trackingNumber())
	case startDelivery, failDelivery, deliver:
		return "/shipments/1/status", fmt.Sprintf(`"status": %q`, c.Verb)
	case reopen:
		return "/shipments/1/reopen", `"cause": "lost", ` + lines
	case giveBack:
		return "/returns", lines
	case giveBackForFee:
		return "/returns", fmt.Sprintf(`"fee": %q, %s`, pounds(feePence), lines)
	case giveBackWithPostage:
		return "/returns", fmt.Sprintf(`"shipping_refund": %q, %s`, pounds(returnedPostagePence), lines)
	case exchange:
		return "/returns", addJug + ", " + lines
	case requestReturn:
		return "/return-requests", lines
	case approveReturn, refuseReturn, withdrawReturn:
		return fmt.Sprintf("/return-requests/%d/%s", c.Size, c.Verb), reason
	case receiveReturn:
		return "/returns", fmt.Sprintf(`"request_id": "%d"`, c.Size)
	case credit:
		return "/refunds", amount + ", " + reason
	case creditLine:
		return "/refunds", amount + `, "line_id": "1"`
	case creditPostage:
		return "/refunds", amount + `, "shipping": true`
	case withdrawCredit:
		return "/refunds/" + c.Refund.ID + "/withdraw", reason
	case approveRefund:
		return "/refunds/" + c.Refund.ID + "/approve", reason
	}
	return "", ""
}

// orderFields gives the discount to the mugs where a download would get a share of it.
func (c command) orderFields() string {
	mugs := fmt.Sprintf(`"sku": "MUG", "quantity": 5, "unit_price": "10.00", "tax": %q, "tax_rate": "20"`, pounds(mugsTax))
	goods := fmt.Sprintf(`"discount": "1.01", "lines": [{%s}]`, mugs)
	if hasDownload(c.OrderID) {
		goods = fmt.Sprintf(`"lines": [{%s, "discount": "1.01"},
			{"sku": "BOOK", "quantity": 1, "unit_price": "3.00", "tax": %q, "tax_rate": "5.5", "digital": true}]`, mugs, pounds(downloadTax))
	}
	return fmt.Sprintf(`"id": %q, "customer": {"id": %[1]q, "name": %q}, "currency": "GBP", %s,
		"shipping_fee": "4.00", "shipping_tax": %q, "pay_later": %t, "shipping": %s`,
		c.OrderID, c.name(), goods, pounds(postageTax), paidLater(c.OrderID), rig.Address(c.address()))
}
