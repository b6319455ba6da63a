package shipstation

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/shopspring/decimal"

	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/warehouse"
)

const (
	exportDateLayout = "01/02/2006 15:04"
	discountName     = "Discount"
)

// maxAmount has the seven digits and two decimals that ShipStation takes.
var maxAmount = decimal.New(999_999_999, -2)

type exportPage struct {
	XMLName xml.Name        `xml:"Orders"`
	Pages   int             `xml:"pages,attr"`
	Orders  []exportedOrder `xml:"Order"`
}

type exportedOrder struct {
	OrderID, OrderNumber, OrderDate       string
	OrderStatus                           warehouse.ConsignmentStatus
	LastModified                          string
	CurrencyCode                          money.Currency `xml:",omitempty"`
	OrderTotal, TaxAmount, ShippingAmount string
	CustomerNotes, InternalNotes          string `xml:",omitempty"`
	Customer                              exportedCustomer
	Items                                 []exportedItem `xml:"Items>Item"`
}

type exportedCustomer struct {
	CustomerCode string
	BillTo       exportedBillTo
	ShipTo       exportedShipTo
}

type exportedBillTo struct {
	Name           string
	Company, Email string `xml:",omitempty"`
}

type exportedShipTo struct {
	Name, Address1, Address2, City, State, PostalCode, Country, Phone string
}

type exportedItem struct {
	LineItemID string `xml:",omitempty"`
	SKU, Name  string
	Quantity   int64
	UnitPrice  string
	Adjustment bool `xml:",omitempty"`
}

func exportedOrderOf(reference string, c warehouse.Consignment) exportedOrder {
	o, value := c.Order, valueOf(c)
	exported := exportedOrder{
		OrderID: reference, OrderNumber: reference, OrderStatus: c.Status,
		OrderDate: o.PlacedAt.UTC().Format(exportDateLayout), LastModified: c.ChangedAt.UTC().Format(exportDateLayout),
		OrderTotal: fitAmount(value.total), TaxAmount: fitAmount(value.tax), ShippingAmount: fitAmount(value.shipping),
		CustomerNotes: fitText(o.Shipping.Message, 1000), Customer: exportedCustomerOf(o, reference),
	}
	notes := []string{fmt.Sprintf("Amounts are in %s.", o.Currency)}
	if reference != o.ID {
		notes = append(notes, fmt.Sprintf("Part %d of order %s.", c.Number, o.ID))
	}
	if value.total.GreaterThan(maxAmount) {
		notes = append(notes, fmt.Sprintf("The total is %s, more than ShipStation can show.", value.total.Round(o.Currency.Digits())))
	}
	exported.InternalNotes = strings.Join(notes, " ")
	eachLine(c, func(line order.Line, quantity int64) {
		exported.Items = append(exported.Items, exportedItem{
			LineItemID: line.ID, SKU: fitText(line.SKU, 100), Name: fitText(cmp.Or(line.Name, line.SKU), 200),
			Quantity: quantity, UnitPrice: fitAmount(decimalOf(line.UnitPrice)),
		})
	})
	if o.Totals().Discount.IsPositive() && value.discount.Round(2).IsPositive() {
		exported.Items = append(exported.Items, exportedItem{Name: discountName, Quantity: 1, UnitPrice: "-" + fitAmount(value.discount), Adjustment: true})
	}
	return exported
}

func exportedCustomerOf(o order.Order, reference string) exportedCustomer {
	receiver, address, billing := o.Shipping.Receiver, o.Shipping.Address, cmp.Or(o.Billing, &order.Billing{})
	email := fitText(o.Customer.Email, 100)
	if email != o.Customer.Email {
		email = "" // A part of an address may be someone else's.
	}
	return exportedCustomer{
		CustomerCode: fitText(cmp.Or(o.Customer.ID, email, reference), 100),
		BillTo: exportedBillTo{
			Name: fitText(cmp.Or(billing.Name, o.Customer.Name, receiver.Name), 100), Company: fitText(billing.Company, 100), Email: email,
		},
		ShipTo: exportedShipTo{
			Name: fitText(receiver.Name, 100), Address1: fitText(address.Line1, 200), Address2: fitText(address.Line2, 200),
			City: fitText(address.City, 100), State: fitText(address.Region, 100), PostalCode: fitText(address.PostalCode, 50),
			Country: address.Country, Phone: fitText(receiver.Phone, 50),
		},
	}
}

// eachLine passes the lines that have units in a consignment. Both are in the same order.
func eachLine(c warehouse.Consignment, yield func(line order.Line, quantity int64)) {
	units := c.Units
	for _, line := range c.Order.Lines {
		if len(units) > 0 && units[0].LineID == line.ID {
			yield(line, units[0].Quantity)
			units = units[1:]
		}
	}
}

// A consignmentValue is what a consignment's units cost, with the order's shipping if it is the first.
type consignmentValue struct{ total, tax, shipping, discount decimal.Decimal }

func valueOf(c warehouse.Consignment) (v consignmentValue) {
	o := c.Order
	eachLine(c, func(line order.Line, quantity int64) {
		units, of := decimal.NewFromInt(quantity), decimal.NewFromInt(line.Quantity)
		total, tax := decimalOf(line.Total).Mul(units).Div(of), decimalOf(line.Tax).Mul(units).Div(of)
		v.total, v.tax = v.total.Add(total), v.tax.Add(tax)
		v.discount = v.discount.Add(decimalOf(line.UnitPrice).Mul(units)).Sub(total)
		if !o.TaxIncluded {
			v.discount = v.discount.Add(tax)
		}
	})
	if c.Number == 1 {
		price := o.Totals().Price
		for _, line := range o.Lines { // What the lines leave is shipping's.
			price.Total, price.Tax = price.Total.Sub(line.Total), price.Tax.Sub(line.Tax)
		}
		v.total, v.tax, v.shipping = v.total.Add(decimalOf(price.Total)), v.tax.Add(decimalOf(price.Tax)), decimalOf(price.Shipping)
	}
	return v
}

func decimalOf(amount money.Amount) decimal.Decimal {
	return decimal.RequireFromString(amount.String())
}

func fitAmount(amount decimal.Decimal) string { return decimal.Min(amount, maxAmount).StringFixed(2) }

// fitText drops what XML forbids, and cuts the rest to a limit, so that one order cannot
// spoil a page. It counts in UTF-16, as the strictest reader would.
func fitText(text string, limit int) string {
	var fitted strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF {
			continue
		}
		if limit -= utf16.RuneLen(r); limit < 0 {
			break
		}
		fitted.WriteRune(r)
	}
	return fitted.String()
}
