// Package operations_test runs real orderlog processes as an operator does:
// under load, behind proxies, with metrics and traces, and through backups.
package operations_test

import (
	"context"
	"net/http"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestMain(m *testing.M) { rig.Main(m) }

// stallAppends makes every command wait, as a stalled disk would, until resume is called.
func stallAppends(t *testing.T, r *rig.Rig) (resume func()) {
	t.Helper()
	return lock(t, r, "orderlog.events IN SHARE MODE")
}

func lock(t *testing.T, r *rig.Rig, what string) (release func()) {
	t.Helper()
	conn := r.Connect()
	_, err := conn.Exec(t.Context(), "BEGIN; LOCK "+what)
	rig.Check(t, err)
	return func() { rig.Check(t, conn.Close(context.Background())) }
}

// placeLater places an order in the background. Its status is 0 if no answer comes.
func placeLater(client rig.Client, id string, statuses chan<- int) {
	go func() {
		answer, _ := client.Unchecked().Try(http.MethodPost, "/v1/orders", rig.Mugs(id))
		statuses <- answer.Status
	}()
}

// refundAnOrder does the service's main job.
func refundAnOrder(node *rig.Node, id string) (path string) {
	path = node.PlacePaid(rig.Mugs(id, `"customer": {"id": "c-1", "name": "Test Buyer"}`))
	node.Post(path+"/cancel", "").OK()
	node.AwaitRefunded(path, "30.00")
	return path
}
