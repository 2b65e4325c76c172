package advisor

import (
	"math"
	"time"
)

const (
	// Sentences arrive up to a second or so after the time that they give.
	clockToleranceS = 2
	// A new offset must hold this long, so that one bad sentence, or a receiver
	// that repeats one time, does not move the clock.
	clockConfirmAfter = 4 * time.Second
	// The steady clock drifts little, so GNSS time outranks the system's for long after a fix.
	gnssTimeStaleAfter = time.Hour
)

// clock turns the caller's steady clock into UTC.
type clock struct {
	OffsetS    int64
	Receiver   channel[float64] // the offset that GNSS gave last
	RolledOver bool             // the receiver's week number is being corrected

	CandidateS     float64
	CandidateSince instant
	ConfirmedAt    instant
}

func newClock() clock { return clock{CandidateSince: never, ConfirmedAt: never} }

func (c *clock) utc(at instant) time.Time { return time.UnixMilli(int64(at) + 1000*c.OffsetS).UTC() }

func (c *clock) stamp(at instant) stamp { return stamp{at, c.utc(at)} }

func (c *clock) fromGNSS(now instant) bool { return now.within(gnssTimeStaleAfter, c.ConfirmedAt) }

func (c *clock) read(r arrival, stale time.Duration) {
	if !r.TimeOfDayS.Valid || r.Estimated {
		return
	}
	standing := 1
	if r.Date.IsZero() {
		standing = 0
	}
	if standing < c.Receiver.Standing && c.Receiver.fresh(r.at, stale) {
		return
	}
	utc, corrected := r.UTC(c.utc(r.at))
	offsetS := instantOf(utc).secondsSince(r.at)
	if !c.Receiver.offer(r, standing, stale, offsetS) {
		return
	}
	c.RolledOver = corrected
	if c.CandidateSince == never || math.Abs(offsetS-c.CandidateS) > 1 {
		c.CandidateS, c.CandidateSince = offsetS, r.at
	}
	if r.at.within(clockConfirmAfter, c.CandidateSince) {
		return
	}
	c.ConfirmedAt = r.at
	if math.Abs(offsetS-float64(c.OffsetS)) > clockToleranceS {
		c.OffsetS = int64(math.Ceil(offsetS))
	}
}

func (c *clock) setSystem(at instant, utc time.Time) {
	if !c.fromGNSS(at) {
		c.OffsetS = int64(math.Round(instantOf(utc).secondsSince(at)))
	}
}
