package service

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"time"
)

const (
	day           = 24 * time.Hour
	maxPeriodDays = 3650
)

var errBadPeriod = errors.New("must be a period of up to 3650 days, such as 30m, 72h, 3d or 1d12h")

// A period is a duration that may start with whole days, each of 24 hours.
type period time.Duration

// UnmarshalText reads a setting.
func (p *period) UnmarshalText(text []byte) error {
	days, rest, hasDays := strings.Cut(strings.TrimSpace(string(text)), "d")
	if !hasDays {
		days, rest = "0", days
	}
	count, daysErr := strconv.ParseUint(days, 10, 16)
	remainder, restErr := time.ParseDuration(cmp.Or(rest, "0"))
	if daysErr != nil || restErr != nil || remainder < 0 || remainder > (maxPeriodDays-time.Duration(count))*day {
		return errBadPeriod
	}
	*p = period(time.Duration(count)*day + remainder)
	return nil
}
