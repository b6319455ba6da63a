package shipstation

import (
	"context"
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"

	"github.com/orderlog/orderlog/application/eventlog"
)

// maxReference is the most characters that ShipStation takes for an order's id and number.
const maxReference = 50

// referenceOf returns the OrderID and OrderNumber of a [warehouse.Consignment], given its
// order's first record: "1001", and then "1001~2". No order's id holds '~' or '@'.
// An item's LineItemID is its line's id in every consignment.
//
// Where that is too long, the id gives way to its start, a digest and the record's
// position. The position leads back to the order, and the digest notices when a
// restore has given the position to another.
func referenceOf(first eventlog.Record, consignment int) string {
	suffix := ""
	if consignment > 1 {
		suffix = "~" + strconv.Itoa(consignment)
	}
	if len(first.OrderID+suffix) <= maxReference {
		return first.OrderID + suffix
	}
	digest := sha256.Sum256([]byte(first.OrderID))
	return fmt.Sprintf("%.20s-%x@%s%s", first.OrderID, digest[:4], strconv.FormatInt(first.Position, 36), suffix)
}

// resolve undoes referenceOf. Text that it did not make comes back whole, as an id
// that may name no order.
func resolve(ctx context.Context, log logReader, reference string) (orderID string, consignment int, err error) {
	orderID, consignment = reference, 1
	if id, suffix, cut := strings.Cut(reference, "~"); cut {
		if consignment, _ = strconv.Atoi(suffix); consignment < 2 {
			return reference, 1, nil
		}
		orderID = id
	}
	_, place, shortened := strings.Cut(orderID, "@")
	if !shortened {
		return orderID, consignment, nil
	}
	if position, _ := strconv.ParseInt(place, 36, 64); position > 0 {
		records, err := log.Read(ctx, position-1, 1)
		if err != nil {
			return "", 0, err
		}
		if len(records) == 1 && referenceOf(records[0], consignment) == reference {
			return records[0].OrderID, consignment, nil
		}
	}
	return reference, 1, nil
}

// A logReader leads from a position to its order.
type logReader interface {
	Read(ctx context.Context, after int64, limit int) ([]eventlog.Record, error)
}
