// Package orders_test drives the order API of real orderlog processes.
package orders_test

import (
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestMain(m *testing.M) { rig.Main(m) }
