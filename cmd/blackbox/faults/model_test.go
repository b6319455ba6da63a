package faults_test

// The model restates the API's rules in pence for one shape of order. It shares
// no code with the domain, so that one mistake cannot be on both sides of a check.

// Every order is five units at 10.00, less 1.01, with 4.00 for shipping.
const (
	units         = 5
	linePence     = 4899
	shippingPence = 400
)

type verb string

const (
	place       verb = "place"
	pay         verb = "pay"
	readdress   verb = "readdress"
	cancelAll   verb = "cancel"
	cancelUnits verb = "cancel units"
	ship        verb = "ship"
	giveBack    verb = "return"
	credit      verb = "credit"
	read        verb = "read"
)

// A command is one thing that a client asks, however often it has to send it.
type command struct {
	// Number is unique in a run. It gives the key, the address and the payment's reference.
	Number  int
	OrderID string
	Verb    verb
	// Size is units or pence.
	Size int
}

// A picture is what an answer shows of an order. Refunds are sent in the
// background, so it does not tell those that are owed from those that are made.
type picture struct {
	Status, Address             string
	Canceled, Shipped, Returned int
	Paid, Due, Refunds          int
}

// An outcome is the order after a command, or the code of its refusal.
type outcome struct {
	Refusal string
	Order   picture
}

type model struct {
	picture
	placed  bool
	credits int
}

func (m model) open() int { return units - m.Canceled - m.Shipped }

func (m model) held() int { return m.Paid - m.Refunds }

// run returns the order after a command, and what the client is to be told.
func (m model) run(c command) (model, outcome) {
	if refusal := m.refusal(c); refusal != "" {
		return m, outcome{Refusal: refusal}
	}
	switch c.Verb {
	case place, readdress:
		m.placed, m.Address = true, c.address()
	case pay:
		m.Paid += c.Size
	case cancelAll:
		m.Canceled = units
	case cancelUnits:
		m.Canceled += c.Size
	case ship:
		m.Shipped += c.Size
	case giveBack:
		m.Returned += c.Size
	case credit:
		m.credits, m.Refunds = m.credits+c.Size, m.Refunds+c.Size
	}
	m.Due = m.due()
	m.Refunds += max(0, m.held()-m.Due)
	m.Status = m.status()
	return m, outcome{Order: m.picture}
}

func (m model) refusal(c command) string {
	needsUnshipped := c.Verb == readdress || c.Verb == cancelAll
	takesOpenUnits := c.Verb == cancelUnits || c.Verb == ship
	switch {
	case c.Verb == place && m.placed:
		return "order_exists"
	case c.Verb != place && !m.placed:
		return "not_found"
	case (needsUnshipped || takesOpenUnits) && m.Canceled == units:
		return "already_canceled"
	case needsUnshipped && m.Shipped > 0:
		return "already_shipped"
	case takesOpenUnits && c.Size > m.open(), c.Verb == giveBack && c.Size > m.Shipped-m.Returned:
		return "quantity_unavailable"
	case c.Verb == credit && c.Size > m.held():
		return "refund_exceeds_paid"
	}
	return ""
}

func (m model) due() int {
	if m.Canceled == units {
		return 0
	}
	released := linePence * (m.Canceled + m.Returned) / units
	return max(0, linePence+shippingPence-released-m.credits)
}

func (m model) status() string {
	switch {
	case m.Canceled == units:
		return "canceled"
	case m.Shipped > 0 && m.open() > 0:
		return "partially_shipped"
	case m.Shipped > 0:
		return "shipped"
	case m.held() < m.Due:
		return "payment_waiting"
	}
	return "preparing"
}
