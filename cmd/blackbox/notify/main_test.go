// Package notify_test follows events out to webhooks, to mail and to a shop's
// own handlers. Every server that it calls is its own, on 127.0.0.1.
package notify_test

import (
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestMain(m *testing.M) { rig.Main(m) }

const koreanCustomer = `"locale": "ko-KR", "customer": {"id": "c-1", "name": "시험 구매자", "email": "buyer@example.com"}`
