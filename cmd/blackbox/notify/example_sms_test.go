package notify_test

import (
	"context"
	"encoding/json"
	"io"
	"net/http"

	webhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
)

// An smsSender calls your SMS provider. A repeated key must send nothing.
type smsSender func(ctx context.Context, key, phone, text string) error

// confirmBySMS texts the receiver of each new order.
func confirmBySMS(verifier *webhooks.Webhook, send smsSender) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, 16<<20))
		if err != nil || verifier.Verify(body, r.Header) != nil {
			http.Error(w, "bad signature", http.StatusUnauthorized)
			return
		}
		var call struct {
			Type string
			Data struct {
				OrderID string `json:"order_id"`
				Data    struct {
					Shipping struct{ Receiver struct{ Phone string } }
				}
			}
		}
		if err := json.Unmarshal(body, &call); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		phone := call.Data.Data.Shipping.Receiver.Phone
		if call.Type != "OrderPlaced" || phone == "" {
			return // A test call, or nobody to text.
		}
		if send(r.Context(), r.Header.Get("webhook-id"), phone, "We have your order "+call.Data.OrderID+".") != nil {
			http.Error(w, "the SMS provider failed", http.StatusBadGateway) // Orderlog calls again.
		}
	}
}
