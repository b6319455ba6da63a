package order

import (
	"slices"

	"github.com/orderlog/orderlog/domain/money"
)

// Figures are what an order, or one event of it, adds to a shop's books. They always add up:
//
//	Placed − Canceled − Returned − Credited = Net + Shipping + Tax
//
// What is due is that and Fees.
type Figures struct {
	// Placed includes lines that were added later. These four include their tax and
	// their shipping. Credited counts credits as far as they lower what is due.
	Placed, Canceled, Returned, Credited money.Amount
	// Net is the goods and Shipping the shipping that remain sold, both without Tax.
	Net, Shipping, Tax money.Amount
	// These are as in [Totals].
	Fees, Paid, Refunded, RefundOwed, ChargedBack, WrittenOff money.Amount
}

func (f *Figures) amounts() [13]*money.Amount {
	return [...]*money.Amount{
		&f.Placed, &f.Canceled, &f.Returned, &f.Credited, &f.Net, &f.Shipping, &f.Tax,
		&f.Fees, &f.Paid, &f.Refunded, &f.RefundOwed, &f.ChargedBack, &f.WrittenOff,
	}
}

// A Movement is what one event changed in an order's books. Any amount may be negative.
type Movement struct {
	Currency money.Currency
	Figures
	// Sales parts Net, Shipping and Tax by country and rate. Rows that did not change are left out.
	Sales []TaxedSale
	// Funds parts Paid − Refunded − ChargedBack by provider, likewise.
	Funds []Funds
}

// A TaxedSale is the goods or the shipping of one country and rate. Either may be unknown.
type TaxedSale struct {
	Country            string
	Rate               TaxRate
	Shipping           bool
	Charged, GivenBack NetAndTax
}

// NetAndTax is a value without its tax, and that tax.
type NetAndTax struct {
	Net money.Amount `json:"net"`
	Tax money.Amount `json:"tax"`
}

// Funds are money at a provider.
type Funds struct {
	Provider Provider
	Amount   money.Amount
}

// A Bookkeeper replays one order, and tells what each event changed. It compares the
// order before and after, so reports need not know the kinds of event. The zero value
// is ready for the order's first event.
type Bookkeeper struct {
	order Order
	// books is all the movements so far, and basis what its sales were worked out from.
	books Movement
	basis salesBasis
}

// A salesBasis moves whenever an order's sales do, since no event takes from one part
// of the order what it adds to another. An event that leaves it alone costs no arithmetic.
type salesBasis struct {
	total, tax, released, credited, fees money.Amount
	releasedUnits                        int64
	country                              string
}

// Post applies the order's next event, and reports whether it changed the books. It
// fails only on a damaged history.
func (b *Bookkeeper) Post(event Event) (change Movement, changed bool, err error) {
	o := &b.order
	if err := o.evolve(event); err != nil {
		return Movement{}, false, err
	}
	before, after, zero := b.books, b.books, o.Currency.Zero()
	change.Currency = o.Currency
	if basis := (salesBasis{o.price.Total, o.price.Tax, o.released, o.credited, o.fees, o.releasedUnits, o.taxCountry()}); basis != b.basis {
		b.basis = basis
		after.setSales(o, basis.country)
		change.Sales = salesChange(before.Sales, after.Sales, zero)
	}
	after.Paid, after.Refunded, after.RefundOwed, after.ChargedBack, after.WrittenOff = o.paid, o.refunded, o.owed, o.chargedBack(), zero
	if o.writtenOff.IsPositive() {
		after.WrittenOff = o.writtenOff.Min(o.shortfall())
	}
	if len(o.Payments) > 0 && (after.Paid != before.Paid || after.Refunded != before.Refunded || len(o.Disputes) > 0) {
		after.Funds = o.funds()
		change.Funds = fundsChange(before.Funds, after.Funds)
	}
	was, is := before.amounts(), after.amounts()
	for i, amount := range change.amounts() {
		if *amount = zero; *is[i] != *was[i] {
			*amount = is[i].Sub(*was[i])
			changed = changed || !amount.IsZero()
		}
	}
	b.books = after
	return change, changed || len(change.Sales) > 0 || len(change.Funds) > 0, nil
}

// Order returns the order as it now stands. The next call of Post may change its lists.
func (b *Bookkeeper) Order() Order { return b.order }

func (m *Movement) setSales(o *Order, country string) {
	zero := o.Currency.Zero()
	m.Placed, m.Canceled, m.Returned, m.Fees = o.price.Total, o.released.Sub(o.returned), o.returned, o.fees
	m.Credited, m.Net, m.Shipping, m.Tax = zero, zero, zero, zero
	parts := o.taxedParts()
	shipping := len(parts) - 1
	if o.credited.IsPositive() {
		left := o.price.Total.Sub(o.released)
		m.Credited = o.credited.Min(left.Add(o.fees))
		if beyond := m.Credited.Sub(left); beyond.IsPositive() { // It has used up the goods, and comes off the fees.
			parts = append(parts, taxedPart{charged: taxed{zero, zero}, back: taxed{beyond, zero}})
		}
	}
	m.Sales = make([]TaxedSale, len(parts))
	for i, part := range parts {
		sale := TaxedSale{Country: country, Rate: part.rate, Shipping: i == shipping, Charged: part.charged.split(), GivenBack: part.back.split()}
		net := &m.Net
		if sale.Shipping {
			net = &m.Shipping
		}
		*net, m.Tax = net.Add(sale.Charged.Net).Sub(sale.GivenBack.Net), m.Tax.Add(sale.Charged.Tax).Sub(sale.GivenBack.Tax)
		m.Sales[i] = sale
	}
}

func (t taxed) split() NetAndTax { return NetAndTax{Net: t.value.Sub(t.tax), Tax: t.tax} }

func salesChange(before, after []TaxedSale, zero money.Amount) []TaxedSale {
	change := make([]TaxedSale, 0, len(after))
	count := func(sales []TaxedSale, by func(money.Amount, money.Amount) money.Amount) {
		for _, sale := range sales {
			i := slices.IndexFunc(change, func(s TaxedSale) bool {
				return s.Country == sale.Country && s.Rate == sale.Rate && s.Shipping == sale.Shipping
			})
			if none := (NetAndTax{zero, zero}); i < 0 {
				i, change = len(change), append(change, TaxedSale{sale.Country, sale.Rate, sale.Shipping, none, none})
			}
			sum := &change[i]
			sum.Charged = NetAndTax{by(sum.Charged.Net, sale.Charged.Net), by(sum.Charged.Tax, sale.Charged.Tax)}
			sum.GivenBack = NetAndTax{by(sum.GivenBack.Net, sale.GivenBack.Net), by(sum.GivenBack.Tax, sale.GivenBack.Tax)}
		}
	}
	count(before, money.Amount.Sub)
	count(after, money.Amount.Add)
	return slices.DeleteFunc(change, func(s TaxedSale) bool {
		return s.Charged.Net.IsZero() && s.Charged.Tax.IsZero() && s.GivenBack.Net.IsZero() && s.GivenBack.Tax.IsZero()
	})
}

// funds returns the order's money at each provider that it has used, in the order of their
// first payments. The latest payment's provider has what the others do not, which spares
// an order with thousands of payments or refunds from adding them up at every event.
func (o *Order) funds() (funds []Funds) {
	latest, rest := o.Payments[len(o.Payments)-1].Provider, o.paid.Sub(o.refunded).Sub(o.chargedBack())
	at := func(provider Provider) *money.Amount {
		i := slices.IndexFunc(funds, func(f Funds) bool { return f.Provider == provider })
		if i < 0 {
			i, funds = len(funds), append(funds, Funds{provider, o.Currency.Zero()})
		}
		return &funds[i].Amount
	}
	for i := range o.Payments {
		payment := &o.Payments[i]
		if sum := at(payment.Provider); payment.Provider != latest && !payment.Voided {
			*sum, rest = sum.Add(payment.Amount), rest.Sub(payment.Amount)
		}
	}
	takeOut := func(provider Provider, amount money.Amount) {
		sum := at(provider)
		*sum, rest = sum.Sub(amount), rest.Add(amount)
	}
	for i := range o.Refunds {
		if refund := &o.Refunds[i]; refund.Provider != latest && refund.Status == RefundStatusSucceeded {
			takeOut(refund.Provider, refund.Amount)
		}
	}
	for _, dispute := range o.Disputes {
		if dispute.Provider != latest && o.counts(dispute, DisputeLost) {
			takeOut(dispute.Provider, dispute.Amount)
		}
	}
	*at(latest) = rest
	return funds
}

// fundsChange relies on an order's payments only growing, so that after begins with the providers of before.
func fundsChange(before, after []Funds) []Funds {
	change := slices.Clone(after)
	for i, funds := range before {
		change[i].Amount = change[i].Amount.Sub(funds.Amount)
	}
	return slices.DeleteFunc(change, func(f Funds) bool { return f.Amount.IsZero() })
}
