package instrument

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

// instruments holds the newest word from everything but the anemometers.
type instruments struct {
	Heading      channel[float64]     `json:"heading"`
	Variation    channel[float64]     `json:"variation"`
	Track        channel[track]       `json:"track"`
	BottomTrack  channel[wind.Motion] `json:"bottomTrack"`
	Log          channel[wind.Motion] `json:"log"`
	Position     channel[Position]    `json:"position"`
	Heel         channel[float64]     `json:"heel"`
	Rudder       channel[float64]     `json:"rudder"`
	RollRateRadS float64              `json:"rollRateRadS"`
	Inclinometer recentRoll           `json:"inclinometer"`
	Shafts       [2]channel[float64]  `json:"shafts"`    // rev/s, by even and odd number
	PitchSeen    bool                 `json:"pitchSeen"` // the propeller's pitch is controllable
	Depth        channel[sounding]    `json:"depth"`
	NoBottomAt   instant              `json:"noBottomAt"` // when that sounder last sent no depth
	Pressure     channel[float64]     `json:"pressure"`
	Temperature  channel[float64]     `json:"temperature"`
	TurnRate     channel[float64]     `json:"turnRate"`

	// Heading, Track, Position and Log are fed by those of these that are believed.
	Compasses  witnesses[compass]  `json:"compasses"`
	Receivers  witnesses[receiver] `json:"receivers"`
	Logs       witnesses[speedLog] `json:"logs"`
	NoFix      noFix               `json:"noFix"`
	SoundTrack channel[track]      `json:"soundTrack"` // the last Track that did not rest on the crew's word
	// Speeds is the trust in log and GNSS together, for when nothing says which is wrong.
	Speeds          Trust `json:"speeds"`
	OddCurrentTicks int   `json:"oddCurrentTicks"`
}

type sounding struct {
	DepthM  float64 `json:"depthM"`
	OffsetM float64 `json:"offsetM"`
}

func (in *instruments) readSounderAndAir(r Arrival) {
	if r.DepthM.Valid {
		in.Depth.offer(r, 0, depthStaleAfter, sounding{r.DepthM.Value, r.DepthOffsetM.Value})
	} else if r.NoBottom() && r.IsFrom(&in.Depth.From) {
		in.NoBottomAt = r.At
	}
	// Values beyond any measured at sea level come from an engine room or a fault.
	const leastPa, mostPa, leastK, mostK = 85e3, 110e3, 213, 333
	if p := r.AirPressurePa; p.Valid && p.Value > leastPa && p.Value < mostPa {
		in.Pressure.offer(r, 0, weatherStaleAfter, p.Value)
	}
	if t := r.AirTemperatureK; t.Valid && t.Value > leastK && t.Value < mostK {
		in.Temperature.offer(r, 0, weatherStaleAfter, t.Value)
	}
}

func (p *Panel) readRudder(r Arrival) {
	rudder := meanOf(r.RudderRad, r.PortRudderRad)
	standing := 0
	if r.MeasuredBy() == nmea.RudderSensor {
		standing = 1
	}
	if p.Instruments.Rudder.offer(r, standing, p.stale, rudder.Value) {
		p.Motion.RudderSum.add(rudder.Value)
	}
}

func (in *instruments) readShaft(r Arrival, stale time.Duration) {
	// A fixed propeller may be sent with zero pitch, so zero means no thrust only
	// once some other pitch has been seen.
	const flatPitch = 0.05
	revS := r.ShaftRevS.Value
	pitch := r.PitchFraction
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

// readHeel takes nothing from a frozen inclinometer, which then counts as silent.
func (p *Panel) readHeel(r Arrival) {
	in := &p.Instruments
	same := in.Heel.Heard && r.IsFrom(&in.Heel.From)
	changeRad := r.HeelRad.Value - in.Heel.Value
	dtS := r.At.SecondsSince(in.Heel.At)
	if same && in.Inclinometer.frozen(r.At, changeRad, &p.Checks) || !in.Heel.offer(r, 0, p.stale, r.HeelRad.Value) {
		return
	}
	p.Motion.HeelSum.add(r.HeelRad.Value)
	p.Roll.read(r.At, r.HeelRad.Value)
	// Over a shorter time the noise of the sensor and of the link swamps the rate.
	const shortestS, longestS = 0.05, 2
	if !same || dtS > longestS {
		in.RollRateRadS = 0
	} else if dtS >= shortestS {
		in.RollRateRadS = changeRad / dtS
	}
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

// observe fills in the present values.
func (in *instruments) observe(now instant, stale time.Duration, draughtM float64, o *Readings) {
	if t := in.Track.Value; in.Track.fresh(now, stale) {
		o.CourseRad = t.CourseRad
		o.GroundSpeedMS = nmea.Some(t.SpeedMS)
		o.DoubtfulFix = t.Doubtful
	}
	if p := in.Position.Value; in.Position.fresh(now, stale) {
		o.LatitudeRad = nmea.Some(p.LatitudeRad)
		o.LongitudeRad = nmea.Some(p.LongitudeRad)
	}
	o.HeelRad = reading(&in.Heel, now, stale)
	o.RudderRad = reading(&in.Rudder, now, stale)
	o.ShaftsRevS = [2]nmea.Optional{reading(&in.Shafts[0], now, stale), reading(&in.Shafts[1], now, stale)}
	o.ShaftRevS = meanOf(o.ShaftsRevS[0], o.ShaftsRevS[1])
	if in.Depth.fresh(now, depthStaleAfter) {
		o.DepthM = in.Depth.Value.waterDepthM(draughtM)
	}
	if in.Pressure.fresh(now, weatherStaleAfter) && in.Temperature.fresh(now, weatherStaleAfter) {
		o.AirDensityKgM3 = nmea.Some(wind.AirDensity(in.Pressure.Value, in.Temperature.Value))
	}
	compass := in.Heading.Standing == compassWithVariation || in.Heading.Standing == compassWithBorrowedVariation
	o.MagneticHeading = o.Way.HeadingRad.Valid && compass
}
