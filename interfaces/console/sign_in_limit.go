package console

import (
	"net/netip"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"golang.org/x/time/rate"

	"github.com/orderlog/orderlog/interfaces/internal/remote"
)

const (
	freeFailures     = 10
	failureInterval  = time.Minute
	maxKnownNetworks = 10_000
)

// A signInLimit slows down the clients whose sign-ins fail.
type signInLimit struct {
	mu       sync.Mutex
	networks *simplelru.LRU[netip.Prefix, *rate.Limiter]
}

func newSignInLimit() *signInLimit {
	networks, _ := simplelru.NewLRU[netip.Prefix, *rate.Limiter](maxKnownNetworks, nil) // It refuses only a size below 1.
	return &signInLimit{networks: networks}
}

// try counts a sign-in as failed until it is forgiven, so that many at once get
// no more tries than many in turn. A wait above zero means that it must not go ahead.
func (l *signInLimit) try(remoteAddr string) (forgive func(), wait time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	network := remote.Network(remoteAddr)
	limiter, known := l.networks.Get(network)
	if !known {
		limiter = rate.NewLimiter(rate.Every(failureInterval), freeFailures)
		l.networks.Add(network, limiter)
	}
	now := time.Now()
	reservation := limiter.ReserveN(now, 1)
	forgive = func() { reservation.CancelAt(now) }
	if wait = reservation.DelayFrom(now); wait > 0 {
		forgive()
	}
	return forgive, wait
}
