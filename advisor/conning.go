package advisor

import (
	"math"
	"time"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// steadyTurnRad is the most that the heading may change in a minute and still be steady.
const steadyTurnRad = 8 * degree

// conning holds the recent heel, rudder and heading, in degrees.
type conning struct {
	Heel, Rudder       window
	HeelSum, RudderSum tally  // since the last tick
	Turns              window // the change of heading in each second
	MinuteTurnRad      float64
	MovedAt            instant // when she last made way under power or over the ground
	HeadingRad         nmea.Optional
	Speed              window // in m/s, all from the source of SpeedGrade
	SpeedGrade         uint8
	Excess             float64 // see rudderExcess
	ExcessAt           instant
}

// tally is a mean in the making.
type tally struct {
	Sum   float64
	Count int
}

func (t *tally) add(v float64) { t.Sum, t.Count = t.Sum+v, t.Count+1 }

// take returns the mean in thousandths of a degree and starts again. With no
// samples it falls back on the newest value.
func (t *tally) take(newest nmea.Optional) milli {
	defer func() { *t = tally{} }()
	switch {
	case !newest.Valid:
		return absent
	case t.Count == 0:
		return toMilli(newest.Value / degree)
	}
	return toMilli(t.Sum / float64(t.Count) / degree)
}

func newConning() conning {
	return conning{Heel: newWindow(twoMinutes), Rudder: newWindow(oneMinute), Turns: newWindow(oneMinute), Speed: newWindow(oneMinute), ExcessAt: never, MovedAt: never}
}

func (c *conning) windows() [4]*window { return [...]*window{&c.Heel, &c.Rudder, &c.Turns, &c.Speed} }

func (c *conning) tick(skipped int, heading, heel, rudder nmea.Optional) {
	for _, w := range c.windows() {
		w.skip(skipped)
	}
	c.Heel.push(c.HeelSum.take(heel))
	c.Rudder.push(c.RudderSum.take(rudder))
	turn := absent
	if heading.Valid && c.HeadingRad.Valid {
		turn = toMilli(wind.Signed(heading.Value-c.HeadingRad.Value) / degree)
	}
	c.Turns.push(turn)
	c.HeadingRad = heading

	// The mean heading of the last half minute against the one before, so that yawing is no turn.
	var sum milli
	for age := range oneMinute {
		if turn := c.Turns.at(age); turn != absent {
			sum += turn * milli(min(age+1, oneMinute-1-age))
		}
	}
	const half = oneMinute / 2
	c.MinuteTurnRad = 2 * sum.float() / half * degree
}

// noteSpeed follows tick. A change of source is no change of speed.
func (c *conning) noteSpeed(speedMS float64, grade uint8) {
	if grade != c.SpeedGrade {
		c.Speed.erase(oneMinute)
	}
	if c.SpeedGrade = grade; grade != 0 {
		c.Speed.push(toMilli(speedMS))
	}
}

// slowingMS2 compares the two ends of the last minute. It is zero in a turn, which
// slows her with the engine driving.
func (c *conning) slowingMS2() float64 {
	const ends = 15
	if c.Speed.count < oneMinute || c.turning() {
		return 0
	}
	var lost milli
	for age := range ends {
		lost += c.Speed.at(oneMinute-ends+age) - c.Speed.at(age)
	}
	return max(0, lost.float()/ends/(oneMinute-ends))
}

// meanHeelDeg needs a minute of heel, or one roll would pass for a list.
func (c *conning) meanHeelDeg() Number {
	return maybe(c.Heel.mean(), c.Heel.count >= oneMinute && c.Heel.at(0) != absent)
}

func (c *conning) meanRudderDeg() Number {
	return maybe(c.Rudder.mean(), c.Rudder.full() && c.Rudder.at(0) != absent)
}

func (c *conning) steady() bool {
	return c.Turns.full() && math.Abs(c.MinuteTurnRad) <= steadyTurnRad
}

// turning is not the opposite of steady: with no heading she is neither.
func (c *conning) turning() bool { return math.Abs(c.MinuteTurnRad) > steadyTurnRad }

// rudderExcess returns the rudder that she carries over what is predicted, or 1 if
// that is less or too great for the wind to explain. Near hard over the two stop
// being comparable, so the last ratio is kept for a while.
func (c *conning) rudderExcess(now instant, carriedDeg, predictedDeg Number) float64 {
	const leastDeg, mostDeg, mostExcess, keptFor = 10, 27, 4, 5 * time.Minute
	if deg := math.Abs(carriedDeg.Value); carriedDeg.Valid && predictedDeg.Valid {
		excess := carriedDeg.Value / predictedDeg.Value
		if deg < leastDeg || !(excess > 1 && excess < mostExcess) {
			excess = 1
		}
		if deg <= mostDeg || excess > c.Excess || !now.within(keptFor, c.ExcessAt) {
			c.Excess, c.ExcessAt = excess, now
		}
	}
	if !now.within(keptFor, c.ExcessAt) {
		return 1
	}
	return c.Excess
}

// lying reports whether she has for some minutes stayed in one place with no shaft
// turning, as at anchor, whatever the tide past her log.
func (c *conning) lying(now instant, w *way, shaftRevS nmea.Optional) bool {
	const stillMS, lyingAfter = 0.5, 3 * time.Minute
	if !w.HasGround || w.groundSpeedMS() > stillMS || shaftRevS.Value != 0 {
		c.MovedAt = now
	}
	return !now.within(lyingAfter, c.MovedAt)
}
