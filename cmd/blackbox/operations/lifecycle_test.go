package operations_test

import (
	"net/http"
	"regexp"
	"syscall"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/cmd/internal/standin"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

func awaitReadiness(t *testing.T, node *rig.Node, status int) rig.Answer {
	t.Helper()
	var answer rig.Answer
	rig.Becomes(t, "status of /readyz", func() int { answer = node.As("").Get("/readyz"); return answer.Status }, status)
	node.As("").Get("/healthz").OK()
	return answer
}

func TestANodeIsReadyOnlyWhileItsDatabaseTakesWrites(t *testing.T) {
	t.Parallel()
	cluster := pgtest.NewCluster(t)
	node := rig.NewOn(t, cluster.URL()).Start()
	awaitReadiness(t, node, http.StatusOK)

	cluster.Crash()
	rig.Contains(t, awaitReadiness(t, node, http.StatusServiceUnavailable).Body, "no database")
	awaitMetric(t, node.Client, "orderlog_database_up", 0)
	rig.Equal(t, "the head is reported", metric(t, node.Client, "orderlog_log_head") >= 0, false)
	cluster.Start()
	awaitReadiness(t, node, http.StatusOK)

	// Hosted databases do this when their disk is nearly full.
	node.SQL("ALTER SYSTEM SET default_transaction_read_only = on")
	node.SQL("SELECT pg_reload_conf()")
	awaitReadiness(t, node, http.StatusServiceUnavailable)
	node.SQL("ALTER SYSTEM RESET default_transaction_read_only")
	node.SQL("SELECT pg_reload_conf()")
	awaitReadiness(t, node, http.StatusOK)
}

func TestANodeOutlastsLosingItsDatabaseWhileItsWorkersStart(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	r.MustRun("migrate")
	release := lock(t, r, "orderlog_jobs.river_queue IN SHARE MODE")
	node := r.Start()
	rig.Eventually(t, "the job queue's connection is cut", func() bool {
		return rig.Query[bool](r, `SELECT count(pg_terminate_backend(pid)) > 0 FROM pg_stat_activity
			WHERE datname = current_database() AND wait_event = 'relation'`)
	})
	node.AwaitLog(regexp.MustCompile("cannot start the job queue"))
	release()
	refundAnOrder(node, "1001")
}

func TestAnOlderBinaryRefusesANewerSchema(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	node.SQL("INSERT INTO orderlog.migrations (version_id, is_applied) VALUES (999, true)")
	rig.Contains(t, awaitReadiness(t, node, http.StatusServiceUnavailable).Body, "version 999", "upgrade orderlog")
	for _, command := range []string{"serve", "migrate", "rebuild"} {
		out := node.Run(command)
		rig.Equal(t, "exit status of "+command, out.Status, 1)
		rig.Contains(t, out.Stderr, "version 999", "upgrade orderlog")
	}
}

func TestShutdownFinishesTheRequestsAndCallsInFlight(t *testing.T) {
	t.Parallel()
	node := rig.Start(t)
	called, answer := make(chan struct{}, 10), make(chan struct{})
	node.Shop.Script(func(call standin.Call) standin.Reply {
		called <- struct{}{}
		select {
		case <-answer:
		case <-call.Request.Context().Done():
		}
		return standin.Reply{}
	})
	node.Post(node.PlacePaid(rig.Mugs("refunding"))+"/cancel", "").OK()
	<-called
	resume, status := stallAppends(t, node.Rig), make(chan int, 1)
	placeLater(node.Client, "arriving", status)
	awaitMetric(t, node.Client, ordinaryInFlight, 1)

	rig.Check(t, node.Process().Signal(syscall.SIGTERM))
	rig.Eventually(t, "the node takes no more requests", func() bool {
		_, err := node.Unchecked().Try(http.MethodGet, "/healthz", "")
		return err != nil
	})
	resume()
	rig.Equal(t, "status of the request in flight", <-status, http.StatusCreated)
	node.AwaitLog(regexp.MustCompile("waiting for the outside calls in flight"))
	close(answer)
	rig.Equal(t, "exit status", node.Wait(), 0)
	rig.Contains(t, node.MustRun("history", "refunding"), "RefundCompleted")
}

func TestANodeThatIsLeavingServesButIsNotReady(t *testing.T) {
	t.Parallel()
	node := rig.Start(t, "ORDERLOG_SHUTDOWN_DELAY=1h")
	defer node.Kill()
	rig.Check(t, node.Process().Signal(syscall.SIGTERM))
	rig.Contains(t, awaitReadiness(t, node, http.StatusServiceUnavailable).Body, "shutting down")
	refundAnOrder(node, "1001")
}
