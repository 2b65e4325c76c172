package window

import (
	"math"
	"time"
)

// Instant is a time on the caller's steady clock, in milliseconds.
type Instant int64

// Never is before every other instant, and far enough from overflow to subtract.
const Never Instant = math.MinInt64 / 4

// InstantOf returns t as an Instant.
func InstantOf(t time.Time) Instant { return Instant(t.UnixMilli()) }

// Within reports whether t is less than d after earlier.
func (t Instant) Within(d time.Duration, earlier Instant) bool {
	return int64(t-earlier) < d.Milliseconds()
}

// SecondsSince returns the time from earlier to t.
func (t Instant) SecondsSince(earlier Instant) float64 { return float64(t-earlier) / 1000 }

// Seconds returns the whole seconds in d.
func Seconds(d time.Duration) int { return int(d / time.Second) }

// Share returns how far a smoothed value moves toward a new one in dtS, if it moves by perSecond in one second.
func Share(perSecond float64, dtS int) float64 {
	if dtS == 1 {
		return perSecond
	}
	return 1 - math.Pow(1-perSecond, float64(dtS))
}
