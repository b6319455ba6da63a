package httpedge

import (
	"hash/maphash"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"golang.org/x/time/rate"
)

// maxBuckets keeps a limit's memory near 10 MB. The caller who is forgotten is
// the one who has been quiet longest, and starts again with a full bucket.
const maxBuckets = 50_000

// buckets gives each caller a minute's worth of requests, refilled evenly.
type buckets struct {
	perMinute int
	seed      maphash.Seed

	mu       sync.Mutex
	byCaller *simplelru.LRU[uint64, *rate.Limiter]
}

func newBuckets(perMinute int) *buckets {
	byCaller, _ := simplelru.NewLRU[uint64, *rate.Limiter](maxBuckets, nil) // It refuses only a size below 1.
	return &buckets{perMinute: perMinute, seed: maphash.MakeSeed(), byCaller: byCaller}
}

// take returns zero if the caller may go on, and otherwise how long to wait.
func (b *buckets) take(caller string) time.Duration {
	if b.perMinute == 0 {
		return 0
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	key := maphash.String(b.seed, caller)
	bucket, known := b.byCaller.Get(key)
	if !known {
		bucket = rate.NewLimiter(rate.Limit(b.perMinute)/60, b.perMinute)
		b.byCaller.Add(key, bucket)
	}
	if bucket.Allow() {
		return 0
	}
	return max(time.Minute/time.Duration(b.perMinute), time.Second)
}
