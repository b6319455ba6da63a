package order

import (
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/orderlog/orderlog/domain/money"
)

const (
	maxIDLength     = 64
	maxMetadataKeys = 50
)

var localePattern = regexp.MustCompile(`^[A-Za-z]{2,3}([-_][A-Za-z0-9]{1,8}){0,4}$`)

// Place makes a new order.
type Place struct {
	ID          string     `json:"id"`
	Currency    string     `json:"currency"`
	Customer    Customer   `json:"customer"`
	Lines       []NewLine  `json:"lines"`
	Discount    money.Text `json:"discount"`
	ShippingFee money.Text `json:"shipping_fee"`
	ShippingTax money.Text `json:"shipping_tax"`
	// ShippingTaxRate is a percentage, as a line's TaxRate is.
	ShippingTaxRate money.Text `json:"shipping_tax_rate"`
	TaxIncluded     bool       `json:"tax_included"`
	// Total, where given, guards against the caller and the order disagreeing.
	Total    money.Text `json:"total"`
	Shipping *Shipping  `json:"shipping"`
	Billing  *Billing   `json:"billing"`
	// PayLater is for cash on delivery, an invoice, or a card that is captured later.
	PayLater bool `json:"pay_later"`
	// PayBy is when the order expires if nothing has been paid or shipped.
	PayBy time.Time `json:"pay_by"`
	// Locale is the language of mail to the customer, such as "ko" or "en-GB".
	Locale   string            `json:"locale"`
	Metadata map[string]string `json:"metadata"`
}

// A NewLine is a line that is being placed or added.
type NewLine struct {
	SKU       string     `json:"sku"`
	Name      string     `json:"name"`
	Quantity  int64      `json:"quantity"`
	UnitPrice money.Text `json:"unit_price"`
	Discount  money.Text `json:"discount"`
	Tax       money.Text `json:"tax"`
	// TaxRate is a percentage, for reports.
	TaxRate money.Text `json:"tax_rate"`
	Digital bool       `json:"digital"`
}

// Placed is an order's first event. It freezes every price.
type Placed struct {
	OrderID         string            `json:"order_id"`
	PlacedAt        time.Time         `json:"placed_at"`
	Currency        money.Currency    `json:"currency"`
	Customer        Customer          `json:"customer,omitzero"`
	Lines           []PricedLine      `json:"lines"`
	ShippingTax     money.Amount      `json:"shipping_tax"`
	ShippingTaxRate TaxRate           `json:"shipping_tax_rate,omitzero"`
	TaxIncluded     bool              `json:"tax_included"`
	Price           Price             `json:"totals"`
	Shipping        *Shipping         `json:"shipping,omitzero"`
	Billing         *Billing          `json:"billing,omitzero"`
	PayLater        bool              `json:"pay_later,omitzero"`
	PayBy           time.Time         `json:"pay_by,omitzero"`
	Locale          string            `json:"locale,omitempty"`
	Metadata        map[string]string `json:"metadata,omitempty"`
}

// Type implements [Event].
func (Placed) Type() string { return "OrderPlaced" }

func (e Placed) split() (_ Event, p Personal) {
	e.Customer, e.Billing = p.takeCustomer(e.Customer), p.takeBilling(e.Billing)
	p.Metadata, e.Metadata = e.Metadata, nil
	if e.Shipping != nil {
		e.Shipping = new(p.takeShipping(*e.Shipping))
	}
	return e, p
}

func (p Place) decide(o Order, occasion Occasion) ([]Event, error) {
	var c checker
	if !ValidID(p.ID) {
		c.fault("/id", "must be 1 to %d letters, digits, '-', '_' and '.', starting with a letter or digit", maxIDLength)
	}
	c.customer("/customer", p.Customer)
	c.metadata(p.Metadata)
	c.time("/pay_by", p.PayBy)
	placed := Placed{
		OrderID: p.ID, PlacedAt: occasion.At, Currency: c.currency(p.Currency), Customer: p.Customer,
		TaxIncluded: p.TaxIncluded, PayBy: p.PayBy.UTC(), Locale: c.locale(p.Locale), Metadata: maps.Clone(p.Metadata),
		PayLater: p.PayLater, Billing: c.billing(p.Billing), ShippingTaxRate: c.taxRate("/shipping_tax_rate", p.ShippingTaxRate),
	}
	if p.Shipping != nil {
		placed.Shipping = new(c.shipping("/shipping", *p.Shipping))
	}
	c.price(p, &placed)
	if err := c.err(); err != nil {
		return nil, err
	}
	if o.Exists() {
		return nil, refuse(CodeOrderExists, "order %s already exists", p.ID)
	}
	return []Event{placed}, nil
}

func (e Placed) apply(o *Order) error {
	if len(e.Lines) == 0 {
		return errors.New("there are no lines")
	}
	zero := e.Currency.Zero()
	*o = Order{
		ID: e.OrderID, Currency: e.Currency, PlacedAt: e.PlacedAt, PayBy: e.PayBy, Locale: e.Locale,
		TaxIncluded: e.TaxIncluded, Customer: e.Customer, Shipping: copyOf(e.Shipping), Metadata: maps.Clone(e.Metadata),
		PayLater: e.PayLater, Billing: copyOf(e.Billing), ShippingTaxRate: e.ShippingTaxRate,
		price: e.Price, released: zero, returned: zero, credited: zero, paid: zero, refunded: zero, owed: zero, writtenOff: zero, fees: zero,
	}
	if o.postage.charged = (taxed{e.Price.Shipping, e.ShippingTax}); !e.TaxIncluded {
		o.postage.charged.value = e.Price.Shipping.Add(e.ShippingTax)
	}
	o.addLines(e.Lines)
	return nil
}

// ValidID reports whether an order could have the given id.
func ValidID(id string) bool {
	for i, r := range id {
		alphanumeric := r >= '0' && r <= '9' || r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z'
		if !alphanumeric && (i == 0 || !strings.ContainsRune("-_.", r)) {
			return false
		}
	}
	return id != "" && len(id) <= maxIDLength
}

func (c *checker) currency(code string) money.Currency {
	currency, err := money.ParseCurrency(code)
	switch {
	case blank(code):
		c.fault("/currency", "is required")
	case err != nil:
		c.fault("/currency", "%v", err)
	}
	return currency
}

func (c *checker) locale(locale string) string {
	locale = strings.TrimSpace(locale)
	if locale != "" && !localePattern.MatchString(locale) {
		c.fault("/locale", `must be a language tag such as "en" or "ko-KR"`)
	}
	return strings.ReplaceAll(locale, "_", "-")
}

func (c *checker) metadata(metadata map[string]string) {
	if len(metadata) > maxMetadataKeys {
		c.fault("/metadata", "must hold at most %d keys", maxMetadataKeys)
		return
	}
	for _, key := range slices.Sorted(maps.Keys(metadata)) {
		c.text("/metadata", key)
		c.text("/metadata/"+pointerEscaper.Replace(key), metadata[key])
	}
}

var pointerEscaper = strings.NewReplacer("~", "~0", "/", "~1")
