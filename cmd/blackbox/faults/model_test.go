package faults_test

import (
	"fmt"
	"slices"
	"strings"
)

// The model restates the API's rules in pence for a few shapes of order. It shares
// no code with the domain, so that one mistake cannot be on both sides of a check.

// Every order is five mugs with postage, and some have a download too. An edit or an
// exchange adds a jug. Reports, tracking and reopening are about the first shipment.
const units = 5

// A picture is what an answer shows of an order. Refunds are sent in the
// background, so it does not tell those that are owed from those that are made.
type picture struct {
	person
	Status, Holds               string
	Canceled, Shipped, Returned int
	OpenJugs, OpenDownloads     int
	Shipments, Requests         string
	ReturnStatus                string
	Notes                       int
	Total, Paid, Due, Refunds   int
	Fees, ChargedBack, Balance  int
	OffMugs, TaxBack, HeldBack  int
	Ready, Erased               bool
}

// A person is the part of a picture that erasure clears.
type person struct{ Address, Name, Tracking string }

// An outcome is the order after a command, or the code of its refusal.
type outcome struct {
	Refusal string
	Order   picture
}

type model struct {
	picture
	ledger
	placed    bool
	shipments []shipment
	requests  []returnRequest
	// reopened counts the open mugs that had shipped.
	reopened                      int
	shippedJugs, shippedDownloads int
	disputeReleased, heldByStaff  bool
}

// A shipment counts the units that it still has.
type shipment struct {
	mugs, jugs, downloads int
	status                verb
}

const shipped, reopened verb = "shipped", "reopened"

var shipmentProgress = []verb{shipped, startDelivery, failDelivery, deliver, reopened}

func (s shipment) isParcel() bool { return s.mugs+s.jugs > 0 }

type returnRequest struct {
	mugs   int
	status string
}

var requestStatusAfter = map[verb]string{
	approveReturn: "approved", refuseReturn: "refused", withdrawReturn: "withdrawn", receiveReturn: "received",
}

func (r returnRequest) open() bool { return r.status == "requested" || r.status == "approved" }

// request returns the zero value unless a command names a return request that exists.
func (m model) request(c command) returnRequest {
	if requestStatusAfter[c.Verb] == "" || c.Size > len(m.requests) {
		return returnRequest{}
	}
	return m.requests[c.Size-1]
}

// returnable counts the mugs that are with the customer, and that no request has reserved.
func (m model) returnable() int {
	mugs := m.Shipped - m.Returned
	for _, r := range m.requests {
		if r.open() {
			mugs -= r.mugs
		}
	}
	return mugs
}

func (m model) openMugs() int { return units - m.Canceled - m.Shipped }

func (m model) toSend() int { return m.openMugs() + m.OpenJugs }

func (m model) open() int { return m.toSend() + m.OpenDownloads }

func (m model) hasParcel() bool { return m.Shipped+m.shippedJugs > 0 }

func (m model) hasShipped() bool { return m.hasParcel() || m.shippedDownloads > 0 }

func (m model) canceled() bool { return !m.hasShipped() && m.open() == 0 }

// run returns the order after a command, and what the client is to be told.
func (m model) run(c command) (model, outcome) {
	if refusal := m.refusal(c); refusal != "" {
		return m, outcome{Refusal: refusal}
	}
	if m.unmovedBy(c) {
		return m, outcome{Order: m.picture}
	}
	m.shipments, m.requests, m.waiting = slices.Clone(m.shipments), slices.Clone(m.requests), slices.Clone(m.waiting)
	m.moveUnits(c)
	m.moveMoney(c)
	m.moveTheRest(c)
	m.settle(c)
	m.Status, m.Holds, m.ReturnStatus = m.status(), m.holds(), m.returnStatus()
	m.Ready = m.toSend() > 0 && !m.Erased && m.Holds == "" && (m.Balance == 0 || paidLater(c.OrderID))
	m.Shipments, m.Requests = "", ""
	for _, s := range m.shipments {
		m.Shipments += fmt.Sprint(s.status, " ")
	}
	for _, r := range m.requests {
		m.Requests += r.status + " "
	}
	return m, outcome{Order: m.picture}
}

func (m *model) moveUnits(c command) {
	switch c.Verb {
	case place:
		if hasDownload(c.OrderID) {
			m.OpenDownloads = 1
		}
	case cancelAll:
		m.Canceled, m.OpenJugs, m.OpenDownloads = units, 0, 0
	case cancelUnits, swap:
		m.Canceled += c.Size
	case cancelDownload:
		m.OpenDownloads = 0
	case reinstate:
		m.Canceled -= c.Size
	case ship:
		m.send(shipment{mugs: c.Size})
	case shipDownload:
		m.send(shipment{downloads: 1})
	case shipAll:
		m.send(shipment{mugs: m.openMugs(), jugs: m.OpenJugs, downloads: m.OpenDownloads})
	case startDelivery, failDelivery, deliver:
		m.shipments[0].status = c.Verb
	case reopen:
		first := &m.shipments[0]
		m.Shipped, first.mugs, m.reopened = m.Shipped-c.Size, first.mugs-c.Size, m.reopened+c.Size
		if !first.isParcel() && first.downloads == 0 {
			first.status = reopened
		}
	case giveBack, giveBackForFee, giveBackWithPostage, exchange:
		m.Returned += c.Size
	case requestReturn:
		m.requests = append(m.requests, returnRequest{mugs: c.Size, status: "requested"})
	case receiveReturn:
		m.Returned += m.request(c).mugs
	}
	if status := requestStatusAfter[c.Verb]; status != "" {
		m.requests[c.Size-1].status = status
	}
	if c.is(swap, exchange) {
		m.OpenJugs++
	}
	m.reopened = min(m.reopened, m.openMugs())
}

func (m *model) send(s shipment) {
	if s.status = shipped; !s.isParcel() {
		s.status = deliver
	}
	m.shipments, m.Shipped = append(m.shipments, s), m.Shipped+s.mugs
	m.OpenJugs, m.shippedJugs = m.OpenJugs-s.jugs, m.shippedJugs+s.jugs
	m.OpenDownloads, m.shippedDownloads = m.OpenDownloads-s.downloads, m.shippedDownloads+s.downloads
}

func (m *model) moveTheRest(c command) {
	switch c.Verb {
	case place:
		m.placed, m.Address, m.Name = true, c.address(), c.name()
	case readdress:
		m.Address = c.address()
	case rename:
		m.Name = c.name()
	case track:
		m.Tracking = c.trackingNumber()
	case erase:
		m.Erased, m.person = true, person{}
	case putOnHold:
		m.heldByStaff = true
	case release:
		m.heldByStaff, m.disputeReleased = false, true
	case openDispute, winDispute, loseDispute:
		m.disputeReleased = false
	case note:
		m.Notes++
	}
}

func (m model) holds() string {
	var holds []string
	if m.heldByStaff {
		holds = append(holds, "staff")
	}
	if m.dispute == openDispute && m.transferCounts && !m.disputeReleased {
		holds = append(holds, "dispute")
	}
	return strings.Join(holds, " ")
}

func (m model) status() string {
	anyParcel := func(statuses ...verb) bool {
		return slices.ContainsFunc(m.shipments, func(s shipment) bool { return s.isParcel() && slices.Contains(statuses, s.status) })
	}
	switch {
	case m.canceled():
		return "canceled"
	case !m.hasShipped() && m.held() < m.Due:
		return "payment_waiting"
	case !m.hasShipped():
		return "preparing"
	case m.open() > 0:
		return "partially_shipped"
	case !anyParcel(shipped, startDelivery, failDelivery):
		return "delivered"
	case anyParcel(startDelivery, deliver):
		return "delivering"
	}
	return "shipped"
}

func (m model) returnStatus() string {
	switch {
	case slices.ContainsFunc(m.requests, returnRequest.open):
		return "requested"
	case m.Returned == 0:
		return "none"
	case m.open()+m.shippedJugs+m.shippedDownloads > 0 || m.Returned < m.Shipped:
		return "partial"
	}
	return "full"
}
