package instrument

import (
	"math"
	"time"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// Way is how the ship is moving and lying at one moment.
type Way struct {
	HeadingRad nmea.Optional `json:"headingRad"`
	Ground     wind.Motion   `json:"ground"`
	Water      wind.Motion   `json:"water"`
	HasGround  bool          `json:"hasGround"`
	HasWater   bool          `json:"hasWater"`
	// AssumedCourse is set where, for want of a heading or a course, she is taken
	// to move over the ground the way she points.
	AssumedCourse bool `json:"assumedCourse"`
	// GroundSpeedProved is set where her rudder has shown that GNSS is right and the log wrong.
	GroundSpeedProved bool          `json:"groundSpeedProved"`
	Attitude          wind.Attitude `json:"attitude"`
}

// Rank orders the kinds of wind by how well they stand for the true one. The
// numbers are kept in histories, and must not change.
type Rank uint8

// The ranks.
const (
	NoWind            Rank = 0
	DoubtedWind       Rank = 1 // from a sensor that was last seen at odds with its twin
	ApparentWind      Rank = 2
	SensorWind        Rank = 3 // the instrument's own true wind
	AssumedGroundWind Rank = 4
	WaterWind         Rank = 5
	GroundWind        Rank = 6
)

// Best returns the motion to take out of the apparent wind, and the rank of the result.
func (w *Way) Best() (wind.Motion, Rank) {
	switch {
	case w.HasGround && !w.AssumedCourse:
		return w.Ground, GroundWind
	case w.HasWater:
		return w.Water, WaterWind
	case w.HasGround:
		return w.Ground, AssumedGroundWind
	}
	return wind.Motion{}, ApparentWind
}

// SpeedGrade orders the sources of her speed for steering. The numbers are kept in histories, and must not change.
type SpeedGrade uint8

// The grades.
const (
	NoSpeed           SpeedGrade = 0
	SpeedOverGround   SpeedGrade = 1
	SpeedThroughWater SpeedGrade = 2
)

// SteeringSpeed returns her speed ahead, and its grade.
func (w *Way) SteeringSpeed() (speedMS float64, grade SpeedGrade) {
	switch {
	case w.HasWater:
		return w.Water.AheadMS, SpeedThroughWater
	case w.GroundSpeedProved:
		return w.Ground.AheadMS, SpeedThroughWater
	case w.HasGround:
		return w.Ground.AheadMS, SpeedOverGround
	}
	return 0, NoSpeed
}

// GroundSpeedMS is zero when it is unknown.
func (w *Way) GroundSpeedMS() float64 { return SpeedOf(w.Ground) }

// SpeedOf returns the size of a motion.
func SpeedOf(m wind.Motion) float64 {
	return math.Sqrt(m.AheadMS*m.AheadMS + m.StarboardMS*m.StarboardMS)
}

const (
	// mostCurrentMS is more than runs in all but a few narrows. Heading, log and GNSS
	// that imply more cannot all be right.
	mostCurrentMS = 8 * knot
	// LikelyCurrentMS is allowed for when an alert is to clear without the ground wind.
	LikelyCurrentMS = 6 * knot
	// Her last believed speed stands in for this long, where GNSS is in doubt and there is no log.
	coastFor = time.Minute
	atRestMS = 0.25 // under it a receiver may give no course
)

// Ship is what she can physically do. A figure that is unknown is zero.
type Ship struct {
	LengthM     float64
	MaxSpeedMS  float64
	DoubleEnded bool
}

// Way returns her motion by the instruments that are believed, at a tick or between two.
func (p *Panel) Way(now instant) Way {
	in := &p.Instruments
	w := Way{HeadingRad: reading(&in.Heading, now, p.stale), HasGround: true}
	if in.Log.fresh(now, p.stale) {
		w.Water = in.Log.Value
		w.HasWater = true
	}
	if in.Heel.fresh(now, p.stale) {
		w.Attitude = wind.Attitude{HeelRad: in.Heel.Value, RollRateRadS: in.RollRateRadS}
	}
	t := &in.Track.Value
	tracked := in.Track.fresh(now, p.stale)
	switch {
	case tracked && t.CourseRad.Valid && w.HeadingRad.Valid:
		w.Ground = wind.Toward(t.SpeedMS, t.CourseRad.Value-w.HeadingRad.Value)
	case in.BottomTrack.fresh(now, p.stale):
		w.Ground = in.BottomTrack.Value
	case tracked && t.SpeedMS < atRestMS:
	case tracked, !w.HasWater && in.Track.fresh(now, coastFor) && in.Receivers.doubt(&in.Track.source, now, p.stale) != "":
		w.Ground = wind.Motion{AheadMS: t.SpeedMS}
		w.AssumedCourse = true
	default:
		w.HasGround = false
	}
	// Many logs give no sign. No ordinary stream sets her back as fast as she goes ahead.
	const alikeShare = 0.35
	if w.HasWater && p.ship.backs(w.Ground.AheadMS) && math.Abs(w.Water.AheadMS+w.Ground.AheadMS) < alikeShare*w.Water.AheadMS {
		w.Water.AheadMS = -w.Water.AheadMS
	}
	w.GroundSpeedProved = w.HasGround && !w.HasWater && in.Logs.doubt(&in.Log.source, now, p.stale) == Disagrees
	return w
}

// backs reports whether a speed ahead is one that she can make astern.
func (s *Ship) backs(aheadMS float64) bool {
	const anyShipMS, topSpeedShare = 8 * knot, 0.5
	return aheadMS < -speedsApartMS && (s.DoubleEnded || -aheadMS < max(anyShipMS, topSpeedShare*s.MaxSpeedMS))
}

// crossCheck lets heading, log and GNSS bear witness to each other, and returns her motion by those that are left.
func (p *Panel) crossCheck(now instant) Way {
	in := &p.Instruments
	p.checkReceivers(now)
	p.checkCompasses(now)
	way := p.Way(now)
	groundMS := way.Ground.AheadMS
	if way.Water.AheadMS*in.Log.Value.AheadMS < 0 {
		groundMS = -groundMS // as the log would give it
	}
	tracked := in.Receivers.feeding(&in.Track.source, now, p.stale) != nil || in.BottomTrack.fresh(now, p.stale)
	p.checkLogs(now, nmea.Optional{Value: groundMS, Valid: way.HasGround && tracked})
	p.checkCurrent(now, &way)
	return way
}

// checkCurrent acts on a current that no sea has, which is also how far the ground wind is from the
// water wind. If only the directions differ, the heading is wrong.
// If the speeds differ, nothing says which is wrong: both stay in use, and the bridge is told.
func (p *Panel) checkCurrent(now instant, w *Way) {
	in := &p.Instruments
	water := w.Water
	if !w.HasWater {
		water.AheadMS = w.GroundSpeedMS()
		if p.ship.backs(w.Ground.AheadMS) {
			water.AheadMS = -water.AheadMS
		}
	}
	impliedMS := SpeedOf(wind.Motion{AheadMS: w.Ground.AheadMS - water.AheadMS, StarboardMS: w.Ground.StarboardMS - water.StarboardMS})
	if !w.HasGround || !p.Checks.Fails(oddCurrentID, oddCurrent.ratio(impliedMS, 0)) {
		in.OddCurrentTicks = 0
		if w.HasGround && impliedMS < LikelyCurrentMS {
			in.Speeds.Confirm(RecoveryTicks)
		}
		return
	}
	in.OddCurrentTicks++
	switch compass := in.Compasses.feeding(&in.Heading.source, now, p.stale); {
	case float64(in.OddCurrentTicks) < oddCurrent.forTicks || in.Receivers.feeding(&in.Track.source, now, p.stale) == nil:
	case math.Abs(w.GroundSpeedMS()-SpeedOf(water)) >= speedsApartMS:
		in.Speeds.Contradict(Disagrees)
	case compass != nil:
		compass.Trust.Contradict(Disagrees)
	}
}
