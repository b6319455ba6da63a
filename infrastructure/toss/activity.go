package toss

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

const pageSize = 500

// Activity tells a sweep where to look for missed webhooks.
func (g *Gateway) Activity(ctx context.Context, from, to time.Time, yield func(paymentKey string) error) error {
	query := url.Values{"startDate": {inKorea(from)}, "endDate": {inKorea(to)}, "limit": {strconv.Itoa(pageSize)}}
	for {
		answer, err := g.call(ctx, http.MethodGet, "transactions?"+query.Encode(), nil, "")
		if err != nil {
			return err
		}
		var page []struct {
			TransactionKey string `json:"transactionKey"`
			PaymentKey     string `json:"paymentKey"`
		}
		if err := json.Unmarshal(answer, &page, jsontext.AllowInvalidUTF8(true)); err != nil {
			return fmt.Errorf("the answer from Toss Payments is not a list of transactions: %w", err)
		}
		for _, transaction := range page {
			if err := yield(transaction.PaymentKey); err != nil {
				return err
			}
		}
		if len(page) < pageSize {
			return nil
		}
		last := page[len(page)-1].TransactionKey
		if last == query.Get("startingAfter") {
			return errors.New("the list of transactions from Toss Payments repeats its page")
		}
		query.Set("startingAfter", last)
	}
}

// inKorea writes a time as Toss reads it: with no zone, and in its own.
func inKorea(t time.Time) string {
	return t.In(time.FixedZone("KST", 9*60*60)).Format("2006-01-02T15:04:05")
}
