package order

import "cmp"

// A Customer is the orderer. The ID is the shop's own, and opaque.
type Customer struct {
	ID    string `json:"id,omitempty"`
	Name  string `json:"name,omitempty"`
	Email string `json:"email,omitempty"`
}

// Billing is whom the invoice is made out to. Every field may be empty.
type Billing struct {
	Name    string  `json:"name,omitempty"`
	Company string  `json:"company,omitempty"`
	TaxID   string  `json:"tax_id,omitempty"`
	Address Address `json:"address,omitzero"`
}

// ChangeCustomer corrects who the orderer is. A field that is nil stays as it is, and
// an empty one is cleared. The order then belongs to the new id, for access and erasure.
type ChangeCustomer struct {
	ID    *string `json:"id"`
	Name  *string `json:"name"`
	Email *string `json:"email"`
	// Billing replaces all of the billing details.
	Billing *Billing `json:"billing"`
	Reason  string   `json:"reason"`
}

// CustomerChanged holds the customer and the billing details as they now are.
type CustomerChanged struct {
	Customer Customer `json:"customer,omitzero"`
	Billing  *Billing `json:"billing,omitzero"`
	Reason   string   `json:"reason,omitempty"`
}

// Type implements [Event].
func (CustomerChanged) Type() string { return "CustomerChanged" }

func (e CustomerChanged) split() (_ Event, p Personal) {
	e.Customer, e.Billing = p.takeCustomer(e.Customer), p.takeBilling(e.Billing)
	p.Reason, e.Reason = e.Reason, ""
	return e, p
}

func (change ChangeCustomer) decide(o Order, _ Occasion) ([]Event, error) {
	var c checker
	if change.ID == nil && change.Name == nil && change.Email == nil && change.Billing == nil {
		c.fault("/email", "or id, name or billing is required")
	}
	e := CustomerChanged{Billing: copyOf(o.Billing), Reason: change.Reason, Customer: Customer{
		ID: sentOr(change.ID, o.Customer.ID), Name: sentOr(change.Name, o.Customer.Name), Email: sentOr(change.Email, o.Customer.Email),
	}}
	if c.customer("", e.Customer); change.Billing != nil {
		e.Billing = c.billing(change.Billing)
	}
	var none Billing
	switch c.text("/reason", change.Reason); {
	case c.err() != nil || e.Customer == o.Customer && *cmp.Or(e.Billing, &none) == *cmp.Or(o.Billing, &none):
		return nil, c.err()
	case o.Erased:
		return nil, errErased
	}
	return []Event{e}, nil
}

func (e CustomerChanged) apply(o *Order) error {
	o.Customer, o.Billing = e.Customer, copyOf(e.Billing)
	return nil
}

func (c *checker) customer(at string, customer Customer) {
	c.text(at+"/id", customer.ID)
	c.text(at+"/name", customer.Name)
	c.text(at+"/email", customer.Email)
}

// billing returns nil where nothing is filled in.
func (c *checker) billing(sent *Billing) *Billing {
	if sent == nil || *sent == (Billing{}) {
		return nil
	}
	b := *sent
	c.text("/billing/name", b.Name)
	c.text("/billing/company", b.Company)
	c.text("/billing/tax_id", b.TaxID)
	c.text("/billing/address/line1", b.Address.Line1)
	if c.addressDetails("/billing/address", b.Address); b.Address != (Address{}) {
		b.Address.Country = c.country("/billing/address/country", b.Address.Country)
	}
	return &b
}
