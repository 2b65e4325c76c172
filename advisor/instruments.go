package advisor

import (
	"math"
	"time"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// How long the slower quantities stay good.
const (
	depthStaleAfter     = 30 * time.Second
	weatherStaleAfter   = 10 * time.Minute
	variationStaleAfter = time.Hour
)

// The standing of the sentences that give a heading.
const (
	compassWithBorrowedVariation = iota
	compassWithVariation
	repeatedGyro
	gyro
)

// instruments holds the newest word from everything but the anemometers.
type instruments struct {
	Heading, Variation channel[float64]
	Track              channel[track]
	BottomTrack        channel[wind.Motion]
	Log                channel[wind.Motion]
	LogWatch           logWatch
	Position           channel[position]
	Heel, Rudder       channel[float64]
	RollRateRadS       float64
	Shafts             [2]channel[float64] // rev/s, by even and odd number
	PitchSeen          bool                // the propeller's pitch is controllable
	Depth              channel[sounding]
	Pressure           channel[float64]
	Temperature        channel[float64]
}

// track is the motion over the ground by GNSS.
type track struct {
	SpeedMS   float64
	CourseRad nmea.Optional
	Doubtful  bool
}

type position struct{ LatitudeRad, LongitudeRad float64 }

type sounding struct{ DepthM, OffsetM float64 }

func (in *instruments) read(r arrival, stale time.Duration) {
	in.readHeading(r, stale)
	in.readSpeed(r, stale)
	in.readShaft(r, stale)
	if r.LatitudeRad.Valid && r.LongitudeRad.Valid {
		in.Position.offer(r, 0, stale, position{r.LatitudeRad.Value, r.LongitudeRad.Value})
	}
	if r.DepthM.Valid {
		in.Depth.offer(r, 0, depthStaleAfter, sounding{r.DepthM.Value, r.DepthOffsetM.Value})
	}
	// Values beyond any measured at sea level come from an engine room or a fault.
	if p := r.AirPressurePa; p.Valid && p.Value > 85e3 && p.Value < 110e3 {
		in.Pressure.offer(r, 0, weatherStaleAfter, p.Value)
	}
	if t := r.AirTemperatureK; t.Valid && t.Value > 213 && t.Value < 333 {
		in.Temperature.offer(r, 0, weatherStaleAfter, t.Value)
	}
}

func (in *instruments) readHeading(r arrival, stale time.Duration) {
	if r.VariationRad.Valid {
		in.Variation.offer(r, 0, stale, r.VariationRad.Value)
	}
	switch {
	case r.HeadingRad.Valid:
		standing := repeatedGyro
		switch r.Type {
		case "HDT", "THS":
			standing = gyro
		case "HDG":
			standing = compassWithVariation
		}
		in.Heading.offer(r, standing, stale, r.HeadingRad.Value)
	case r.MagneticHeadingRad.Valid:
		if heading := in.fromMagnetic(r.at, r.MagneticHeadingRad.Value); heading.Valid {
			in.Heading.offer(r, compassWithBorrowedVariation, stale, heading.Value)
		}
	}
}

// fromMagnetic returns a true direction, if the variation is known.
func (in *instruments) fromMagnetic(now instant, rad float64) nmea.Optional {
	if !in.Variation.fresh(now, variationStaleAfter) {
		return nmea.Optional{}
	}
	return nmea.Some(wind.Wrap(rad + in.Variation.Value))
}

func (in *instruments) readSpeed(r arrival, stale time.Duration) {
	if r.GroundSpeedMS.Valid {
		course := r.CourseRad
		if !course.Valid && r.MagneticCourseRad.Valid {
			course = in.fromMagnetic(r.at, r.MagneticCourseRad.Value)
		}
		in.Track.offer(r, 0, stale, track{r.GroundSpeedMS.Value, course, r.Doubtful || r.Estimated})
	}
	if r.GroundAheadMS.Valid && r.GroundStarboardMS.Valid {
		in.BottomTrack.offer(r, 0, stale, wind.Motion{AheadMS: r.GroundAheadMS.Value, StarboardMS: r.GroundStarboardMS.Value})
	}
	if r.WaterAheadMS.Valid {
		m, axes := wind.Motion{AheadMS: r.WaterAheadMS.Value}, 1
		if r.WaterStarboardMS.Valid {
			m.StarboardMS, axes = r.WaterStarboardMS.Value, 2
		}
		if in.Log.offer(r, axes, stale, m) {
			w := in.way(r.at, stale)
			in.LogWatch.read(r.at, m.AheadMS, nmea.Optional{Value: w.Ground.AheadMS, Valid: w.HasGround})
		}
	}
}

// readRudder reports whether the reading's rudder was taken.
func (in *instruments) readRudder(r arrival, stale time.Duration) bool {
	rudder := meanOf(r.RudderRad, r.PortRudderRad)
	if !rudder.Valid {
		return false
	}
	standing := 0
	if r.Type == "RSA" {
		standing = 1
	}
	return in.Rudder.offer(r, standing, stale, rudder.Value)
}

func (in *instruments) readShaft(r arrival, stale time.Duration) {
	if !r.ShaftRevS.Valid {
		return
	}
	// A fixed propeller may be sent with zero pitch, so zero means no thrust only
	// once some other pitch has been seen.
	const flatPitch = 0.05
	revS, pitch := r.ShaftRevS.Value, r.PitchFraction
	in.PitchSeen = in.PitchSeen || math.Abs(pitch.Value) > flatPitch
	switch {
	case !pitch.Valid || !in.PitchSeen:
	case pitch.Value < -flatPitch:
		revS = -math.Abs(revS)
	case pitch.Value <= flatPitch:
		revS = 0
	}
	in.Shafts[r.ShaftNumber&1].offer(r, 0, stale, revS)
}

// readHeel reports whether the reading's heel was taken.
func (in *instruments) readHeel(r arrival, stale time.Duration) bool {
	if !r.HeelRad.Valid {
		return false
	}
	last := in.Heel
	if !in.Heel.offer(r, 0, stale, r.HeelRad.Value) {
		return false
	}
	// Over a shorter time the noise of the sensor and of the link swamps the rate.
	const shortestS, longestS = 0.05, 2
	if dt := r.at.secondsSince(last.At); !last.Heard || last.From != in.Heel.From || dt > longestS {
		in.RollRateRadS = 0
	} else if dt >= shortestS {
		in.RollRateRadS = (in.Heel.Value - last.Value) / dt
	}
	return true
}

// meanOf returns the mean of those of a and b that are present.
func meanOf(a, b nmea.Optional) nmea.Optional {
	switch {
	case a.Valid && b.Valid:
		return nmea.Some((a.Value + b.Value) / 2)
	case a.Valid:
		return a
	}
	return b
}

// way is how the ship is moving and lying at one moment.
type way struct {
	HeadingRad          nmea.Optional
	Ground, Water       wind.Motion
	HasGround, HasWater bool
	// AssumedCourse is set where, for want of a heading or a course, she is taken
	// to move over the ground the way she points.
	AssumedCourse bool
	Attitude      wind.Attitude
}

// atRestMS is the speed under which a receiver may give no course.
const atRestMS = 0.25

func (in *instruments) way(now instant, stale time.Duration) way {
	w := way{HeadingRad: reading(&in.Heading, now, stale)}
	if in.Log.fresh(now, stale) && !in.LogWatch.Failed {
		w.Water, w.HasWater = in.Log.Value, true
	}
	if in.Heel.fresh(now, stale) {
		w.Attitude = wind.Attitude{HeelRad: in.Heel.Value, RollRateRadS: in.RollRateRadS}
	}
	t, tracked := in.Track.Value, in.Track.fresh(now, stale)
	w.HasGround = true
	switch {
	case tracked && t.CourseRad.Valid && w.HeadingRad.Valid:
		w.Ground = wind.Toward(t.SpeedMS, t.CourseRad.Value-w.HeadingRad.Value)
	case in.BottomTrack.fresh(now, stale):
		w.Ground = in.BottomTrack.Value
	case tracked && t.SpeedMS < atRestMS:
	case tracked:
		w.Ground, w.AssumedCourse = wind.Motion{AheadMS: t.SpeedMS}, true
	default:
		w.HasGround = false
	}
	return w
}

// best returns the motion to take out of the apparent wind, and the rank of the result.
func (w *way) best() (wind.Motion, rank) {
	switch {
	case w.HasGround && !w.AssumedCourse:
		return w.Ground, groundWind
	case w.HasWater:
		return w.Water, waterWind
	case w.HasGround:
		return w.Ground, assumedGroundWind
	}
	return wind.Motion{}, apparentWind
}

// The grades of a speed for steering.
const (
	speedOverGround   = 1
	speedThroughWater = 2
)

// steeringSpeed returns her speed ahead, and its grade; zero for none.
func (w *way) steeringSpeed() (speedMS float64, speedGrade uint8) {
	switch {
	case w.HasWater:
		return w.Water.AheadMS, speedThroughWater
	case w.HasGround:
		return w.Ground.AheadMS, speedOverGround
	}
	return 0, 0
}

// groundSpeedMS is zero when it is unknown.
func (w *way) groundSpeedMS() float64 { return speedOf(w.Ground) }

func speedOf(m wind.Motion) float64 {
	return math.Sqrt(m.AheadMS*m.AheadMS + m.StarboardMS*m.StarboardMS)
}

// waterDepthM takes a transducer with no offset to be at the keel.
func (s sounding) waterDepthM(draughtM float64) nmea.Optional {
	switch {
	case s.OffsetM > 0:
		return nmea.Some(s.DepthM + s.OffsetM)
	case draughtM > 0:
		return nmea.Some(s.DepthM + s.OffsetM + draughtM)
	}
	return nmea.Optional{}
}
