package faults_test

import "slices"

// Prices include their tax. The mugs are five at 10.00, less 1.01, so that no share is
// round. Only the one transfer is voided or disputed.
const (
	mugsPence, mugsTax         = 4899 + mugsTax, 979
	postagePence, postageTax   = 400 + postageTax, 83
	jugPence, jugTax           = 700 + jugTax, 140
	downloadPence, downloadTax = 300 + downloadTax, 17
	feePence                   = 150
	returnedPostagePence       = 199
	transferPence              = 2000
	disputePence               = 1200
	cardPence                  = 1000
)

// A ledger is the money of a model that its picture does not show.
type ledger struct {
	// releasedBy is what the first so many mugs give back when they are cancelled or returned.
	releasedBy [units + 1]int
	// tax is all that was charged. credits came off no particular part.
	tax, credits, offPostage, writtenOff int
	// transferred is set once the transfer has been recorded, and transferCounts unless it is voided.
	transferred, transferCounts, cardPaid bool
	// dispute is the last verb that was said of it.
	dispute verb
	// waiting holds the refunds that staff can still withdraw or approve.
	waiting []waitingRefund
}

type waitingRefund struct{ command, pence int }

// waitingRefund returns the index of the refund that a command names, or -1.
func (l ledger) waitingRefund(c command) int {
	return slices.IndexFunc(l.waiting, func(r waitingRefund) bool { return r.command == c.Refund.Command })
}

func (l *ledger) takeWaitingRefund(c command) (pence int) {
	i := l.waitingRefund(c)
	pence = l.waiting[i].pence
	l.waiting = slices.Delete(l.waiting, i, i+1)
	return pence
}

func (m model) held() int { return m.Paid - m.Refunds - m.ChargedBack }

func (m model) releasedMugs() int { return m.Canceled + m.Returned }

func (m model) valueOfNext(mugs int) int {
	return m.releasedBy[m.releasedMugs()+mugs] - m.releasedBy[m.releasedMugs()]
}

func (m model) mugsLeft() int { return m.valueOfNext(units - m.releasedMugs()) }

// priceMugsLeft shares a value among the mugs that are neither cancelled nor returned.
func (m *model) priceMugsLeft(value int) {
	gone := m.releasedMugs()
	for more := 1; gone+more <= units; more++ {
		m.releasedBy[gone+more] = m.releasedBy[gone] + value*more/(units-gone)
	}
}

func (m model) postageLeft() int {
	if m.toSend() == 0 && !m.hasParcel() {
		return 0
	}
	return postagePence - m.offPostage
}

func (m *model) charge(pence, tax int) { m.Total, m.tax = m.Total+pence, m.tax+tax }

func (m *model) moveMoney(c command) {
	switch c.Verb {
	case place:
		m.charge(mugsPence+postagePence+m.OpenDownloads*downloadPence, mugsTax+postageTax+m.OpenDownloads*downloadTax)
		m.priceMugsLeft(mugsPence)
	case swap, exchange:
		m.charge(jugPence, jugTax)
	case pay:
		m.Paid += c.Size
	case payByCard:
		m.Paid, m.cardPaid = m.Paid+cardPence, true
	case transfer:
		m.Paid, m.transferred, m.transferCounts = m.Paid+transferPence, true, true
	case void:
		m.Paid, m.transferCounts = m.Paid-transferPence, false
	case openDispute, winDispute, loseDispute:
		m.dispute = c.Verb
	case credit:
		m.credits, m.Refunds = m.credits+c.Size, m.Refunds+c.Size
		m.waiting = append(m.waiting, waitingRefund{c.Number, c.Size})
	case creditLine:
		m.OffMugs, m.Refunds = m.OffMugs+c.Size, m.Refunds+c.Size
		m.priceMugsLeft(m.mugsLeft() - c.Size)
	case creditPostage:
		m.offPostage, m.Refunds = m.offPostage+c.Size, m.Refunds+c.Size
	case withdrawCredit:
		pence := m.takeWaitingRefund(c)
		m.credits, m.Refunds = m.credits-pence, m.Refunds-pence
	case approveRefund:
		m.HeldBack -= m.takeWaitingRefund(c)
	case giveBackForFee:
		m.Fees += feePence
	case giveBackWithPostage:
		m.offPostage += returnedPostagePence
	case writeOff:
		m.writtenOff += c.Size
	}
	if m.ChargedBack = 0; m.dispute == loseDispute && m.transferCounts {
		m.ChargedBack = disputePence
	}
	if c.is(void, loseDispute, reinstate) && paidByHand(c.OrderID) {
		m.Refunds, m.waiting = 0, nil // None has gone out, so all are worked out again.
	}
}

// settle works out what is due, and refunds what is held beyond it.
func (m *model) settle(c command) {
	jugs, downloads := m.OpenJugs+m.shippedJugs, m.OpenDownloads+m.shippedDownloads
	left := m.mugsLeft() + m.postageLeft() + jugs*jugPence + downloads*downloadPence
	m.Due = max(0, left+m.Fees-m.credits)

	mugsTaxBack := mugsTax * m.releasedMugs() / units
	if m.OffMugs > 0 {
		mugsTaxBack = share(mugsTax, mugsPence-m.mugsLeft(), mugsPence)
	}
	taxLeft := mugsTax - mugsTaxBack + postageTax - share(postageTax, postagePence-m.postageLeft(), postagePence) + jugs*jugTax + downloads*downloadTax
	if m.TaxBack = m.tax - taxLeft + share(taxLeft, min(m.credits, left), left); m.Due == 0 {
		m.TaxBack = m.tax
	}

	excess := max(0, m.held()-m.Due)
	if m.Refunds += excess; excess > 0 && m.cardPaid {
		m.HeldBack, m.waiting = m.HeldBack+excess, append(m.waiting, waitingRefund{c.Number, excess})
	}
	m.writtenOff = min(m.writtenOff, m.Due-m.held()) // It ends with the balance that it was for.
	m.Balance = m.Due - m.held() - m.writtenOff
}

// share returns the tax in a part of a whole, to the nearest penny.
func share(tax, part, whole int) int {
	if part == 0 {
		return 0
	}
	return (2*tax*part + whole) / (2 * whole)
}
