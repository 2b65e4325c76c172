package instrument

import (
	"math/cmplx"
	"slices"

	"beamwind/nmea"
)

const (
	// A fix further than this from where her course and speed lead is passed over.
	strayFixM = 8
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

func (p *Fix) update(o *Readings, dtS int, fromTable bool) {
	const gain, noiseMS = 0.25, 0.1
	speedMS := o.GroundSpeedMS.Value
	if o.CourseRad.Valid && speedMS > noiseMS {
		p.Smoothed = p.Smoothed.Plus(cmplx.Rect(speedMS, o.CourseRad.Value))
	}
	if !o.LatitudeRad.Valid || !o.LongitudeRad.Valid || o.DoubtfulFix {
		p.Withheld = p.Withheld || slices.ContainsFunc(o.Instruments, doubtedReceiver)
		p.goBlind(dtS)
		return
	}
	fix := Place{o.LatitudeRad.Value, o.LongitudeRad.Value}
	if p.stillJumped(fix, speedMS) {
		p.goBlind(dtS)
		return
	}
	p.BlindS = 0
	p.Withheld = false
	p.Newest = fix
	stray := p.Newest.From(p.Smoothed)
	// A fix may be some seconds old.
	allowedM := strayFixM + 5*speedMS
	switch {
	case !p.Known, p.Support == 0, fromTable:
		p.Known = true
		p.Smoothed = p.Newest
		p.Support = 1
	case cmplx.Abs(stray) > allowedM:
		p.Support--
	case !o.GroundSpeedMS.Valid: // only the fixes can move it, so it must not lag or wait long
		p.Smoothed = p.Newest
		p.Support = min(p.Support+2, FixLastsS)
	default:
		p.Smoothed = p.Smoothed.Plus(Scaled(stray, gain))
		p.Support = min(p.Support+2, mostPatienceS)
	}
}

func (p *Fix) goBlind(dtS int) {
	p.BlindS += dtS
	p.Known = p.Known && p.BlindS <= FixLastsS
}

// stillJumped reports whether a receiver that the sensors believe again, for its speed, is further
// from her last place than she can have gone. Such a fix is passed over like a smaller jump.
func (p *Fix) stillJumped(fix Place, speedMS float64) bool {
	const unseenMS = 2 * knot
	return p.Withheld && p.BlindS < p.Support &&
		fix.DistanceM(p.Smoothed) > strayFixM+(speedMS+unseenMS)*float64(p.BlindS)
}

func doubtedReceiver(s Status) bool { return s.Name == GNSS && s.Suspect() }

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
