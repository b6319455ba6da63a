package operations_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

const ordinaryInFlight = `orderlog_requests_in_flight{kind="ordinary"}`

func TestPastItsCapacityANodeRefusesAtOnceAndRecovers(t *testing.T) {
	t.Parallel()
	node := rig.Start(t, "ORDERLOG_MAX_REQUESTS=3", "ORDERLOG_REQUEST_TIMEOUT=3m")
	node.Get("/readyz").OK()
	resume, statuses := stallAppends(t, node.Rig), make(chan int, 3)
	for i := range 3 {
		placeLater(node.Client, fmt.Sprint("waiting-", i), statuses)
	}
	awaitMetric(t, node.Client, ordinaryInFlight, 3)

	refused := node.Post("/v1/orders", rig.Mugs("refused"))
	refused.Refused(http.StatusServiceUnavailable, "unavailable")
	rig.Equal(t, "Retry-After", refused.Header.Get("Retry-After"), "1")
	for _, path := range []string{"/healthz", "/readyz", "/v1/events", "/api/events", "/v1/exports/events.jsonl"} {
		node.Get(path).OK()
	}
	awaitMetric(t, node.Client, `orderlog_requests_turned_away_total{limit="requests"}`, 1)

	resume()
	rig.Equal(t, "statuses", []int{<-statuses, <-statuses, <-statuses}, []int{201, 201, 201})
	node.Get("/v1/orders/refused").Refused(http.StatusNotFound, "not_found")
}

func TestHundredsOfClientsAtOnceAreNotRefusedByDefault(t *testing.T) {
	t.Parallel()
	const clients = 400
	node := rig.Start(t, "ORDERLOG_REQUEST_TIMEOUT=3m")
	resume, statuses := stallAppends(t, node.Rig), make(chan int, clients)
	for i := range clients {
		placeLater(node.Client, fmt.Sprint(i), statuses)
	}
	awaitMetric(t, node.Client, ordinaryInFlight, clients)
	resume()
	for range clients {
		rig.Equal(t, "status", <-statuses, http.StatusCreated)
	}
}

func TestACommandEndsAtItsDeadlineAndTheFeedDoesNot(t *testing.T) {
	t.Parallel()
	node := rig.Start(t, "ORDERLOG_REQUEST_TIMEOUT=2s")
	waited := make(chan rig.Answer, 1)
	go func() {
		answer, _ := node.Unchecked().Try(http.MethodGet, "/v1/events?wait=60s&order_id=late", "")
		waited <- answer
	}()
	awaitMetric(t, node.Client, `orderlog_requests_in_flight{kind="stream"}`, 1)

	resume := stallAppends(t, node.Rig)
	for _, id := range []string{"first", "second", "third"} { // Together they outlast every timeout of the server.
		node.Post("/v1/orders", rig.Mugs(id)).Refused(http.StatusServiceUnavailable, "unavailable")
	}
	resume()
	node.Place(rig.Mugs("late"))
	rig.Contains(t, (<-waited).Body, `"order_id":"late"`)
}

func TestCustomersAndWrongKeysAreRateLimited(t *testing.T) {
	t.Parallel()
	const secret = "test-customer-secret-0123456789abcdef"
	node := rig.Start(t, "ORDERLOG_CUSTOMER_JWT_SECRET="+secret, "ORDERLOG_CUSTOMER_RATE=1", "ORDERLOG_FAILED_AUTH_RATE=1",
		"ORDERLOG_TRUSTED_PROXIES=10.0.0.0/8, 127.0.0.1")
	claims := jwt.RegisteredClaims{Subject: "c-1", ExpiresAt: jwt.NewNumericDate(time.Now().Add(time.Hour))}
	token, err := jwt.NewWithClaims(jwt.SigningMethodHS256, claims).SignedString([]byte(secret))
	rig.Check(t, err)
	node.As(token).Get("/v1/orders").OK()
	node.As(token).Get("/v1/orders").Refused(http.StatusTooManyRequests, "rate_limited")

	key := node.NewKey("store")
	node.As("guess-1").Get("/v1/orders").Refused(http.StatusUnauthorized, "unauthenticated")
	node.As("guess-2").Get("/v1/orders").Refused(http.StatusTooManyRequests, "rate_limited")
	node.As(key).Get("/v1/orders").OK()
	node.As("guess-3").Get("/v1/orders", "X-Forwarded-For: 192.0.2.1").Refused(http.StatusUnauthorized, "unauthenticated")
}

func TestGuessedKeysLeaveTheDatabaseToValidOnes(t *testing.T) {
	t.Parallel()
	const guesses = 30 // More than a node has connections.
	node := rig.Start(t, "ORDERLOG_REQUEST_TIMEOUT=3m")
	release, statuses := lock(t, node.Rig, "orderlog.api_keys"), make(chan int, guesses)
	for i := range guesses {
		placeLater(node.As(fmt.Sprint("guess-", i)), "1001", statuses)
	}
	awaitMetric(t, node.Client, ordinaryInFlight, guesses)
	node.Get("/v1/orders").OK()
	release()
	for range guesses {
		rig.Equal(t, "status", <-statuses, http.StatusUnauthorized)
	}
}

func TestAWrongSettingIsNamed(t *testing.T) {
	t.Parallel()
	r := rig.New(t)
	for complaint, flags := range map[string][]string{
		"ORDERLOG_MAX_BODIES_MIB must be 4 or more":            {"--max-bodies-mib=3"},
		`ORDERLOG_TRUSTED_PROXIES: "proxy.example.com" is not`: {"--trusted-proxies=proxy.example.com"},
		"must be set together":                                 {"--tls-key-file=key.pem"},
		"ORDERLOG_TLS_KEY_FILE: open missing.pem":              {"--tls-cert-file=missing.pem", "--tls-key-file=key.pem"},
	} {
		out := r.Run(append([]string{"serve"}, flags...)...)
		rig.Equal(t, "exit status", out.Status, 1)
		rig.Contains(t, out.Stderr, complaint)
	}
}
