package faults_test

import (
	"slices"
	"strings"
)

type verb string

const (
	place               verb = "place"
	pay                 verb = "pay"
	payByCard           verb = "pay by card"
	readdress           verb = "readdress"
	rename              verb = "rename"
	cancelAll           verb = "cancel"
	cancelUnits         verb = "cancel units"
	cancelDownload      verb = "cancel the download"
	reinstate           verb = "reinstate"
	swap                verb = "edit"
	ship                verb = "ship"
	shipAll             verb = "ship all"
	shipDownload        verb = "ship the download"
	track               verb = "track"
	startDelivery       verb = "delivering"
	failDelivery        verb = "failed"
	deliver             verb = "delivered"
	reopen              verb = "reopen"
	giveBack            verb = "return"
	giveBackForFee      verb = "return for a fee"
	giveBackWithPostage verb = "return with postage"
	exchange            verb = "exchange"
	requestReturn       verb = "request a return"
	approveReturn       verb = "approve"
	refuseReturn        verb = "refuse"
	withdrawReturn      verb = "withdraw"
	receiveReturn       verb = "receive"
	credit              verb = "credit"
	creditLine          verb = "credit a line"
	creditPostage       verb = "credit postage"
	withdrawCredit      verb = "withdraw a credit"
	approveRefund       verb = "approve a refund"
	writeOff            verb = "write off"
	transfer            verb = "transfer"
	void                verb = "void"
	openDispute         verb = "open"
	winDispute          verb = "won"
	loseDispute         verb = "lost"
	putOnHold           verb = "hold"
	release             verb = "release"
	note                verb = "note"
	erase               verb = "erase"
	read                verb = "read"
)

// The last digit of an order's id says what kind it is.
func endsIn(orderID, digits string) bool {
	return strings.ContainsAny(orderID[len(orderID)-1:], digits)
}

// paidByHand picks the orders whose payments are manual, so that their refunds stay owed. Only
// those get voids, disputes and withdrawn credits. On the others the result would depend on how
// far a worker had come with each refund, which no client can know.
func paidByHand(orderID string) bool { return endsIn(orderID, "258") }

// paidByCard picks the orders whose first payment is a gateway's, so that the refund of an
// overpayment waits for approval. They get no other refund, since no gateway is there to make it.
func paidByCard(orderID string) bool { return endsIn(orderID, "7") }

func hasDownload(orderID string) bool { return endsIn(orderID, "0369") }

func paidLater(orderID string) bool { return endsIn(orderID, "489") }

// A command is one thing that a client asks, however often it has to send it.
type command struct {
	// Number is unique in a run. It gives the key, the personal data and the payment's reference.
	Number  int
	OrderID string
	Verb    verb
	// Size is units, pence, or the number of a return request.
	Size int
	// Refund is the one to withdraw or approve.
	Refund refundName
}

// A refundName has the id that the service knows a refund by, and for the model
// the number of the command that requested it.
type refundName struct {
	ID      string
	Command int
}

func (c command) is(verbs ...verb) bool { return slices.Contains(verbs, c.Verb) }
