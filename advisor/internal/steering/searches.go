package steering

import (
	"math"
	"time"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model/helm"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// searchAgainAfter is the least time between two searches for better remedies.
const searchAgainAfter = 30 * time.Second

// Basis is all that a search of her steering depends on, beside the settings.
type Basis struct {
	HasHeading bool    `json:"hasHeading"`
	SternFirst bool    `json:"sternFirst"`
	Coasting   bool    `json:"coasting"`
	HeadingDeg float64 `json:"headingDeg"`
	WindDeg    float64 `json:"windDeg"` // off the bow
	WindMS     float64 `json:"windMS"`
	SpeedMS    float64 `json:"speedMS"`
	DepthM     float64 `json:"depthM"`
	Excess     float64 `json:"excess"`
}

// Basis returns that on which steering in the steady wind depends.
func (a *Assessment) Basis() Basis {
	heading := a.in.Seen.Way.HeadingRad
	return Basis{
		HasHeading: heading.Valid, HeadingDeg: heading.Value / units.Degree, SternFirst: a.in.Situation.SternFirst,
		WindDeg: a.Settled.Wind.FromRad / units.Degree, WindMS: a.Settled.Wind.SpeedMS,
		SpeedMS: a.in.Situation.SpeedMS, DepthM: a.Settled.DepthM, Coasting: a.Balance.Coasting,
		Excess: max(a.Excess, a.Doubt) * max(1, a.LearnedFactor.Value),
	}
}

// Moved reports whether the basis has changed by enough to matter.
func (b *Basis) Moved(old *Basis) bool {
	by := func(a, b, share float64) bool { return math.Abs(a-b) > share*b }
	return b.HasHeading != old.HasHeading || b.SternFirst != old.SternFirst || b.Coasting != old.Coasting ||
		math.Abs(figure.SignedDeg(b.HeadingDeg-old.HeadingDeg)) > 1.5 || math.Abs(figure.SignedDeg(b.WindDeg-old.WindDeg)) > 1.5 ||
		math.Abs(b.SpeedMS-old.SpeedMS) > 0.15 ||
		by(b.WindMS, old.WindMS, 0.02) || by(b.DepthM, old.DepthM, 0.1) || by(b.Excess, old.Excess, 0.05)
}

// leastSpeed follows the least speed at which she holds her course.
type leastSpeed struct {
	SpeedMS     nmea.Optional `json:"speedMS"` // missing if no speed holds it
	Searched    bool          `json:"searched"`
	SearchedFor Basis         `json:"searchedFor"`
}

// update searches all speeds only when the inputs have moved, or when full speed has begun to hold her
// course. At other ticks it starts from the last speed, so a speed that it gives always holds her course now.
func (l *leastSpeed) update(a *Assessment) figure.Number {
	m, s, goal := a.Helm, &a.Present, CourseGoal(a.in.Ship)
	// Her own speed does not matter here, but a current does.
	currentMS := math.Abs(s.Motion.AheadMS-s.SpeedMS) + math.Abs(s.Motion.StarboardMS)
	in := Basis{
		SternFirst: a.in.Situation.SternFirst, WindDeg: s.Wind.FromRad / units.Degree, WindMS: s.Wind.SpeedMS + currentMS,
		DepthM: s.DepthM, Excess: a.LearnedFactor.Value,
	}
	fullAhead := s.AtSpeed(a.in.Loading.Particulars.MaxSpeedMS)
	switch {
	case !l.Searched || in.Moved(&l.SearchedFor) || !l.SpeedMS.Valid && m.Meets(fullAhead, goal):
		*l = leastSpeed{SpeedMS: nmea.Optional(figure.Maybe(m.MinSpeed(*s, goal))), Searched: true, SearchedFor: in}
	case l.SpeedMS.Valid:
		l.SpeedMS = nmea.Optional(figure.Maybe(m.MinSpeedNear(*s, goal, l.SpeedMS.Value)))
	}
	return figure.Number(l.SpeedMS)
}

// remedies are a speed, and a heading to each side, each of which alone clears the steering
// alert that is due. They count nothing but steering; the advice is what the bridge is told to do.
type remedies struct {
	SpeedMS      nmea.Optional `json:"speedMS"`
	PortDeg      nmea.Optional `json:"portDeg"`
	StarboardDeg nmea.Optional `json:"starboardDeg"`

	Found     bool           `json:"found"`
	ForCourse bool           `json:"forCourse"` // they clear critical-wind, and not counter-rudder
	FoundFor  Basis          `json:"foundFor"`
	FoundAt   window.Instant `json:"foundAt"`
}

// assessRemedies searches again at once when a remedy no longer works. It looks for better ones
// only now and then, and only when the inputs have moved.
func (a *Assessment) assessRemedies(r *remedies) {
	var goal helm.Goal
	forCourse := a.Balance.Status != helm.OK
	switch {
	case forCourse:
		goal = CourseGoal(a.in.Ship)
		goal.Fraction /= a.Excess
	case !a.Balance.Meets(a.reserveWithin(1, max(a.Excess, a.Doubt), max(a.Excess, a.driftDoubt))):
		goal = a.ReserveGoal()
	default:
		*r = remedies{}
		return
	}
	in := a.Basis()
	mayImprove := !a.in.At.Within(searchAgainAfter, r.FoundAt) && in.Moved(&r.FoundFor)
	if !r.Found || r.ForCourse != forCourse || mayImprove || !r.work(a, goal) {
		*r = a.findRemedies(goal)
		r.FoundAt = a.in.At
		r.ForCourse = forCourse
		r.FoundFor = in
	}
	a.AdvisedSpeedMS = figure.Number(r.SpeedMS)
	a.PortHeadingDeg = figure.Number(r.PortDeg)
	a.StarboardHeadingDeg = figure.Number(r.StarboardDeg)
}

func (a *Assessment) findRemedies(goal helm.Goal) remedies {
	m := a.Helm
	settled := a.Settled
	r := remedies{Found: true, SpeedMS: nmea.Optional(figure.Maybe(m.IncreaseTo(settled, goal)))}
	if heading := a.in.Seen.Way.HeadingRad; heading.Valid {
		wholeDeg := math.Round(wind.Wrap(heading.Value) / units.Degree)
		portRad, starboardRad := m.Turns(settled.Turned(wholeDeg*units.Degree-heading.Value), goal)
		r.PortDeg = nmea.Optional(figure.Of(figure.WrapDeg(wholeDeg + math.Round(portRad/units.Degree))))
		r.StarboardDeg = nmea.Optional(figure.Of(figure.WrapDeg(wholeDeg + math.Round(starboardRad/units.Degree))))
	}
	return r
}

func (r *remedies) work(a *Assessment, goal helm.Goal) bool {
	settled := a.Settled
	settled.Thruster = false
	meets := func(s helm.Situation) bool { return a.Helm.Meets(s, goal) }
	now := a.in.Seen.Way.HeadingRad
	for _, heading := range [...]nmea.Optional{r.PortDeg, r.StarboardDeg} {
		if heading.Valid && (!now.Valid || !meets(settled.Turned(heading.Value*units.Degree-now.Value))) {
			return false
		}
	}
	return !r.SpeedMS.Valid || r.SpeedMS.Value > settled.SpeedMS && meets(settled.AtSpeed(r.SpeedMS.Value))
}
