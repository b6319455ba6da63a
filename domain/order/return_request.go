package order

import (
	"slices"
	"strconv"
)

// RequestStatus says where a return request stands.
type RequestStatus string

// The statuses of a return request. The first two are open.
const (
	RequestRequested RequestStatus = "requested"
	RequestApproved  RequestStatus = "approved"
	RequestRefused   RequestStatus = "refused"
	RequestWithdrawn RequestStatus = "withdrawn"
	RequestReceived  RequestStatus = "received"
)

// A ReturnRequest is a wish to send units back. While it is open they are reserved for it.
type ReturnRequest struct {
	// ID is the request's number in the order, from "1".
	ID     string        `json:"id"`
	Status RequestStatus `json:"status"`
	Lines  []Units       `json:"lines"`
	Reason string        `json:"reason"`
}

// Open reports whether the request waits for an answer, or for its goods.
func (r ReturnRequest) Open() bool {
	return r.Status == RequestRequested || r.Status == RequestApproved
}

// RequestReturn reserves shipped units, and moves no money. The orderer may give
// it for the shipments that are within the shop's return period.
type RequestReturn struct {
	Lines  []Units `json:"lines"`
	Reason string  `json:"reason"`
}

// ReturnRequested says that the customer wants to send units back.
type ReturnRequested struct {
	RequestID string  `json:"request_id"`
	Lines     []Units `json:"lines"`
	Reason    string  `json:"reason,omitempty"`
}

// Type implements [Event].
func (ReturnRequested) Type() string { return "ReturnRequested" }

func (e ReturnRequested) split() (_ Event, p Personal) {
	p.Reason, e.Reason = e.Reason, ""
	return e, p
}

func (r RequestReturn) decide(o Order, occasion Occasion) ([]Event, error) {
	var c checker
	c.text("/reason", r.Reason)
	if c.units(o, "/lines", r.Lines); c.err() != nil {
		return nil, c.err()
	}
	if err := o.requireReturnable(r.Lines, "", "return"); err != nil {
		return nil, err
	}
	if _, isCustomer := occasion.Actor.CustomerID(); isCustomer {
		var recent []Units
		for _, shipment := range o.Shipments {
			if occasion.InReturnPeriod(shipment.ID) {
				recent = append(recent, shipment.Lines...)
			}
		}
		var asked []Units // Otherwise one recent unit would serve for all the old ones, in turn.
		for _, request := range o.ReturnRequests {
			if request.Open() || request.Status == RequestReceived {
				asked = append(asked, request.Lines...)
			}
		}
		inTime, used := byLine(recent), byLine(asked)
		available := func(line Line) int64 { return max(inTime[line.ID]-used[line.ID], 0) }
		if err := o.requireUnits(r.Lines, available, "return within the return period"); err != nil {
			return nil, err
		}
	}
	return []Event{ReturnRequested{RequestID: strconv.Itoa(len(o.ReturnRequests) + 1), Lines: slices.Clone(r.Lines), Reason: r.Reason}}, nil
}

func (e ReturnRequested) apply(o *Order) error {
	o.ReturnRequests = append(o.ReturnRequests, ReturnRequest{ID: e.RequestID, Status: RequestRequested, Lines: slices.Clone(e.Lines), Reason: e.Reason})
	return nil
}

// returnRequest returns nil if the order has no such request.
func (o Order) returnRequest(id string) *ReturnRequest {
	if i, ok := indexOf(id, len(o.ReturnRequests)); ok {
		return &o.ReturnRequests[i]
	}
	return nil
}

// reserved returns the units of the open requests, but for one, by line.
func (o Order) reserved(exceptRequest string) map[string]int64 {
	var units []Units
	for _, request := range o.ReturnRequests {
		if request.Open() && request.ID != exceptRequest {
			units = append(units, request.Lines...)
		}
	}
	return byLine(units)
}

// requireReturnable refuses units that are not with the customer, or that another request has reserved.
func (o Order) requireReturnable(units []Units, requestID, action string) error {
	if err := o.requireUnits(units, Line.returnable, action); err != nil {
		return err
	}
	reserved := o.reserved(requestID)
	if i := slices.IndexFunc(units, func(u Units) bool { return u.Quantity > o.line(u.LineID).returnable()-reserved[u.LineID] }); i >= 0 {
		return refuse(CodeQuantityUnavailable, "an open return request has reserved %d of line %s; receive that request, or withdraw it",
			reserved[units[i].LineID], units[i].LineID)
	}
	return nil
}
