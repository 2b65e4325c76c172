package instrument

import (
	"math"
	"math/cmplx"
	"slices"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// Offset is metres over the ground, with north as its real part and east as its imaginary part.
// On board, they are ahead and to starboard.
type Offset = complex128

// Place is a point on the earth. Offsets between places hold over some miles.
type Place struct {
	LatitudeRad  float64 `json:"lat_rad"`
	LongitudeRad float64 `json:"lon_rad"`
}

// From returns the way from another place.
func (p Place) From(q Place) Offset { return Position(p).From(Position(q)) }

// DistanceM returns the distance to another place.
func (p Place) DistanceM(q Place) float64 { return cmplx.Abs(p.From(q)) }

// Plus returns the place at an offset from this one.
func (p Place) Plus(o Offset) Place {
	east := imag(o) / earthRadiusM / max(math.Cos(p.LatitudeRad), 1e-6)
	return Place{p.LatitudeRad + real(o)/earthRadiusM, wind.Signed(p.LongitudeRad + east)}
}

// Scaled returns an offset times a number.
func Scaled(o Offset, by float64) Offset { return complex(real(o)*by, imag(o)*by) }

// Pose is where she is and how she lies. Either may be unknown.
type Pose struct {
	Place      Place         `json:"place"` // of the antenna
	HasPlace   bool          `json:"has_place"`
	HeadingRad nmea.Optional `json:"heading_rad"`
}

const (
	// mostPatienceS is the longest that fixes are passed over.
	mostPatienceS = 180
	// FixLastsS is the time with no fix after which the position is unknown.
	FixLastsS = 10
)

// Fix is the antenna's place, smoothed. It follows her course and speed, and fixes correct it, so
// a jump that is too small for the sensors to refuse moves it only if it lasts.
type Fix struct {
	Known    bool  `json:"known"`
	Smoothed Place `json:"smoothed"`
	Newest   Place `json:"newest"` // the last fix, as it came
	// Support grows while fixes agree, and is spent while they do not.
	Support int `json:"support"`
	BlindS  int `json:"blindTicks"` // since the last fix
	// Withheld is set where the sensors have doubted the receiver since then.
	Withheld bool `json:"withheld"`
}

func (p *Fix) update(o *Readings, dtS int, fromTable bool, checks *check.Log) {
	const gain, noiseMS, supportPerFix = 0.25, 0.1, 2
	speedMS := o.GroundSpeedMS.Value
	if o.CourseRad.Valid && speedMS > noiseMS {
		p.Smoothed = p.Smoothed.Plus(cmplx.Rect(speedMS, o.CourseRad.Value))
	}
	if !o.LatitudeRad.Valid || !o.LongitudeRad.Valid || o.DoubtfulFix {
		p.Withheld = p.Withheld || slices.ContainsFunc(o.Instruments, func(s Status) bool { return s.Name == GNSS && s.Suspect() })
		p.goBlind(dtS)
		return
	}
	fix := Place{o.LatitudeRad.Value, o.LongitudeRad.Value}
	stray := fix.From(p.Smoothed)
	// A receiver may be believed again for its speed, while its position is still further than she can have gone.
	if p.Withheld && p.BlindS < p.Support && checks.Fails(fixAfterDoubtID, fixAfterDoubt.ratio(cmplx.Abs(stray), 0, speedMS, float64(p.BlindS))) {
		p.goBlind(dtS)
		return
	}
	p.BlindS = 0
	p.Withheld = false
	p.Newest = fix
	switch {
	case !p.Known, p.Support == 0, fromTable:
		p.Known = true
		p.Smoothed = p.Newest
		p.Support = 1
	case checks.Fails(fixStrayID, fixStray.ratio(cmplx.Abs(stray), 0, speedMS, 0)):
		p.Support--
	case !o.GroundSpeedMS.Valid: // only the fixes can move it, so it must not lag or wait long
		p.Smoothed = p.Newest
		p.Support = min(p.Support+supportPerFix, FixLastsS)
	default:
		p.Smoothed = p.Smoothed.Plus(Scaled(stray, gain))
		p.Support = min(p.Support+supportPerFix, mostPatienceS)
	}
}

func (p *Fix) goBlind(dtS int) {
	p.BlindS += dtS
	p.Known = p.Known && p.BlindS <= FixLastsS
}

// Least measures from both the smoothed place and the newest fix. She has moved only as far as both say.
func (p *Fix) Least(measure func(antenna Place) float64) float64 {
	return min(measure(p.Smoothed), measure(p.Newest))
}

// Pose returns her place with a heading.
func (p *Fix) Pose(headingRad nmea.Optional) Pose { return Pose{p.Smoothed, p.Known, headingRad} }

// MovedM is zero if either place is unknown.
func (p *Fix) MovedM(since Pose) float64 {
	if !p.Known || !since.HasPlace {
		return 0
	}
	return p.Least(since.Place.DistanceM)
}
