package order

// Personal is the part of an event that is about a person. It is stored apart
// from the rest, so that it can be erased. No decision about money reads it.
// Its JSON, merged into that of the rest, gives the whole event again.
type Personal struct {
	Customer       Customer          `json:"customer,omitzero"`
	Shipping       Shipping          `json:"shipping,omitzero"`
	Metadata       map[string]string `json:"metadata,omitempty"`
	TrackingNumber string            `json:"tracking_number,omitempty"`
	Reason         string            `json:"reason,omitempty"`
}

// Split returns an event without its personal data, and that data.
func Split(event Event) (Event, Personal) {
	var p Personal
	switch e := event.(type) {
	case Placed:
		p.Customer = Customer{Name: e.Customer.Name, Email: e.Customer.Email}
		e.Customer = Customer{ID: e.Customer.ID}
		p.Metadata, e.Metadata = e.Metadata, nil
		if e.Shipping != nil {
			e.Shipping = new(p.takeShipping(*e.Shipping))
		}
		event = e
	case ShippingInfoChanged:
		e.Shipping = p.takeShipping(e.Shipping)
		event = e
	case ShippingStarted:
		p.TrackingNumber, e.TrackingNumber = e.TrackingNumber, ""
		event = e
	case Canceled:
		if !e.Expired { // Nobody typed the reason of an expiry.
			p.Reason, e.Reason = e.Reason, ""
		}
		event = e
	case LinesCanceled:
		p.Reason, e.Reason = e.Reason, ""
		event = e
	case LinesReturned:
		p.Reason, e.Reason = e.Reason, ""
		event = e
	case CreditGranted:
		p.Reason, e.Reason = e.Reason, ""
		event = e
	case RefundRequested:
		p.Reason, e.Reason = e.Reason, ""
		event = e
	case RefundFailed:
		p.Reason, e.Reason = e.Reason, ""
		event = e
	}
	return event, p
}

// takeShipping keeps all but the country, which tax reports need, and returns that.
func (p *Personal) takeShipping(s Shipping) Shipping {
	p.Shipping = s
	p.Shipping.Address.Country = ""
	return s.countryOnly()
}

func (s Shipping) countryOnly() Shipping {
	return Shipping{Address: Address{Country: s.Address.Country}}
}
