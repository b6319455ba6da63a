package policy

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/money"
	"github.com/orderlog/orderlog/domain/order"
)

// A Mailer writes to customers.
type Mailer interface {
	// Send may be called many times for the same news, whose record's ID stays the same.
	Send(ctx context.Context, news News) error
}

// News is what an order's customer is told.
type News struct {
	Record eventlog.Record
	// Mail is what there is to say. Left empty, it is [MailFor] the record's event.
	Mail Mail
	// Order is as the event left it, however much later the mail goes out. Only
	// its customer is the present one, and it holds no notes.
	Order order.Order
	// Refund is the money that the event made the shop owe, less what is now held
	// back or withdrawn: that may never be paid, so it is not promised.
	Refund money.Amount
	// Balance is what is left to pay now, so that a late mail asks for nothing twice.
	Balance money.Amount
	// TrackingLink is the tracking page of the mail's parcel, where one is known.
	TrackingLink string
}

// SendMail returns the reaction that keeps customers informed. It gives no
// command, so whatever becomes of a mail, the order does not change.
func SendMail(orders *command.Orders, mailer Mailer) reaction.Reaction {
	return reaction.Reaction{
		Name:  "mail",
		Wants: concernsCustomer,
		Handle: func(ctx context.Context, record eventlog.Record) error {
			now, history, err := orders.Get(ctx, "system:mail", record.OrderID)
			if err != nil {
				return err
			}
			// An erased order has no address either.
			if strings.TrimSpace(now.Customer.Email) == "" {
				return reaction.ErrNothingToDo
			}
			news, err := NewsAt(history, record.Version, now)
			if err != nil {
				return err
			}
			return mailer.Send(ctx, news)
		},
	}
}

func concernsCustomer(record eventlog.Record) bool {
	if placed, ok := record.Event.(order.Placed); ok && placed.Customer.Email == "" {
		return false
	}
	return !record.Metadata.Silent && MailFor(record.Event).Kind != ""
}

// NewsAt returns what to tell the customer of one version of an order, which has since
// become now. The error is [reaction.ErrNothingToDo] where there is nothing, or no longer.
func NewsAt(history eventlog.History, version int, now order.Order) (News, error) {
	start, end := decisionAround(history, version-1)
	news := News{
		Record: history[version-1], Mail: mailsFor(history[start:end])[version-1-start],
		Refund: now.Currency.Zero(), Balance: now.Totals().Balance,
	}
	if news.Mail.Added != nil && news.Mail.Released.Lines != nil {
		version++ // A swap is shown with both of its halves.
	}
	var err error
	if news.Order, err = history[:version].Replay(); err != nil {
		return News{}, err
	}
	completed, isRefund := news.Record.Event.(order.RefundCompleted)
	if news.Mail.Kind == "" || outdated(news, now) || isRefund && SilentRefund(history, completed.RefundID) {
		return News{}, reaction.ErrNothingToDo
	}
	for _, next := range history[version:end] {
		requested, ok := next.Event.(order.RefundRequested)
		if refund, _ := now.Refund(requested.RefundID); ok && refund.Status != order.RefundStatusWithdrawn && now.HeldBack(refund) == "" {
			news.Refund = news.Refund.Add(requested.Amount)
		}
	}
	if told := &news.Mail.Parcel; told.ID != "" {
		// A wrong tracking number, or units that never left, would only mislead.
		parcel := parcelOf(now, told.ID)
		told.Carrier, told.TrackingNumber, told.Lines = parcel.Carrier, parcel.TrackingNumber, parcel.Lines
	}
	news.Order.Customer, news.Order.Notes = now.Customer, nil
	return news, nil
}

// SilentRefund reports whether staff have held back the mail that a refund's payment would cause.
func SilentRefund(history eventlog.History, refundID string) bool {
	return slices.ContainsFunc(history, func(record eventlog.Record) bool {
		requested, _ := record.Event.(order.RefundRequested)
		retried, _ := record.Event.(order.RefundRetried)
		approved, _ := record.Event.(order.RefundApproved)
		return record.Metadata.SilentRefunds && cmp.Or(requested.RefundID, retried.RefundID, approved.RefundID) == refundID
	})
}
