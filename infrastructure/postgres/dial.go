package postgres

import (
	"net"
	"time"
)

// silenceLimit is how long a server's machine may say nothing, not even to
// acknowledge a packet, before its connections count as broken. One that loses
// power closes none of them, and the system's own limit is about 15 minutes.
// A slow query is not silence, since the machine still answers the probes.
const silenceLimit = 15 * time.Second

var dialer = net.Dialer{
	KeepAliveConfig: net.KeepAliveConfig{Enable: true, Idle: silenceLimit / 3, Interval: silenceLimit / 3, Count: 2},
	Control:         limitUnacknowledged,
}
