// Package layout tells which column of a file holds which field of an order.
package layout

import "strings"

// A Field is one thing that a file can say about an order or a line. Its text is the name that
// --column takes, and that an export writes.
type Field string

// The fields of a line.
const (
	SKU          Field = "sku"
	Name         Field = "name"
	Quantity     Field = "quantity"
	UnitPrice    Field = "unit_price"
	LineDiscount Field = "line_discount"
	LineTax      Field = "line_tax"
	LineTotal    Field = "line_total"
	LineStatus   Field = "line_status"
	Taxable      Field = "taxable"
	Shipped      Field = "shipped_quantity"
	Canceled     Field = "canceled_quantity"
	Returned     Field = "returned_quantity"
)

// The fields of an order. Any of its rows may give them.
const (
	ID                Field = "id"
	PlacedAt          Field = "placed_at"
	Currency          Field = "currency"
	CustomerID        Field = "customer_id"
	CustomerName      Field = "customer_name"
	CustomerEmail     Field = "customer_email"
	Subtotal          Field = "subtotal"
	Discount          Field = "discount"
	ShippingFee       Field = "shipping_fee"
	ShippingTax       Field = "shipping_tax"
	Tax               Field = "tax"
	TaxIncluded       Field = "tax_included"
	Total             Field = "total"
	Status            Field = "status"
	PaymentStatus     Field = "payment_status"
	Paid              Field = "paid"
	Outstanding       Field = "outstanding"
	PaidAt            Field = "paid_at"
	PaymentReference  Field = "payment_reference"
	FulfillmentStatus Field = "fulfillment_status"
	ShippedAt         Field = "shipped_at"
	Carrier           Field = "carrier"
	TrackingNumber    Field = "tracking_number"
	CanceledAt        Field = "canceled_at"
	CancelReason      Field = "cancel_reason"
	Refunded          Field = "refunded"
	RefundOwed        Field = "refund_owed"
	RefundedAt        Field = "refunded_at"
	ReceiverName      Field = "receiver_name"
	ReceiverPhone     Field = "receiver_phone"
	Line1             Field = "line1"
	Line2             Field = "line2"
	City              Field = "city"
	Region            Field = "region"
	PostalCode        Field = "postal_code"
	Country           Field = "country"
	Message           Field = "message"
	Locale            Field = "locale"
	Metadata          Field = "metadata"
)

// Due is written by an export and never read, since it follows from the rest.
const Due Field = "due"

// Numbers and Dates are the fields whose cells show how a file writes those.
var (
	Numbers = []Field{
		Quantity, UnitPrice, LineDiscount, LineTax, LineTotal, Subtotal, Discount, ShippingFee, ShippingTax, Tax, Total,
		Paid, Outstanding, Refunded, RefundOwed,
	}
	Dates = []Field{PlacedAt, PaidAt, ShippedAt, CanceledAt, RefundedAt}
)

type headerNames struct {
	field Field
	// common lists usual headers, best first. The field's own name ranks last, since a bare "id"
	// or "name" may be the row's or the customer's where a clearer header stands beside it.
	common  string
	shopify string
}

var headers = []headerNames{
	{ID, "order number, order no, order nr, order id, invoice no, invoice number, invoice id, order reference, order ref, order, invoice, 주문번호, Bestellnummer, Rechnungsnummer, numéro de commande", "Name"},
	{SKU, "sku, stock code, product sku, item sku, product code, item code, article number, item number, item no, part number, product id, 상품코드, Artikelnummer", "Lineitem sku"},
	{Name, "product name, item name, product title, product, item, product description, item description, description, title, 상품명, 품명, Artikelname, Bezeichnung, Artikel, produit", "Lineitem name"},
	{Quantity, "quantity, qty, quantity ordered, qty ordered, item quantity, order quantity, units, 수량, 주문수량, Menge, Anzahl, quantité", "Lineitem quantity"},
	{UnitPrice, "unit price, price each, price per unit, item price, product price, price, 단가, 판매단가, Einzelpreis, Stückpreis, Preis, prix unitaire", "Lineitem price"},
	{LineDiscount, "item discount", "Lineitem discount"},
	{LineTax, "item tax", ""},
	{LineTotal, "line amount, item total", ""},
	{LineStatus, "item status", "Lineitem fulfillment status"},
	{Taxable, "", "Lineitem taxable"},
	{Shipped, "quantity shipped, qty shipped", ""},
	{Canceled, "cancelled quantity, quantity canceled, qty canceled", ""},
	{Returned, "quantity returned, qty returned", ""},
	{PlacedAt, "placed at, order date, ordered at, date ordered, invoice date, purchase date, created at, date created, date, created, date time, timestamp, 주문일시, 주문일자, 주문일, Bestelldatum, Rechnungsdatum, Datum", "Created at"},
	{Currency, "currency code, order currency, 통화, Währung, devise", "Currency"},
	{CustomerID, "customer number, customer no, client id, 고객번호, 회원번호, 고객ID, Kundennummer", ""},
	{CustomerName, "customer name, buyer name, billing name, customer, buyer, 주문자명, 주문자, 고객명, Kunde", "Billing Name"},
	{CustomerEmail, "customer email, email, email address, buyer email, billing email, 이메일", "Email"},
	{Subtotal, "", "Subtotal"},
	{Discount, "order discount, total discount, discount total, discount amount, 할인금액, Rabatt", "Discount Amount"},
	{ShippingFee, "shipping cost, shipping amount, shipping total, shipping charge, delivery fee, shipping, postage, 배송비, Versandkosten", "Shipping"},
	{ShippingTax, "", ""},
	{Tax, "order tax, total tax, tax total, tax amount, taxes, vat, 부가세", "Taxes"},
	{TaxIncluded, "taxes included, prices include tax", ""},
	{Total, "order total, grand total, invoice total, total amount, total price, 합계, Gesamtbetrag", "Total"},
	{Status, "order status, 주문상태", ""},
	{PaymentStatus, "financial status", "Financial Status"},
	{Paid, "amount paid, paid amount, total paid", ""},
	{Outstanding, "outstanding balance, balance due", "Outstanding Balance"},
	{PaidAt, "payment date, date paid, paid date, 결제일시, 결제일", "Paid at"},
	{PaymentReference, "payment id, transaction id", "Payment Reference, Payment ID"},
	{FulfillmentStatus, "fulfilment status, shipping status, shipment status", "Fulfillment Status"},
	{ShippedAt, "fulfilled at, ship date, shipped date, date shipped, 발송일", "Fulfilled at"},
	{Carrier, "courier, 택배사", ""},
	{TrackingNumber, "tracking no, tracking code, 송장번호", ""},
	{CanceledAt, "cancelled at, cancel date, cancellation date", "Cancelled at"},
	{CancelReason, "cancellation reason", ""},
	{Refunded, "refunded amount, amount refunded, refund amount, total refunded", "Refunded Amount"},
	{RefundOwed, "", ""},
	{RefundedAt, "refund date", ""},
	{ReceiverName, "shipping name, recipient name, ship to name, recipient, receiver, 수취인명, 수취인, 수령인, 받는분", "Shipping Name"},
	{ReceiverPhone, "shipping phone, recipient phone, phone, phone number, telephone, 연락처, 전화번호, Telefon", "Shipping Phone"},
	{Line1, "shipping address 1, shipping address, address line 1, address 1, street address, street, address, 배송지, 주소, Straße, Adresse", "Shipping Address1, Shipping Street"},
	{Line2, "shipping address 2, address line 2, address 2, 상세주소", "Shipping Address2"},
	{City, "shipping city, ship city, town, Stadt, Ort, ville", "Shipping City"},
	{Region, "shipping province, shipping state, ship state, province, state, county", "Shipping Province"},
	{PostalCode, "shipping zip, shipping postcode, shipping postal code, postcode, zip code, zip, 우편번호, PLZ, Postleitzahl, code postal", "Shipping Zip"},
	{Country, "shipping country, ship country, country code, 국가, Land, pays", "Shipping Country"},
	{Message, "delivery note, delivery instructions, 배송메시지", "Notes"},
	{Locale, "", ""},
	{Metadata, "", ""},
}

// FieldNames lists every field, for help and errors.
func FieldNames() string {
	names := make([]string, len(headers))
	for i, h := range headers {
		names[i] = string(h.field)
	}
	return strings.Join(names, ", ")
}
