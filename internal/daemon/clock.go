package daemon

import (
	"fmt"
	"time"
)

// MaxSpeed is how many times faster than real time a clock may run.
const MaxSpeed = 1000

// Clock is the daemon's source of time. It must be safe for concurrent use.
type Clock interface {
	// Now returns the steady time, in whole milliseconds. It starts at the system's
	// UTC and never steps.
	Now() time.Time
	// Until returns how long to sleep for Now to reach t.
	Until(t time.Time) time.Duration
	// Skew returns how far the system's clock has stepped since the start.
	Skew() time.Duration
}

// NewClock returns a clock that runs at speed times the rate of real time.
func NewClock(speed float64) (Clock, error) {
	if !(speed >= 0.1 && speed <= MaxSpeed) {
		return nil, fmt.Errorf("a speed must be from 0.1 to %d, not %g", MaxSpeed, speed)
	}
	return monotonic{began: time.Now(), speed: speed}, nil
}

type monotonic struct {
	began time.Time // with its monotonic reading
	speed float64
}

func (c monotonic) exact() time.Time {
	return c.began.UTC().Add(time.Duration(float64(time.Since(c.began)) * c.speed))
}

func (c monotonic) Now() time.Time { return c.exact().Truncate(time.Millisecond) }

func (c monotonic) Until(t time.Time) time.Duration {
	return time.Duration(float64(t.Sub(c.exact())) / c.speed)
}

func (c monotonic) Skew() time.Duration {
	now := time.Now()
	return now.Round(0).Sub(c.began.Round(0)) - now.Sub(c.began)
}
