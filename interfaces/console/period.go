package console

import (
	"cmp"
	"errors"
	"net/http"
	"time"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/internal/reports"
)

const (
	defaultDays = 30
	maxDays     = 3_660
	day         = 24 * time.Hour
)

// A period is what every report's page has: the form that picks its days, and its download.
type period struct {
	// From and To are the first and the last date, and are empty where the period is open.
	From, To, Zone string
	// Error says what is wrong with the form.
	Error string
	// Outdated is set while some figures wait for the rebuild that follows an upgrade.
	Outdated bool
	// Download is the address of the same figures as CSV.
	Download string
}

// period returns the form for a filter, or as it was typed if reading it found faults.
func (v *visit) period(args *params.Reader, filter query.SalesFilter, downloadPath string) period {
	typed := v.r.URL.Query()
	if err := args.Err(); err != nil {
		return v.typedPeriod(err)
	}
	p := period{Zone: filter.Zone.String()}
	first, last := datesOf(filter)
	if !filter.From.IsZero() {
		p.From = first.Format(time.DateOnly)
	}
	if !filter.To.IsZero() {
		p.To = last.Format(time.DateOnly)
	}
	// It names the period, so that it still equals the page after midnight or in another browser.
	p.Download = address(downloadPath, v.r.URL.Query(), "from", cmp.Or(typed.Get("from"), p.From), "to", cmp.Or(typed.Get("to"), p.To),
		"tz", p.Zone, "cursor", "", "days", "", "currency", "")
	return p
}

func (v *visit) typedPeriod(fault error) period {
	typed := v.r.URL.Query()
	return period{From: typed.Get("from"), To: typed.Get("to"), Zone: typed.Get("tz"), Error: fault.Error()}
}

func (p period) status() int {
	if p.Error != "" {
		return http.StatusUnprocessableEntity
	}
	return http.StatusOK
}

// noteOutdated returns any error but [reports.ErrOutdated], which the page explains.
func (p *period) noteOutdated(err error) error {
	if errors.Is(err, reports.ErrOutdated) {
		p.Outdated = true
		return nil
	}
	return err
}

// withLastMonth answers the form's "Last month" button with the address of those dates.
func withLastMonth(show handler) handler {
	return func(v *visit) error {
		args := v.query()
		zone := args.Zone()
		if args.Text("month") != "last" || args.Err() != nil {
			return show(v)
		}
		first, last := lastMonth(time.Now(), zone)
		return v.redirect(v.link("month", "", "from", first.Format(time.DateOnly), "to", last.Format(time.DateOnly)))
	}
}

func lastMonth(now time.Time, zone *time.Location) (first, last time.Time) {
	today := dateOf(now, zone)
	last = today.AddDate(0, 0, -today.Day())
	return last.AddDate(0, 0, 1-last.Day()), last
}

// openPeriodOf reads a period that may lack either end.
func openPeriodOf(args *params.Reader) (filter query.SalesFilter) {
	filter.From, filter.To, filter.Zone = args.ZonedPeriod()
	return filter
}

// periodOf reads a period of whole days, by default the last thirty.
func periodOf(args *params.Reader) query.SalesFilter {
	filter := query.SalesFilter{Zone: args.Zone()}
	filter.From, filter.To = args.Period(filter.Zone)
	if filter.To.IsZero() {
		filter.To = params.StartOfDay(dateOf(time.Now(), filter.Zone).Add(day), filter.Zone)
	}
	if filter.From.IsZero() {
		filter.From = params.StartOfDay(dateOf(filter.To, filter.Zone).Add(-defaultDays*day), filter.Zone)
	}
	if args.RequireOrder(filter.From, filter.To); filter.To.Sub(filter.From) > maxDays*day {
		args.Fault("from", "must be within ten years of the last day")
	}
	return filter
}

func datesOf(filter query.SalesFilter) (first, last time.Time) {
	return dateOf(filter.From, filter.Zone), dateOf(filter.To.Add(-time.Nanosecond), filter.Zone)
}

// dateOf returns a time's date in a zone, as midnight in UTC, where every day is as long.
func dateOf(t time.Time, zone *time.Location) time.Time {
	year, month, date := t.In(zone).Date()
	return time.Date(year, month, date, 0, 0, 0, 0, time.UTC)
}
