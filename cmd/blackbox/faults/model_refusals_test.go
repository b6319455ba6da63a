package faults_test

import "slices"

// unmovedBy reports whether a command is accepted, and adds nothing to the log.
func (m model) unmovedBy(c command) bool {
	switch c.Verb {
	case putOnHold:
		return m.heldByStaff
	case release:
		return m.Holds == ""
	case transfer:
		return m.transferCounts
	case void:
		return !m.transferCounts
	case payByCard:
		return m.cardPaid
	case approveRefund:
		return m.waitingRefund(c) < 0
	case erase:
		return m.Erased
	case startDelivery, failDelivery, deliver:
		return len(m.shipments) > 0 && slices.Index(shipmentProgress, c.Verb) <= slices.Index(shipmentProgress, m.shipments[0].status)
	case approveReturn, refuseReturn, withdrawReturn:
		return m.request(c).status == requestStatusAfter[c.Verb]
	}
	return c.Verb == read || c.Verb == m.dispute
}

// refusal returns the code of the first rule that a command breaks.
func (m model) refusal(c command) string {
	disputes, answers := c.is(openDispute, winDispute, loseDispute), c.is(approveReturn, refuseReturn, withdrawReturn)
	takesMugs, takesDownload := c.is(cancelUnits, ship, swap), c.is(cancelDownload, shipDownload)
	request := m.request(c)
	switch {
	case c.Verb == place && m.placed:
		return "order_exists"
	case c.Verb != place && !m.placed, answers && request.status == "",
		c.is(reopen, track, startDelivery, failDelivery, deliver) && len(m.shipments) == 0:
		return "not_found"
	case (disputes || c.Verb == void) && !m.transferred, c.Verb == receiveReturn && !request.open(),
		c.Verb == creditLine && c.Size > m.mugsLeft(), c.Verb == creditPostage && c.Size > m.postageLeft(),
		c.Verb == giveBackWithPostage && returnedPostagePence > m.postageLeft():
		return "invalid_request"
	case (takesMugs || takesDownload || c.is(readdress, cancelAll, shipAll)) && m.canceled():
		return "already_canceled"
	case c.Verb == cancelAll && m.hasShipped(), c.Verb == readdress && m.hasParcel() && m.reopened == 0, c.Verb == shipAll && m.open() == 0:
		return "already_shipped"
	case m.Erased && c.is(readdress, rename, track, note, reinstate, swap, exchange):
		return "invalid_transition"
	case takesMugs && c.Size > m.openMugs(), takesDownload && m.OpenDownloads == 0,
		c.Verb == reinstate && c.Size > m.Canceled, c.Verb == reopen && c.Size > m.shipments[0].mugs,
		c.is(giveBack, giveBackForFee, giveBackWithPostage, exchange, reopen, requestReturn) && c.Size > m.returnable():
		return "quantity_unavailable"
	case c.Verb == giveBackForFee && feePence > m.valueOfNext(c.Size):
		return "invalid_request"
	case c.is(credit, creditLine, creditPostage) && c.Size > m.held():
		return "refund_exceeds_paid"
	case m.unmovedBy(c):
		return ""
	case c.Verb == writeOff && c.Size > m.Balance, disputes && m.dispute == "" && !m.transferCounts,
		c.Verb == erase && m.open() > 0, c.Verb == withdrawCredit && m.waitingRefund(c) < 0,
		answers && !request.open(), c.Verb == refuseReturn && request.status == "approved":
		return "invalid_transition"
	}
	return ""
}
