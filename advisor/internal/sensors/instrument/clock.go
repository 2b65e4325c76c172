package instrument

import (
	"math"
	"time"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/window"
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

// Clock turns the caller's steady clock into UTC.
type Clock struct {
	OffsetS    int64            `json:"offsetS"`
	Receiver   channel[float64] `json:"receiver"`   // the offset that GNSS gave last
	RolledOver bool             `json:"rolledOver"` // the receiver's week number is being corrected

	CandidateS     float64 `json:"candidateS"`
	CandidateSince instant `json:"candidateSince"`
	ConfirmedAt    instant `json:"confirmedAt"`

	SystemOffsetS int64   `json:"systemOffsetS"` // of the computer's clock
	Dated         bool    `json:"dated"`         // the confirmed time came with its date
	LeaptAt       instant `json:"leaptAt"`       // when the receiver last gave a time that is refused
	Overruled     bool    `json:"overruled"`     // the crew has said to take that time
	// The crew's word holds for TrustedS more. Meanwhile TrustedLeapS is the part of OffsetS that rests on it.
	TrustedS     int   `json:"trustedS"`
	TrustedLeapS int64 `json:"trustedLeapS"`
}

// UTC returns the time that a message carries at this instant.
func (c *Clock) UTC(at instant) time.Time { return time.UnixMilli(int64(at) + 1000*c.OffsetS).UTC() }

func (c *Clock) fromGNSS(now instant) bool { return now.Within(gnssTimeStaleAfter, c.ConfirmedAt) }

func (c *Clock) read(r Arrival, stale time.Duration, checks *check.Log) {
	standing := 1
	if r.Date.IsZero() {
		standing = 0
	}
	if standing < c.Receiver.Standing && c.Receiver.fresh(r.At, stale) {
		return
	}
	utc, corrected := r.UTC(c.UTC(r.At))
	offsetS := window.InstantOf(utc).SecondsSince(r.At)
	if !c.Receiver.offer(r, standing, stale, offsetS) {
		return
	}
	c.RolledOver = corrected
	// A leap back, to the computer's time or to the first time that has a date is a correction.
	soundS := c.OffsetS - c.TrustedLeapS
	unconfirmed := clockLeap.ratio(offsetS, soundS, c.SystemOffsetS)
	judged := c.fromGNSS(r.At) && (c.Dated || standing == 0) && !c.Overruled
	if judged && checks.Fails(clockLeapID, min(unconfirmed, clockLeap.ratio(offsetS, c.OffsetS, c.SystemOffsetS))) {
		c.LeaptAt = r.At
		c.ConfirmedAt = r.At // the time that GNSS gave before still holds
		return
	}
	if c.CandidateSince == never || math.Abs(offsetS-c.CandidateS) > 1 {
		c.CandidateS = offsetS
		c.CandidateSince = r.At
	}
	if r.At.Within(clockConfirmAfter, c.CandidateSince) {
		return
	}
	c.ConfirmedAt = r.At
	c.Dated = standing > 0
	c.Overruled = false
	if math.Abs(offsetS-float64(c.OffsetS)) > clockToleranceS {
		c.OffsetS = int64(math.Ceil(offsetS))
	}
	c.TrustedLeapS = c.OffsetS - soundS
	if c.TrustedS == 0 || unconfirmed < 1 {
		c.TrustedS, c.TrustedLeapS = 0, 0
	}
}

// SetSystem says what the computer's clock shows. It is used only while there is no time from GNSS.
func (c *Clock) SetSystem(at instant, utc time.Time) {
	c.SystemOffsetS = int64(math.Round(window.InstantOf(utc).SecondsSince(at)))
	if !c.fromGNSS(at) {
		c.overrule(true)
		c.OffsetS = c.SystemOffsetS
	}
}

// overrule takes a time that is being refused, at the crew's word. Withdrawing that word brings back the earlier time.
func (c *Clock) overrule(withdraw bool) {
	c.Overruled = !withdraw && c.LeaptAt == c.ConfirmedAt && c.LeaptAt != never
	if withdraw {
		c.OffsetS -= c.TrustedLeapS
		c.TrustedS, c.TrustedLeapS = 0, 0
	} else if c.Overruled || c.TrustedS > 0 {
		c.TrustedS = overruleTicks
	}
}

// pass lets some seconds of the crew's word pass, and returns those that are left.
func (c *Clock) pass(seconds int) int {
	c.TrustedS = max(0, c.TrustedS-seconds)
	if c.TrustedS == 0 {
		c.overrule(true)
	}
	return c.TrustedS
}
