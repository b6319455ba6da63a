package query

import "github.com/orderlog/orderlog/domain/money"

// A SalesBreakdown makes a [SalesDay] add up:
//
//	Placed − Canceled − Returned − Credits = Net + Shipping + Tax
type SalesBreakdown struct {
	// Credits include their tax, and count as far as they lower what is due.
	Credits money.Amount `json:"credits"`
	// Net is the goods and Shipping the shipping that remain sold, both without Tax.
	Net      money.Amount `json:"net"`
	Shipping money.Amount `json:"shipping"`
	Tax      money.Amount `json:"tax"`
	// Fees were kept of returns, and ChargedBack was lost in disputes. Both are outside that sum.
	Fees        money.Amount `json:"fees"`
	ChargedBack money.Amount `json:"charged_back"`
}

// Sold is what both sides of the sum come to.
func (b SalesBreakdown) Sold() money.Amount { return b.Net.Add(b.Shipping).Add(b.Tax) }
