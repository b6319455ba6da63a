package tracking

import (
	"context"
	"net/url"
	"strings"
	"time"
	"unicode"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
)

const (
	maxLinkLength = 2000
	// linkWait is how long after its event a mail waits for the parcel to be registered.
	linkWait = 15 * time.Second
)

// webLink returns a link if it is fit for a page and a mail, and else nothing.
func webLink(link string) string {
	parsed, err := url.Parse(link)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Host == "" || parsed.User != nil ||
		len(link) > maxLinkLength || strings.ContainsFunc(link, func(r rune) bool { return r <= ' ' || r >= unicode.MaxASCII }) {
		return ""
	}
	return link
}

// Links returns the tracking page of each registered parcel, by the shipment's id. It
// is empty where the service gave none. The history is what the order adds up from.
func (ps Parcels) Links(ctx context.Context, o order.Order, history eventlog.History) (map[string]string, error) {
	parcels, links := parcelsOf(o, history), make(map[string]string)
	if len(parcels) == 0 {
		return links, nil
	}
	registrations, err := ps.Store.OfOrder(ctx, o.ID)
	for _, r := range registrations {
		if p := parcels[r.ShipmentID]; p != nil && p.version == r.Version {
			links[r.ShipmentID] = r.Link
		}
	}
	return links, err
}

// WithLinks returns a mailer that adds the tracking page to the news of a parcel.
func (ps Parcels) WithLinks(mailer policy.Mailer) policy.Mailer { return linkingMailer{ps, mailer} }

type linkingMailer struct {
	parcels Parcels
	next    policy.Mailer
}

func (m linkingMailer) Send(ctx context.Context, news policy.News) error {
	told := news.Mail.Parcel
	if !hasNumber(told.TrackingNumber) {
		return m.next.Send(ctx, news)
	}
	o, history, err := m.parcels.Orders.Get(ctx, actor, news.Record.OrderID)
	if err != nil {
		return err
	}
	if p := parcelsOf(o, history)[told.ID]; p == nil || p.TrackingNumber != told.TrackingNumber {
		return reaction.Later(0) // It was corrected or erased just now, so the news is made anew.
	}
	links, err := m.parcels.Links(ctx, o, history)
	if err != nil {
		return err
	}
	link, registered := links[told.ID]
	if !registered && told.Status != order.StatusFailed && time.Since(news.Record.RecordedAt) < linkWait {
		return reaction.Later(time.Second)
	}
	news.TrackingLink = link
	return m.next.Send(ctx, news)
}
