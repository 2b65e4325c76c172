package advisor

import (
	"math"
	"time"
)

// instant is a time on the caller's steady clock, in milliseconds.
type instant int64

// never is before every other instant, and far enough from overflow to subtract.
const never instant = math.MinInt64 / 4

func instantOf(t time.Time) instant { return instant(t.UnixMilli()) }

// within reports whether t is less than d after earlier.
func (t instant) within(d time.Duration, earlier instant) bool {
	return int64(t-earlier) < d.Milliseconds()
}

func (t instant) secondsSince(earlier instant) float64 { return float64(t-earlier) / 1000 }

// ticks returns the number of ticks in d.
func ticks(d time.Duration) int { return int(d / time.Second) }
