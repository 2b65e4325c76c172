package instrument

import (
	"math"
	"time"

	"beamwind/model/wind"
	"beamwind/nmea"
)

const (
	// mostCurrentMS is more than runs in all but a few narrows. Heading, log and GNSS
	// that imply more cannot all be right.
	mostCurrentMS = 8 * knot
	// LikelyCurrentMS is allowed for when an alert is to clear without the ground wind.
	LikelyCurrentMS = 6 * knot
	// Her last believed speed stands in for this long, where GNSS is in doubt and there is no log.
	coastFor = time.Minute
)

// Ship is what she can physically do. A figure that is unknown is zero.
type Ship struct {
	LengthM     float64
	MaxSpeedMS  float64
	DoubleEnded bool
}

// mostSpeedMS is over the ground. Her top speed may be only an estimate.
func (s *Ship) mostSpeedMS() float64 {
	if s.MaxSpeedMS == 0 {
		return math.Inf(1)
	}
	return 1.5*s.MaxSpeedMS + mostCurrentMS
}

// mostAccelerationMS2 is that of a turn at 20 kn on a radius of one length, and at least 0.5 m/s².
func (s *Ship) mostAccelerationMS2() float64 {
	const unknownLengthM = 30
	if s.LengthM == 0 {
		return 100.0 / unknownLengthM
	}
	return max(0.5, 100/s.LengthM)
}

// atRestMS is the speed under which a receiver may give no course.
const atRestMS = 0.25

// way returns her motion by the instruments that are believed.
func (in *instruments) way(now instant, ship *Ship, stale time.Duration) Way {
	w := Way{HeadingRad: reading(&in.Heading, now, stale), HasGround: true}
	if in.Log.fresh(now, stale) {
		w.Water = in.Log.Value
		w.HasWater = true
	}
	if in.Heel.fresh(now, stale) {
		w.Attitude = wind.Attitude{HeelRad: in.Heel.Value, RollRateRadS: in.RollRateRadS}
	}
	t := &in.Track.Value
	tracked := in.Track.fresh(now, stale)
	switch {
	case tracked && t.CourseRad.Valid && w.HeadingRad.Valid:
		w.Ground = wind.Toward(t.SpeedMS, t.CourseRad.Value-w.HeadingRad.Value)
	case in.BottomTrack.fresh(now, stale):
		w.Ground = in.BottomTrack.Value
	case tracked && t.SpeedMS < atRestMS:
	case tracked, !w.HasWater && in.Track.fresh(now, coastFor) && in.Receivers.doubt(&in.Track.source, now, stale) != "":
		w.Ground = wind.Motion{AheadMS: t.SpeedMS}
		w.AssumedCourse = true
	default:
		w.HasGround = false
	}
	// Many logs give no sign. No ordinary stream sets her back as fast as she goes ahead.
	const alike = 0.35
	if w.HasWater && ship.backs(w.Ground.AheadMS) && math.Abs(w.Water.AheadMS+w.Ground.AheadMS) < alike*w.Water.AheadMS {
		w.Water.AheadMS = -w.Water.AheadMS
	}
	w.GroundSpeedProved = w.HasGround && !w.HasWater && in.Logs.doubt(&in.Log.source, now, stale) == Disagrees
	return w
}

// backs reports whether a speed ahead is one that she can make astern.
func (s *Ship) backs(aheadMS float64) bool {
	mostAsternMS := max(8*knot, s.MaxSpeedMS/2)
	return aheadMS < -speedsApartMS && (s.DoubleEnded || aheadMS > -mostAsternMS)
}

// check lets heading, log and GNSS bear witness to each other, and returns her motion by those that are left.
func (in *instruments) check(now instant, ship *Ship, stale time.Duration) Way {
	in.checkReceivers(now, stale)
	in.checkCompasses(now, stale)
	way := in.way(now, ship, stale)
	groundMS := way.Ground.AheadMS
	if way.Water.AheadMS*in.Log.Value.AheadMS < 0 {
		groundMS = -groundMS // as the log would give it
	}
	// While the heading is in question, so is her speed ahead over the ground.
	tracked := in.Receivers.feeding(&in.Track.source, now, stale) != nil || in.BottomTrack.fresh(now, stale)
	in.checkLogs(now, stale, nmea.Optional{Value: groundMS, Valid: way.HasGround && tracked && !slewed(&way)})
	in.checkCurrent(now, ship, stale, &way)
	return way
}

// slewed reports whether log and GNSS give much the same speed, in directions that differ.
func slewed(w *Way) bool {
	return math.Abs(w.GroundSpeedMS()-SpeedOf(w.Water)) < speedsApartMS && currentMS(w.Ground, w.Water) > speedsApartMS
}

func currentMS(ground, water wind.Motion) float64 {
	return SpeedOf(wind.Motion{AheadMS: ground.AheadMS - water.AheadMS, StarboardMS: ground.StarboardMS - water.StarboardMS})
}

// checkCurrent acts on a current that no sea has, which is also how far the ground wind is from the
// water wind. If only the directions differ, the heading is wrong, unless another compass bears it out.
// If the speeds differ, nothing says which is wrong: both stay in use, and the bridge is told.
func (in *instruments) checkCurrent(now instant, ship *Ship, stale time.Duration, way *Way) {
	const oddTicks = 10
	if !way.HasGround {
		in.OddCurrentTicks = 0
		return
	}
	w := *way
	if !w.HasWater {
		w.Water.AheadMS = w.GroundSpeedMS()
		if ship.backs(w.Ground.AheadMS) {
			w.Water.AheadMS = -w.Water.AheadMS
		}
	}
	impliedMS := currentMS(w.Ground, w.Water)
	if impliedMS < mostCurrentMS {
		in.OddCurrentTicks = 0
		if impliedMS < LikelyCurrentMS {
			in.Speeds.Confirm(RecoveryTicks)
		}
		return
	}
	in.OddCurrentTicks++
	compass := in.Compasses.feeding(&in.Heading.source, now, stale)
	gnss := in.Receivers.feeding(&in.Track.source, now, stale)
	switch {
	case in.OddCurrentTicks < oddTicks || gnss == nil:
	case !slewed(&w):
		in.Speeds.Contradict(Disagrees)
	case compass == nil:
	case in.bornOut(compass, now, stale):
		doubtReceiver(gnss, Disagrees)
	default:
		compass.Trust.Contradict(Disagrees)
	}
}

// bornOut reports whether another compass, which measures for itself and is alive, agrees with this one.
func (in *instruments) bornOut(c *witness[compass], now instant, stale time.Duration) bool {
	for i := range in.Compasses {
		w := &in.Compasses[i]
		independent := w.From != c.From && w.Standing >= 0 && w.Standing != repeatedGyro
		if independent && w.fresh(now, stale) && w.Trust.Believed() && w.Still.Alive() && w.OddTicks == 0 {
			return true
		}
	}
	return false
}
