package shipstation

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/warehouse"
)

// maxPages is the most that the schema's attribute holds.
const maxPages = math.MaxInt16

func (s *Store) export(w http.ResponseWriter, r *http.Request) error {
	span, number, err := readPoll(r.URL.Query())
	if err != nil {
		return err
	}
	var page exportPage
	page.Pages, err = s.Export.Page(r.Context(), span, number, func(first eventlog.Record, c warehouse.Consignment) {
		exported := exportedOrderOf(referenceOf(first, c.Number), c)
		if s.CurrencyCode {
			exported.CurrencyCode = c.Order.Currency
		}
		page.Orders = append(page.Orders, exported)
	})
	if err != nil {
		return err
	}
	if page.Pages > maxPages {
		return problem.Refuse(problem.MalformedRequest, "more orders changed between start_date and end_date than fit on %d pages", maxPages)
	}
	body, err := page.encode()
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/xml; charset=utf-8")
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	_, _ = w.Write(body) // ShipStation has gone, and will ask again.
	return nil
}

func (p exportPage) encode() ([]byte, error) {
	body, err := xml.Marshal(p)
	if err != nil {
		return nil, fmt.Errorf("encode the export: %w", err)
	}
	return append([]byte(xml.Header), body...), nil
}

// readPoll returns the span that is asked for, with the whole of its last minute, and the page.
func readPoll(query url.Values) (span warehouse.Span, page int, err error) {
	if span.From, err = readPollDate(query, "start_date"); err != nil {
		return span, 0, err
	}
	if span.To, err = readPollDate(query, "end_date"); err != nil {
		return span, 0, err
	}
	if span.To.Before(span.From) {
		return span, 0, problem.Refuse(problem.MalformedRequest, "end_date must not be before start_date")
	}
	span.To = span.To.Truncate(time.Minute).Add(time.Minute)
	if page, err = strconv.Atoi(cmp.Or(query.Get("page"), "1")); err != nil || page < 1 || page > maxPages {
		return span, 0, problem.Refuse(problem.MalformedRequest, "page must be a number from 1 to %d", maxPages)
	}
	return span, page, nil
}

func readPollDate(query url.Values, name string) (time.Time, error) {
	if date, ok := readDate(query.Get(name)); ok {
		return date, nil
	}
	return time.Time{}, problem.Refuse(problem.MalformedRequest, "%s must be a time in UTC as MM/dd/yyyy HH:mm, such as 03/31/2026 14:05", name)
}
