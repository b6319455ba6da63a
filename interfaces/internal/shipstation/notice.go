package shipstation

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/orderlog/orderlog/application/plaintext"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/warehouse"
)

const maxNoticeBytes = 2 << 20

var wholeQuantity = regexp.MustCompile(`^(\d{1,10})(\.0*)?$`)

// A shipNotice is the body of action=shipnotify. Its ShipDate is not read: that is a
// plan, with no time or zone, and may lie ahead.
type shipNotice struct {
	XMLName                          xml.Name `xml:"ShipNotice"`
	OrderID, OrderNumber             string
	NotifyCustomer, LabelCreateDate  string
	Carrier, Service, TrackingNumber string
	Recipient                        noticeRecipient
	Items                            []noticeItem `xml:"Items>Item"`
}

type noticeRecipient struct {
	Name, Address1, Address2, City, State, PostalCode, Country string
}

type noticeItem struct {
	LineItemID, SKU, Name, Quantity, Adjustment string
}

// shipNotify answers 200 to what does not fit too, since sending that again would not help.
func (s *Store) shipNotify(w http.ResponseWriter, r *http.Request) error {
	report, err := readNotice(r.URL.Query(), r.Body)
	if err != nil {
		return err
	}
	if report.OrderID, report.Consignment, err = resolve(r.Context(), s.Export.Log, report.OrderID); err != nil {
		return err
	}
	recorder := warehouse.Recorder{Orders: s.Orders, Notices: s.Notices, Actor: s.Export.Warehouse, Tool: "ShipStation"}
	if err := recorder.Record(r.Context(), report); err != nil {
		return err
	}
	w.WriteHeader(http.StatusOK)
	return nil
}

// readNotice returns what a request reports. The query fills in what the body leaves out.
func readNotice(query url.Values, body io.Reader) (warehouse.Report, error) {
	text, err := io.ReadAll(io.LimitReader(body, maxNoticeBytes+1))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge || len(text) > maxNoticeBytes {
		return warehouse.Report{}, problem.Refuse(problem.TooLarge, "a ship notice may be at most 2 MiB")
	}
	if err != nil {
		return warehouse.Report{}, problem.Refuse(problem.MalformedRequest, "the body did not arrive whole")
	}
	notice, err := decodeNotice(text)
	if err != nil {
		return warehouse.Report{}, err
	}
	clean := plaintext.Clean
	labeledAt, _ := readDate(notice.LabelCreateDate) // A date that cannot be read is no reason to lose a parcel.
	report := warehouse.Report{
		OrderID:        cmp.Or(clean(notice.OrderID), clean(notice.OrderNumber), clean(query.Get("order_number"))),
		Carrier:        cmp.Or(clean(notice.Carrier), clean(query.Get("carrier"))),
		Service:        cmp.Or(clean(notice.Service), clean(query.Get("service"))),
		TrackingNumber: cmp.Or(clean(notice.TrackingNumber), clean(query.Get("tracking_number"))),
		LabeledAt:      labeledAt,
		Everything:     len(notice.Items) == 0,
		To:             notice.Recipient.shipping(),
		Silent:         isOneOf(notice.NotifyCustomer, "false", "0", "no"),
	}
	if report.OrderID == "" {
		return warehouse.Report{}, problem.Refuse(problem.MalformedRequest, "a ship notice must name its order, as OrderID, OrderNumber or order_number")
	}
	report.Items, err = goods(notice.Items)
	return report, err
}

// goods leaves out the items that stand for money, and those with no units.
func goods(items []noticeItem) (kept []warehouse.Item, err error) {
	for i, item := range items {
		if item.isAdjustment() {
			continue
		}
		digits := wholeQuantity.FindStringSubmatch(strings.TrimSpace(item.Quantity))
		if digits == nil {
			return nil, problem.Refuse(problem.MalformedRequest, "the Quantity of item %d must be a whole number, of at most 10 digits", i+1)
		}
		if quantity, _ := strconv.ParseInt(digits[1], 10, 64); quantity > 0 { // Ten digits fit.
			kept = append(kept, warehouse.Item{LineID: strings.TrimSpace(item.LineItemID), SKU: item.SKU, Quantity: quantity})
		}
	}
	return kept, nil
}

// isAdjustment also knows the export's discount by its looks, since a notice need not mark it.
func (item noticeItem) isAdjustment() bool {
	return isOneOf(item.Adjustment, "true", "1") || strings.TrimSpace(item.LineItemID+item.SKU) == "" && strings.TrimSpace(item.Name) == discountName
}

func (r noticeRecipient) shipping() order.Shipping {
	return order.Shipping{
		Receiver: order.Receiver{Name: r.Name},
		Address:  order.Address{Line1: r.Address1, Line2: r.Address2, City: r.City, Region: r.State, PostalCode: r.PostalCode, Country: r.Country},
	}
}

func isOneOf(text string, words ...string) bool {
	return slices.Contains(words, strings.ToLower(strings.TrimSpace(text)))
}
