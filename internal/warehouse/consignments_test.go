package warehouse

import (
	"fmt"
	"testing"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

var (
	threeMugs = order.Place{Currency: "GBP", Lines: []order.NewLine{{SKU: "MUG", Quantity: 3, UnitPrice: "10"}}, Shipping: new(to("A"))}
	anonymous = order.Place{Currency: "GBP", Lines: threeMugs.Lines}
	payInFull = order.RecordPayment{Reference: "p", Amount: "30"}
	cancelOne = order.Cancel{Lines: []order.Units{{LineID: "1", Quantity: 1}}}
	teapot    = []order.NewLine{{SKU: "POT", Quantity: 1, UnitPrice: "10"}}
	download  = []order.NewLine{{SKU: "PDF", Quantity: 1, UnitPrice: "10", Digital: true}}
	lineTwo   = []order.Units{{LineID: "2", Quantity: 1}}
)

func TestWhatAWarehouseSeesOfAnOrder(t *testing.T) {
	type steps = []order.Command
	// The carrier stands for who ships.
	label, byStaff := order.Ship{Carrier: "warehouse"}, order.Ship{}
	labelOne, oneByStaff := order.Ship{Carrier: "warehouse", Lines: cancelOne.Lines}, order.Ship{Lines: cancelOne.Lines}
	payLater, onlyDownload := threeMugs, threeMugs
	payLater.PayLater, onlyDownload.Lines = true, download
	dispute := order.RecordDispute{Reference: "d", PaymentReference: "p", Amount: "30", Status: order.DisputeOpen}
	reopen := func(cause order.ReopenCause, units ...order.Units) order.Command {
		return order.Reopen{ShipmentID: "1", Cause: cause, Lines: units}
	}
	for name, c := range map[string]struct {
		steps    steps
		imported int
		want     string
	}{
		"placed":                {steps{threeMugs}, 0, "[unpaid [{1 3}]]"},
		"paid":                  {steps{threeMugs, payInFull}, 0, "[paid [{1 3}]]"},
		"to be paid later":      {steps{payLater}, 0, "[paid [{1 3}]]"},
		"held":                  {steps{payLater, order.PlaceHold{}}, 0, "[on_hold [{1 3}]]"},
		"released":              {steps{payLater, order.PlaceHold{}, order.ReleaseHolds{}}, 0, "[paid [{1 3}]]"},
		"disputed":              {steps{threeMugs, payInFull, dispute}, 0, "[on_hold [{1 3}]]"},
		"partly cancelled":      {steps{payLater, cancelOne}, 0, "[paid [{1 2}]]"},
		"cancelled":             {steps{payLater, order.Cancel{}}, 0, "[cancelled [{1 3}]]"},
		"reinstated":            {steps{payLater, order.Cancel{}, order.Reinstate{}}, 0, "[cancelled [{1 3}] paid [{1 3}]]"},
		"added to, and owing":   {steps{threeMugs, payInFull, order.Edit{Add: teapot}}, 0, "[unpaid [{1 3} {2 1}]]"},
		"its only line swapped": {steps{payLater, order.Edit{Add: teapot, Remove: []order.Units{{LineID: "1", Quantity: 3}}}}, 0, "[paid [{2 1}]]"},

		"shipped there":            {steps{payLater, label}, 0, "[shipped [{1 3}]]"},
		"partly shipped there":     {steps{payLater, labelOne}, 0, "[paid [{1 3}]]"},
		"and the rest cancelled":   {steps{payLater, labelOne, order.Cancel{Lines: []order.Units{{LineID: "1", Quantity: 2}}}}, 0, "[shipped [{1 1}]]"},
		"and that parcel lost":     {steps{payLater, labelOne, reopen(order.ReopenLost)}, 0, "[shipped [{1 1}] paid [{1 3}]]"},
		"and the rest swapped":     {steps{payLater, labelOne, order.Edit{Add: teapot, Remove: []order.Units{{LineID: "1", Quantity: 2}}}}, 0, "[shipped [{1 1}] paid [{2 1}]]"},
		"shipped by staff":         {steps{payLater, byStaff}, 0, "[shipped [{1 3}]]"},
		"partly shipped by staff":  {steps{payLater, oneByStaff}, 0, "[paid [{1 2}]]"},
		"by mistake":               {steps{payLater, oneByStaff, reopen(order.ReopenMistake)}, 0, "[paid [{1 3}]]"},
		"one damaged":              {steps{payLater, label, reopen(order.ReopenDamaged, cancelOne.Lines...)}, 0, "[shipped [{1 3}] paid [{1 1}]]"},
		"and sent again":           {steps{payLater, label, reopen(order.ReopenDamaged, cancelOne.Lines...), label}, 0, "[shipped [{1 3}] shipped [{1 1}]]"},
		"or cancelled":             {steps{payLater, label, reopen(order.ReopenDamaged, cancelOne.Lines...), cancelOne}, 0, "[shipped [{1 3}] cancelled [{1 1}]]"},
		"exchanged":                {steps{threeMugs, payInFull, label, order.Return{Lines: cancelOne.Lines, Add: teapot}}, 0, "[shipped [{1 3}] paid [{2 1}]]"},
		"with a download":          {steps{payLater, order.Edit{Add: download}, label}, 0, "[shipped [{1 3}]]"},
		"only the download handed": {steps{payLater, order.Edit{Add: download}, order.Ship{Lines: lineTwo}, order.Cancel{Lines: []order.Units{{LineID: "1", Quantity: 3}}}}, 0, "[cancelled [{1 3}]]"},

		"only a download":        {steps{onlyDownload}, 0, "[]"},
		"no address":             {steps{anonymous}, 0, "[]"},
		"an address later":       {steps{anonymous, order.ChangeShipping(to("B"))}, 0, "[unpaid [{1 3}]]"},
		"erased":                 {steps{payLater, order.Cancel{}, order.Erase{}}, 0, "[]"},
		"imported":               {steps{threeMugs, payInFull}, 2, "[]"},
		"imported, with a note":  {steps{threeMugs, payInFull, order.AddNote{Text: "Rang"}}, 2, "[]"},
		"imported, and paid now": {steps{threeMugs, payInFull}, 1, "[paid [{1 3}]]"},
	} {
		t.Run(name, func(t *testing.T) {
			s := sale{T: t, Recorder: Recorder{Orders: command.NewOrders(new(memstore.Store), command.Defaults{})}}
			for _, step := range c.steps {
				s.play(step)
			}
			history := s.history()
			for i, record := range history {
				if shipped, ok := record.Event.(order.ShippingStarted); ok {
					history[i].Metadata.Actor = order.Actor(shipped.Carrier)
				}
				if i < c.imported {
					history[i].Metadata.Origin = eventlog.OriginImport
				}
			}
			all, err := Consignments(history, "warehouse")
			s.check(err)
			var got []any
			for i, consignment := range all {
				if consignment.Number != i+1 {
					t.Errorf("consignment %d has the number %d", i+1, consignment.Number)
				}
				got = append(got, consignment.Status, consignment.Units)
			}
			if fmt.Sprint(got) != c.want {
				t.Errorf("got %v, want %s", got, c.want)
			}
		})
	}
}
