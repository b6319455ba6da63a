package service

import (
	"testing"
	"time"
)

func TestAPeriodMayHaveDays(t *testing.T) {
	for text, want := range map[string]time.Duration{"30m": 30 * time.Minute, "72h": 3 * day, " 3d ": 3 * day, "1d12h": 36 * time.Hour, "0": 0, "3650d": 3650 * day} {
		var got period
		if err := got.UnmarshalText([]byte(text)); err != nil || time.Duration(got) != want {
			t.Errorf("%q: got %v, %v", text, time.Duration(got), err)
		}
	}
	for _, text := range []string{"30", "d", "-1h", "-1d", "1d-1h", "1.5d", "3 days", "1w", "3651d", "99999999999d"} {
		if err := new(period).UnmarshalText([]byte(text)); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
