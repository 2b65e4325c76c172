package instrument

import (
	"math"
	"time"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/window"
	"beamwind/model/wind"
	"beamwind/nmea"
)

const (
	steadyTurnRad = 8 * degree // the most that the heading may change in a minute and still be steady
	turnRateTicks = 10
)

// Motion holds the recent heel, rudder, heading and speed. Its windows of angles are in degrees.
type Motion struct {
	Heel        window.Window `json:"heel"`
	Rudder      window.Window `json:"rudder"`
	HeelSum     tally         `json:"heelSum"`
	RudderSum   tally         `json:"rudderSum"`
	Turns       window.Window `json:"turns"`      // the change of heading in each second
	HeadingRad  nmea.Optional `json:"headingRad"` // at the last tick
	HeadingFrom Sender        `json:"headingFrom"`
	Switched    bool          `json:"switched"` // at this tick, from one compass to another
	Speed       window.Window `json:"speed"`    // in m/s, all from the source of SpeedGrade
	SpeedGrade  SpeedGrade    `json:"speedGrade"`
	GroundSpeed window.Window `json:"groundSpeed"` // in m/s
	MovedAt     instant       `json:"movedAt"`     // when she last made way under power or over the ground
}

// tally sums the angles that arrive between two ticks.
type tally struct {
	Sum   float64 `json:"sum"`
	Count int     `json:"count"`
}

func (t *tally) add(rad float64) {
	t.Sum += rad
	t.Count++
}

// take returns the mean in thousandths of a degree and starts again. With no
// samples it falls back on the newest value.
func (t *tally) take(newest nmea.Optional) milli {
	taken := *t
	*t = tally{}
	switch {
	case !newest.Valid:
		return absent
	case taken.Count == 0:
		return window.ToMilli(newest.Value / degree)
	}
	return window.ToMilli(taken.Sum / float64(taken.Count) / degree)
}

func newMotionHistory() Motion {
	return Motion{
		Heel:        window.New(twoMinutes),
		Rudder:      window.New(oneMinute),
		Turns:       window.New(oneMinute),
		Speed:       window.New(oneMinute),
		GroundSpeed: window.New(oneMinute),
		MovedAt:     never,
	}
}

// tick takes the present values from the observation, and adds to it what follows from their history.
func (m *Motion) tick(now instant, skipped int, headingFrom Sender, o *Readings) {
	for _, w := range [...]*window.Window{&m.Heel, &m.Rudder, &m.Turns, &m.Speed, &m.GroundSpeed} {
		w.Skip(skipped)
	}
	m.Heel.Push(m.HeelSum.take(o.HeelRad))
	m.Rudder.Push(m.RudderSum.take(o.RudderRad))
	m.noteHeading(o.Way.HeadingRad, headingFrom)
	m.noteSpeed(o.Way.SteeringSpeed())
	overGround := absent
	if o.Way.HasGround {
		overGround = window.ToMilli(o.Way.Ground.AheadMS)
	}
	m.GroundSpeed.Push(overGround)

	// With under a minute of heel, one roll would pass for a list.
	if m.Heel.Count() >= oneMinute && o.HeelRad.Valid {
		o.MeanHeelDeg = nmea.Some(m.Heel.Mean())
	}
	o.MeanHeelFull = m.Heel.Full()
	if m.Rudder.Full() && o.RudderRad.Valid {
		o.MeanRudderDeg = nmea.Some(m.Rudder.Mean())
	}
	if degPerS, ok := m.Turns.MeanOver(0, turnRateTicks); ok && o.Way.HeadingRad.Valid {
		o.TurnRateRadS = nmea.Some(degPerS * degree)
	}
	o.Turning = math.Abs(m.minuteTurnRad()) > steadyTurnRad
	o.SteadyHeading = m.Turns.Full() && !o.Turning
	if !o.Turning { // a turn slows her with the engine driving
		o.SlowingMS2 = slowingMS2(&m.Speed)
		// A log that fouls, or a tide line, slows only one of the two.
		if m.GroundSpeed.Count() == oneMinute {
			o.SlowingMS2 = min(o.SlowingMS2, slowingMS2(&m.GroundSpeed))
		}
	}
	o.Lying = m.lying(now, o)
}

// noteHeading takes no change of compass for a turn.
func (m *Motion) noteHeading(heading nmea.Optional, from Sender) {
	m.Switched = from != m.HeadingFrom || heading.Valid != m.HeadingRad.Valid
	m.HeadingFrom = from
	turn := absent
	if heading.Valid && !m.Switched {
		turn = window.ToMilli(wind.Signed(heading.Value-m.HeadingRad.Value) / degree)
	}
	m.Turns.Push(turn)
	m.HeadingRad = heading
}

// noteSpeed starts the window again when the source changes, which is no change of speed.
func (m *Motion) noteSpeed(speedMS float64, grade SpeedGrade) {
	if grade != m.SpeedGrade {
		m.Speed.Erase(oneMinute)
	}
	m.SpeedGrade = grade
	if grade != NoSpeed {
		m.Speed.Push(window.ToMilli(speedMS))
	}
}

// minuteTurnRad compares the mean heading of the last half minute with that of
// the half before, so that yawing is no turn.
func (m *Motion) minuteTurnRad() float64 {
	var sum milli
	for age := range oneMinute {
		if turn := m.Turns.At(age); turn != absent {
			sum += turn * milli(min(age+1, oneMinute-1-age))
		}
	}
	const half = oneMinute / 2
	return 2 * sum.Float() / half * degree
}

// slowingMS2 compares the two ends of the last minute.
func slowingMS2(speed *window.Window) float64 {
	const ends = 15
	if speed.Count() < oneMinute {
		return 0
	}
	var lost milli
	for age := range ends {
		lost += speed.At(oneMinute-ends+age) - speed.At(age)
	}
	return max(0, lost.Float()/ends/(oneMinute-ends))
}

// lying reports whether she has for some minutes stayed in one place with no shaft
// turning, as at anchor, whatever the tide past her log. An unknown shaft is not a stopped one: she
// may be stemming a stream, so then the log too must show little.
func (m *Motion) lying(now instant, o *Readings) bool {
	const stillMS, lyingAfter = 0.5, 3 * time.Minute
	driven := o.ShaftsRevS[0].Value != 0 || o.ShaftsRevS[1].Value != 0
	if !o.ShaftRevS.Valid {
		driven = SpeedOf(o.Way.Water) > speedsApartMS
	}
	if !o.Way.HasGround || o.Way.GroundSpeedMS() > stillMS || driven {
		m.MovedAt = now
	}
	return !now.Within(lyingAfter, m.MovedAt)
}

// ChangeMS bounds the change in her own velocity between two ages, which are under 55 ticks.
func (m *Motion) ChangeMS(newerAge, olderAge int) float64 {
	newerMS, hasNewer := m.Speed.MeanOver(newerAge, 5)
	olderMS, hasOlder := m.Speed.MeanOver(olderAge, 5)
	if !hasNewer || !hasOlder {
		return 0
	}
	degPerS, _ := m.Turns.MeanOver(newerAge, olderAge-newerAge)
	return math.Abs(newerMS-olderMS) + math.Abs(newerMS*degPerS*degree)*float64(olderAge-newerAge)
}

// heldRudder is the reading that the rudder indicator has kept.
type heldRudder struct {
	HeldRad   float64       `json:"heldRad"`
	HeldS     int           `json:"heldS"`     // since the reading changed, or since the last look
	NeededDeg nmea.Optional `json:"neededDeg"` // at the first look at this reading
	Stuck     bool          `json:"stuck"`
}

func (c *heldRudder) stuck(rudderRad nmea.Optional, dtS int, neededDeg func() (float64, bool), checks *check.Log) bool {
	const lookEveryS = 300
	if !rudderRad.Valid {
		return false
	}
	if rudderRad.Value != c.HeldRad {
		*c = heldRudder{HeldRad: rudderRad.Value}
	}
	c.HeldS += dtS
	if c.HeldS < lookEveryS {
		return c.Stuck
	}
	c.HeldS = 0
	switch deg, known := neededDeg(); {
	case !known:
	case !c.NeededDeg.Valid:
		c.NeededDeg = nmea.Some(deg)
	case checks.Fails(rudderStuckID, rudderStuck.ratio(deg, c.NeededDeg.Value)):
		c.Stuck = true
	}
	return c.Stuck
}
