package sensors

import (
	"math"
	"math/cmplx"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// vaneCheck finds a vane that has stuck.
type vaneCheck struct {
	Still instrument.Stillness `json:"still"`
	// These are of when the angle last moved by more than stuckAngleRad, Samples ago.
	AngleRad   float64       `json:"angleRad"`
	HeadingRad nmea.Optional `json:"headingRad"`
	True       wind.Vector   `json:"true"` // off the bow
	Samples    int           `json:"samples"`
}

// checkVane holds the raw angle against her turns and against its own flutter. It takes at most a sample a tick.
func (s *anemometer) checkVane(heading nmea.Optional) {
	const stuckAngleRad, freedRad, leastSamples, mostSamples, windyMS = 2 * degree, 5 * degree, 8, 300, 5
	v := &s.Vane
	read := s.Newest.Read
	motion, _ := s.Newest.Way.Best()
	moving := instrument.SpeedOf(motion) > instrument.CourseSpeedMS
	changed := v.Still.Note(read.FromRad)
	v.Samples++
	swung := instrument.ApartRad(read.FromRad, v.AngleRad) > stuckAngleRad
	if swung || v.Samples > mostSamples || !heading.Valid || !v.HeadingRad.Valid {
		newest := &s.Averages.Newest
		*v = vaneCheck{v.Still, read.FromRad, heading, wind.Vector{SpeedMS: newest.SpeedMS, FromRad: newest.OffBow.Value}, 0}
	}
	if t := &s.Doubts.Trust; t.Doubt == instrument.VaneStuck || t.Overruled == instrument.VaneStuck {
		moves := swung || changed && v.Still.Liveliness > 0.5
		if at := s.Doubts.NoisyStuckRad; at.Valid {
			moves = instrument.ApartRad(read.FromRad, at.Value) > freedRad
		}
		if moves {
			t.Confirm(revivalSamples)
		}
	} else {
		s.Doubts.NoisyStuckRad = nmea.Optional{}
	}
	if !moving || read.SpeedMS < breezeMS {
		return // at rest the vane has no bearing on the wind's speed
	}
	// Turbulence that moves the cups moves the vane.
	if v.Still.Missed(30) && min(read.SpeedMS, s.Averages.Newest.SpeedMS) > windyMS {
		if flutterMS, _ := s.Averages.Steps.MeanOver(0, oneMinute/3); flutterMS > leastFlutter*read.SpeedMS {
			s.Doubts.Trust.Contradict(instrument.VaneStuck)
		}
	}
	// A fast ship in light air carries her own head wind round with her, so ask what the angle should now be.
	if turnRad := wind.Signed(heading.Value - v.HeadingRad.Value); math.Abs(turnRad) > 2*instrument.StuckTurnRad && v.Samples >= leastSamples {
		expected := wind.Apparent(wind.Vector{SpeedMS: v.True.SpeedMS, FromRad: v.True.FromRad - turnRad}, motion)
		if v.True.SpeedMS > breezeMS && instrument.ApartRad(expected.FromRad, s.Apparent.FromRad) > 15*degree {
			s.Doubts.Trust.Contradict(instrument.VaneStuck)
			if v.Still.Alive() {
				s.Doubts.NoisyStuckRad = nmea.Some(v.AngleRad)
			}
		}
	}
}

// vector has north as its real part and east as its imaginary part. JSON has no complex numbers.
type vector struct {
	North float64 `json:"north"`
	East  float64 `json:"east"`
}

func vectorOf(c complex128) vector   { return vector{real(c), imag(c)} }
func (v vector) complex() complex128 { return complex(v.North, v.East) }

// leg is her motion and the last minute's true wind, at one look.
type leg struct {
	Valid      bool    `json:"valid"`
	HeadingRad float64 `json:"headingRad"`
	Velocity   vector  `json:"velocity"`
	Wind       vector  `json:"wind"` // where it comes from
	WindMS     float64 `json:"windMS"`
}

// like reports whether neither she nor the wind has changed much between two looks.
func (l *leg) like(o *leg) bool {
	return o.Valid && instrument.ApartRad(l.HeadingRad, o.HeadingRad) < instrument.StuckTurnRad && l.velocityChangeMS(o) < 1 &&
		math.Abs(l.WindMS-o.WindMS) < 0.15*l.WindMS+0.5
}

func (l *leg) velocityChangeMS(o *leg) float64 {
	return cmplx.Abs(l.Velocity.complex() - o.Velocity.complex())
}

// turnCheck uses her manoeuvres as a test signal: the true wind does not change with them.
type turnCheck struct {
	Earlier     [2]leg `json:"earlier"`     // the last two looks
	SteadyLooks int    `json:"steadyLooks"` // since she last turned
	Before      leg    `json:"before"`      // the last steady leg before a manoeuvre
	BeforeLooks int    `json:"beforeLooks"`
	// Response is the last manoeuvre's change of apparent wind over its change of velocity, if that was far from 1.
	Response vector `json:"response"`
	Strange  bool   `json:"strange"`
}

// checkTurns is called at each look.
func (a *anemometers) checkTurns(s *anemometer, now instant, heading nmea.Optional) {
	const longestManoeuvreLooks = 15 * oneMinute / lookTicks
	c := &s.Turns
	motion, rank := s.Newest.Way.Best()
	avg := &s.Averages
	this := leg{Valid: heading.Valid && rank > instrument.SensorWind && avg.Minute.Full(), HeadingRad: heading.Value, WindMS: avg.Minute.Mean()}
	c.BeforeLooks++
	if c.BeforeLooks > longestManoeuvreLooks {
		c.Before = leg{}
	}
	if !this.Valid {
		c.Earlier = [2]leg{}
		return
	}
	this.Velocity = vectorOf(complex(motion.AheadMS, motion.StarboardMS) * cmplx.Rect(1, heading.Value))
	if avg.FromNorth.X.Full() {
		this.Wind = vector{avg.FromNorth.X.Mean(), avg.FromNorth.Y.Mean()}
	}
	steady := this.like(&c.Earlier[0]) && this.like(&c.Earlier[1])
	c.SteadyLooks++
	if instrument.ApartRad(this.HeadingRad, c.Earlier[1].HeadingRad) > instrument.StuckTurnRad/2 {
		c.SteadyLooks = 0
	}
	c.Earlier = [2]leg{this, c.Earlier[0]}

	// A lee is left behind when the wind comes from another side.
	if d := &s.Doubts; steady && !c.Strange && instrument.ApartRad(s.Apparent.FromRad, d.TurnAngleRad) > 45*degree {
		d.Turn = dispute{}
	}
	turned := c.Before.Valid && instrument.ApartRad(this.HeadingRad, c.Before.HeadingRad) > instrument.StuckTurnRad
	if turned && c.SteadyLooks <= 2 {
		a.checkFallWithTurn(s, now)
	}
	if !steady {
		return
	}
	// A small or slow manoeuvre may yet go on, so the leg before it is kept for a while.
	begun := turned || c.Before.Valid && this.velocityChangeMS(&c.Before) > 1
	if !begun || s.checkResponse(&this) || this.like(&c.Before) {
		c.Before = this
		c.BeforeLooks = 0
	}
}

// checkFallWithTurn disputes a true wind that fell while she turned, as it does in the funnel's lee.
func (a *anemometers) checkFallWithTurn(s *anemometer, now instant) {
	// Weather alone may take a fifth of the wind in three minutes, and more in a longer time.
	const windyMS, leastMS, withinTicks = 10, 4, 5 * oneMinute
	actual := step{afterMS: s.Averages.Minute.Mean()}
	for age := oneMinute; age <= withinTicks; age += lookTicks {
		meanMS, _ := s.Averages.TenMinutes.MeanOver(age, oneMinute)
		leastShare := max(0.22, 0.08*float64(age)/oneMinute)
		if meanMS >= windyMS && meanMS-actual.afterMS >= max(leastMS, leastShare*meanMS) {
			actual.beforeMS = max(actual.beforeMS, meanMS)
		}
	}
	dropMS := actual.beforeMS - actual.afterMS
	if dropMS <= 0 || s.squallEnded(actual, tenMinutes-oneMinute) || a.twinAgrees(s, now) {
		return
	}
	feltMS, _ := s.Felt.MeanOver(0, lookTicks)
	s.Doubts.Turn.raise(dropMS / max(feltMS, calmMS))
	s.Doubts.TurnAngleRad = s.Apparent.FromRad
}

// checkResponse judges a manoeuvre, and reports false if it was too small to judge. The apparent wind
// should change by just as much as her velocity. A vane that is out by an angle turns that change
// by the angle, and slow cups shrink it. A shift of wind can do the same once, but not twice alike.
func (s *anemometer) checkResponse(after *leg) bool {
	const leastChangeMS, strange, sound = 5, 0.65, 0.3
	c := &s.Turns
	change := after.Velocity.complex() - c.Before.Velocity.complex()
	// The flow round the ship distorts a strong wind by more than a small manoeuvre changes it.
	if cmplx.Abs(change) < max(leastChangeMS, after.WindMS/2) || after.Wind == (vector{}) || c.Before.Wind == (vector{}) {
		return false
	}
	response := 1 + (after.Wind.complex()-c.Before.Wind.complex())/change
	wasStrange := c.Strange
	c.Strange = cmplx.Abs(response-1) > strange && cmplx.Abs(response) < 1+sound
	t := &s.Doubts.Trust
	switch {
	case cmplx.Abs(response-1) < sound && (t.Doubt == instrument.Misaligned || t.Doubt == instrument.Dropped || t.Overruled == instrument.Misaligned):
		t.Confirm(1)
		s.Doubts.Step = dispute{}
	case c.Strange && wasStrange && cmplx.Abs(response-c.Response.complex()) < sound*cmplx.Abs(response-1):
		t.Contradict(instrument.Misaligned)
	}
	c.Response = vectorOf(response)
	return true
}
