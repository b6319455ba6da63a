package httpedge

import (
	"math"
	"sync/atomic"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
)

const unbounded = math.MaxInt64

var errFull = &order.Refusal{Code: problem.Unavailable, Detail: "the service is at its capacity and did nothing; send the request again"}

// A room holds so many requests or bytes. Nobody waits for it: a queue would
// only turn overload into memory and stale answers.
type room struct {
	name string
	size int64
	used atomic.Int64
}

func (r *room) take(n int64) bool {
	for {
		used := r.used.Load()
		if n > r.size-used {
			return false
		}
		if r.used.CompareAndSwap(used, used+n) {
			return true
		}
	}
}

func (r *room) give(n int64) { r.used.Add(-n) }

// takeSeat counts the request as in flight, or turns it away.
func (v *visit) takeSeat() bool {
	room := &v.edge.rooms[v.kind]
	if v.seated = room.take(1); !v.seated {
		_ = v.turnAway(room.name, errFull, 0)
	}
	return v.seated
}

func (v *visit) leaveSeat() {
	if v.seated {
		v.seated = false
		v.edge.rooms[v.kind].give(1)
	}
}
