package console

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/wording"
)

// maxTold bounds the events that a review or a conflict spells out.
const maxTold = 10

var reviewPage = newPage[review]("order_review", "order_parts", "order_stories", "retype")

// A review shows what an action would do, and asks for its confirmation.
type review struct {
	actionOn
	stories
	// Typed carries the form on to the confirmation.
	Typed    url.Values
	Editable bool
	Changes  changes
	About    subject
	Money    moneyEffects
	Twin     *twin
	// GivenAway is the goods that a credit leaves to ship for nothing, and Instead the form that cancels them.
	GivenAway, Instead string
	Mail               mailEffects
	Silence            silence
	Retype             retype
}

// stories are a command's first events in words, and a count of the rest.
type stories struct {
	Entries []entry
	More    int
}

func storiesOf(before order.Order, events eventlog.History) (stories, error) {
	entries, err := entriesOf(before, events[:min(len(events), maxTold)])
	return stories{Entries: entries, More: len(events) - len(entries)}, err
}

func (c *console) review(v *visit, a actionOn, typed url.Values) error {
	request, err := a.request(v, typed)
	if err != nil {
		return err
	}
	events, err := c.Orders.Preview(v.ctx, request)
	if err != nil {
		return err
	}
	after, err := events.ReplayOnto(a.Order)
	if err != nil {
		return err
	}
	r := review{
		actionOn: a, Typed: url.Values{"once": {onceIn(typed)}}, Editable: a.fields != nil, Changes: compare(a.Order, after), About: a.subject(typed),
		Money: effectsOn(a.Order, after, c.manualProviders()), Twin: twinOf(after, a.history, events), Silence: silenceIn(typed),
	}
	if r.stories, err = storiesOf(a.Order, events); err != nil {
		return err
	}
	if r.Mail, err = c.mailFor(a.Order, after, a.history, events); err != nil {
		return err
	}
	if units := givenAway(after, request.Command); units != nil {
		r.GivenAway, r.Instead = wording.Goods(after, units), cancelForm(after, units, r.Typed.Get("once"))
	}
	for name := range typed {
		if !slices.Contains([]string{"csrf", "step", "once", "silent", "silent_refunds", retypeField}, name) {
			r.Typed.Set(name, typed.Get(name))
		}
	}
	if a.Erases() {
		if r.Retype = retypeIn(typed, "order's", a.Order.ID); typed.Get("step") == "confirm" {
			r.Retype.Wrong = true
			return reviewPage.renderAs(v, http.StatusUnprocessableEntity, r)
		}
	}
	return reviewPage.render(v, r)
}

// cancelForm is given all of the open units, or those of one line. It passes the token
// on, so that only one of the two actions can be confirmed.
func cancelForm(o order.Order, units []order.Units, once string) string {
	filled := []string{"once", once}
	if line, _ := lineOf(o, units[0].LineID); len(units) < len(o.UnitsOf(order.Line.Open)) {
		filled = append(filled, "scope", "some", unitsField(line), strconv.FormatInt(line.Open(), 10))
	}
	return address(orderPath(o.ID)+"/cancel", url.Values{}, filled...)
}
