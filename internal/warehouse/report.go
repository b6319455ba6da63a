// Package warehouse records the parcels that a warehouse's own tool reports. Unlike a
// shop, such a tool cannot act on a refusal: the goods have left. So what fits the
// order is recorded, once, and the rest becomes a notice for staff.
package warehouse

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/orderlog/orderlog/domain/order"
)

// A Report says that a parcel has left.
type Report struct {
	OrderID string
	// Consignment numbers the order in the tool, where one here has become several there.
	Consignment                      int
	Carrier, Service, TrackingNumber string
	// LabeledAt is when the label was made, or zero.
	LabeledAt time.Time
	// Everything stands for all open units that need a parcel, in place of Items.
	Everything bool
	Items      []Item
	// To is what the label says, as far as the tool tells.
	To order.Shipping
	// Silent is set where the tool has told the customer itself.
	Silent bool
}

// An Item is some units in a parcel. The SKU counts where LineID names no line.
type Item struct {
	LineID, SKU string
	Quantity    int64
}

// digest stands for what a report says, less its personal data, so it may be kept for ever.
func (r Report) digest() string {
	items := make([]string, len(r.Items))
	for i, item := range r.Items {
		items[i] = fmt.Sprintf("%q %q %d", item.LineID, item.SKU, item.Quantity)
	}
	slices.Sort(items)
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %q %q %d %t %s", r.Consignment, r.Carrier, r.Service, r.LabeledAt.Unix(), r.Everything, items))
	return fmt.Sprintf("%x", sum[:12])
}

// topic gives each report its own notices. One byte of a hash of the rest tells most
// labels apart that agree in all else, and is too little to identify a tracking number.
func (r Report) topic() string {
	return fmt.Sprintf("%s %02x", r.digest(), sha256.Sum256([]byte(r.OrderID + " " + strings.ToUpper(r.TrackingNumber)))[0])
}

func sameText(a, b string) bool {
	return strings.EqualFold(strings.TrimSpace(a), strings.TrimSpace(b))
}
