package warehouse

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

// board keeps notices as [payment.Notices] describes, and can act just before it does.
type board struct {
	payment.Notices
	raised    []payment.Notice
	meanwhile func() error
}

func (b *board) Raise(_ context.Context, n payment.Notice) error {
	if act := b.meanwhile; act != nil {
		b.meanwhile = nil
		if err := act(); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(b.raised, func(m payment.Notice) bool {
		return m.Kind == n.Kind && m.Reference == n.Reference && m.Topic == n.Topic
	}) {
		b.raised = append(b.raised, n)
	}
	return nil
}

type sale struct {
	*testing.T
	Recorder
	board *board
}

var placedAt = time.Now().UTC().Add(-24 * time.Hour).Truncate(time.Minute)

func to(street string) order.Shipping {
	line1, line2, _ := strings.Cut(street, "\n")
	return order.Shipping{Receiver: order.Receiver{Name: "Ann Lee"}, Address: order.Address{Line1: line1, Line2: line2, City: "Leeds", Country: "GB"}}
}

// newSale has 3 mugs on line 1, a mug on line 2, a pot on line 3 and a download on line 4.
func newSale(t *testing.T) sale {
	b := &board{}
	s := sale{t, Recorder{Orders: command.NewOrders(&memstore.Store{}, command.Defaults{}), Notices: b, Actor: "system:tool", Tool: "Tool"}, b}
	_, err := s.Orders.Execute(t.Context(), command.Request{OccurredAt: placedAt, Command: order.Place{
		ID: "1", Currency: "GBP", Shipping: new(to("Flat 1, 2 High Street")), Lines: []order.NewLine{
			{SKU: "MUG", Quantity: 3, UnitPrice: "10"}, {SKU: "MUG", Quantity: 1, UnitPrice: "5"},
			{SKU: "POT", Quantity: 1, UnitPrice: "20"}, {SKU: "BOOK", Quantity: 1, UnitPrice: "2", Digital: true},
		},
	}})
	s.check(err)
	return s
}

func (s sale) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// play takes reports and commands.
func (s sale) play(steps ...any) {
	s.Helper()
	for _, step := range steps {
		if c, ok := step.(order.Command); ok {
			_, err := s.Orders.Execute(s.Context(), command.Request{OrderID: "1", Command: c, Metadata: eventlog.Metadata{Actor: "key:shop"}})
			s.check(err)
		} else {
			s.check(s.Record(s.Context(), step.(Report)))
		}
	}
}

func (s sale) history() eventlog.History {
	_, history, err := s.Orders.Get(s.Context(), "key:shop", "1")
	s.check(err)
	return history
}

// expect is given the units of each shipment as it was recorded, and the kinds of notice.
func (s sale) expect(want string) {
	s.Helper()
	var got []string
	for _, record := range s.history() {
		if e, ok := record.Event.(order.ShippingStarted); ok {
			got = append(got, fmt.Sprint(e.Lines))
		}
	}
	for _, n := range s.board.raised {
		got = append(got, string(n.Kind))
		if text := fmt.Sprintf("%+v", n); strings.Contains(text, "1Z") || strings.Contains(text, "Ann") || strings.Contains(text, "High") {
			s.Errorf("a notice holds personal data: %s", text)
		}
	}
	if got := strings.Join(got, " "); got != want {
		s.Errorf("got  %s\nwant %s", got, want)
	}
}

func parcel(number string, items ...Item) Report {
	return Report{OrderID: "1", Carrier: "UPS", TrackingNumber: number, Items: items, Everything: items == nil, To: to("Flat 1, 2 High Street")}
}

// part is a parcel of one of the order's consignments.
func part(consignment int, number string, items ...Item) Report {
	report := parcel(number, items...)
	report.Consignment = consignment
	return report
}

func TestALateLabelsUnitsLeaveTheFurtherConsignment(t *testing.T) {
	s, jug := newSale(t), order.Edit{Add: []order.NewLine{{SKU: "JUG", Quantity: 1, UnitPrice: "20"}}}
	s.play(part(1, "1ZA", Item{LineID: "3", Quantity: 1}), jug, part(1, "1ZB", Item{LineID: "1", Quantity: 3}), part(2, "1ZC", Item{LineID: "2", Quantity: 1}))
	all, err := Consignments(s.history(), s.Actor)
	s.check(err)
	if got, want := fmt.Sprint(len(all), all[len(all)-1].Units), "2 [{2 1} {5 1}]"; got != want {
		t.Errorf("the consignments and the last one's units are %s, want %s", got, want)
	}
}

func TestWhatFitsIsRecordedOnceAndTheRestIsNoticed(t *testing.T) {
	const all = "[{1 3} {2 1} {3 1}]"
	mug, pot := Item{LineID: "1", Quantity: 1}, Item{LineID: "3", Quantity: 1}
	mugs := func(n int64) Item { return Item{SKU: " mug", Quantity: n} }
	later := parcel("", mug)
	later.LabeledAt = placedAt.Add(time.Hour)
	correct := order.CorrectTracking{ShipmentID: "1", TrackingNumber: new("1ZB")}
	reopen := order.Reopen{ShipmentID: "1", Cause: order.ReopenLost}
	cancelMugs := order.Cancel{Lines: []order.Units{{LineID: "1", Quantity: 2}}}
	exchange := order.Return{Lines: []order.Units{{LineID: "3", Quantity: 1}}, Add: []order.NewLine{{SKU: "JUG", Quantity: 1, UnitPrice: "20"}}}
	addJug := order.Edit{Add: exchange.Add}
	for name, c := range map[string]struct {
		steps []any
		want  string
	}{
		"no items are all goods, and no download": {[]any{parcel("1ZA")}, all},
		"no items are what is left":               {[]any{parcel("1ZA", mug), parcel("1ZB")}, "[{1 1}] [{1 2} {2 1} {3 1}]"},
		"twice":                                   {[]any{parcel("1ZA", mug), parcel("1za", mug)}, "[{1 1}]"},
		"twice with no number":                    {[]any{parcel("", mug, pot), parcel("", pot, mug)}, "[{1 1} {3 1}]"},
		"again with no items":                     {[]any{parcel("1ZA", mug), parcel("1ZA")}, "[{1 1}]"},
		"again after a correction":                {[]any{parcel("1ZA", mug), correct, parcel("1ZA", mug)}, "[{1 1}]"},
		"again after a number was added":          {[]any{parcel("", mug), correct, parcel("", mug)}, "[{1 1}]"},
		"again after reopening":                   {[]any{parcel("1ZA"), reopen, parcel("1ZA")}, all},
		"again after erasure":                     {[]any{parcel("1ZA"), order.Ship{}, order.Erase{}, parcel("1ZA")}, all + " [{4 1}]"},
		"a replacement":                           {[]any{parcel("1ZA"), reopen, parcel("1ZB")}, all + " " + all},
		"a replacement with no number":            {[]any{Report{OrderID: "1", Everything: true}, reopen, Report{OrderID: "1", Everything: true, Consignment: 2}}, all + " " + all},
		"a label that staff entered":              {[]any{order.Ship{TrackingNumber: "1ZA", Lines: []order.Units{{LineID: "2", Quantity: 1}}}, parcel("1ZA", mugs(1))}, "[{2 1}]"},
		"a label that staff corrected to":         {[]any{parcel("1ZA", mug), correct, parcel("1ZB", mug)}, "[{1 1}]"},
		"a split":                                 {[]any{parcel("1ZA", mug), parcel("1ZB", mug)}, "[{1 1}] [{1 1}]"},
		"a split in one box":                      {[]any{parcel("1ZA", mug), parcel("1ZA", pot)}, "[{1 1}] [{3 1}]"},
		"a split with no numbers":                 {[]any{parcel("", mug), later}, "[{1 1}] [{1 1}]"},
		"the line's id before its SKU":            {[]any{parcel("1ZA", Item{LineID: "2", SKU: "POT", Quantity: 1})}, "[{2 1}]"},
		"a SKU on two lines":                      {[]any{parcel("1ZA", mugs(2), mug, mug)}, "[{1 3} {2 1}]"},
		"an unknown id with a known SKU":          {[]any{parcel("1ZA", Item{LineID: "77", SKU: "POT", Quantity: 1})}, "[{3 1}]"},
		"an unknown item":                         {[]any{parcel("1ZA", mug, Item{SKU: "Ann's", Quantity: 1})}, "[{1 1}] parcel_does_not_fit"},
		"a download":                              {[]any{parcel("1ZA", Item{LineID: "4", SKU: "BOOK", Quantity: 1})}, "parcel_does_not_fit"},
		"no goods":                                {[]any{Report{OrderID: "1"}}, "parcel_does_not_fit"},
		"too many, twice":                         {[]any{parcel("1ZA", mugs(5)), parcel("1ZA", mugs(5))}, "[{1 3} {2 1}] parcel_does_not_fit"},
		"each label after the last":               {[]any{parcel("1ZA"), parcel("1ZB"), parcel("1ZB"), parcel("1ZC")}, all + " parcel_does_not_fit parcel_does_not_fit"},
		"a cancelled order":                       {[]any{order.Cancel{}, parcel("1ZA"), parcel("1ZA")}, "canceled_units_shipped"},
		"again once it is reinstated":             {[]any{order.Cancel{}, parcel("1ZA"), order.Reinstate{}, parcel("1ZA")}, all + " canceled_units_shipped"},
		"some cancelled units":                    {[]any{cancelMugs, parcel("1ZA", mugs(4))}, "[{1 1} {2 1}] canceled_units_shipped"},
		"a number that the order refuses":         {[]any{parcel(strings.Repeat("1Z", 501))}, "parcel_does_not_fit"},
		"an order on hold":                        {[]any{order.PlaceHold{}, parcel("1ZA"), parcel("1ZA")}, all + " parcel_does_not_fit"},
		"a late label, and an exchange":           {[]any{part(1, "1ZA"), exchange, part(1, "1ZB")}, all + " parcel_does_not_fit"},
		"a late label, once reinstated":           {[]any{order.Cancel{}, order.Reinstate{}, part(1, "1ZA")}, all},
		"a further part, same number":             {[]any{part(1, "1ZA"), exchange, part(2, "1ZA"), part(2, "1ZA"), part(1, "1ZA")}, all + " [{5 1}]"},
		"and the same units":                      {[]any{part(1, "1ZA", mug), addJug, part(2, "1ZA", mug)}, "[{1 1}] parcel_does_not_fit"},
		"an unknown order":                        {[]any{Report{OrderID: "2"}, Report{OrderID: "2"}, Report{OrderID: "Ann Lee"}}, "parcel_unknown_order parcel_unknown_order"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSale(t)
			s.play(c.steps...)
			s.expect(c.want)
		})
	}
}

func TestALabelThatMissesAChangeOfAddressIsRecordedAndNoticed(t *testing.T) {
	const first = "Flat 1, 2 High Street"
	for _, c := range []struct {
		moves []string
		label order.Shipping
		old   bool
	}{
		{nil, to("2 HIGH ST APT 1"), false},
		{nil, order.Shipping{}, false},
		{[]string{"9 Mill Road"}, to(first), true},
		{[]string{"9 Mill Road"}, to("2 HIGH ST APT 1"), true},
		{[]string{"9 Mill Road"}, to("9 MILL RD"), false},
		{[]string{"9 Mill Road"}, order.Shipping{}, true},
		{[]string{"Flat 2, 1 High Street"}, to(first), true},
		{[]string{"Flat 2, 1 High Street"}, to("FLAT 2\n1 HIGH ST"), false},
		{[]string{first + "\nBack door"}, to(first), true},
		{[]string{"2 High Street"}, to(first), true},
		{[]string{"9 Mill Road", first}, to(first), false},
		{[]string{"9 Mill Road", first}, to("9 Mill Road"), true},
	} {
		t.Run(fmt.Sprint(c.moves, c.label.Address.Line1), func(t *testing.T) {
			s, report, want := newSale(t), parcel("1ZA", Item{LineID: "3", Quantity: 1}), "[{3 1}]"
			for _, street := range c.moves {
				s.play(order.ChangeShipping(to(street)))
			}
			if report.To = c.label; c.old {
				want += " parcel_old_address"
			}
			s.play(report)
			s.expect(want)
		})
	}
}

func TestACopyThatOvertakesAReportLeavesOneShipment(t *testing.T) {
	s, report := newSale(t), parcel("", Item{LineID: "1", Quantity: 1}, Item{SKU: "PEN", Quantity: 1})
	s.board.meanwhile = func() error { return s.Record(t.Context(), report) }
	s.play(report)
	s.expect("[{1 1}] parcel_does_not_fit")
}

func TestANoticeThatCouldNotBeStoredComesWithTheResend(t *testing.T) {
	s, report := newSale(t), parcel("1ZA", Item{LineID: "3", Quantity: 2})
	s.board.meanwhile = func() error { return eventlog.ErrUnavailable }
	if err := s.Record(t.Context(), report); !errors.Is(err, eventlog.ErrUnavailable) {
		t.Fatalf("got %v", err)
	}
	s.play(report)
	s.expect("[{3 1}] parcel_does_not_fit")
}

func TestAParcelLeavesAtItsLabelsTimeWithinReason(t *testing.T) {
	now, history := placedAt.Add(2*time.Hour), eventlog.History{{OccurredAt: placedAt}}
	for labeled, want := range map[time.Time]time.Time{
		{}: now, placedAt.Add(time.Hour): placedAt.Add(time.Hour), placedAt.Add(-time.Hour): placedAt, now.Add(time.Minute): now,
	} {
		if got := (Report{LabeledAt: labeled}).leftAt(history, now); !got.Equal(want) {
			t.Errorf("a label of %v left at %v, want %v", labeled, got, want)
		}
	}
}
