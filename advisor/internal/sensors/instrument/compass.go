package instrument

import (
	"math"
	"time"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// The standing of the instruments that give a heading.
const (
	compassWithBorrowedVariation = iota
	compassWithVariation
	repeatedGyro
	gyro
)

const (
	// StuckTurnRad is a turn through which only a stuck instrument stands still.
	StuckTurnRad = 10 * degree
	// CourseSpeedMS is the speed under which her course says little of her heading.
	CourseSpeedMS = 1.0
)

// compass is what one sender of heading says, and what others have said since that last changed.
type compass struct {
	HeadingRad float64       `json:"headingRad"`
	CourseRad  nmea.Optional `json:"courseRad"` // when the heading last changed
	TurnedRad  float64       `json:"turnedRad"` // since then, by the rate of turn
}

func (p *Panel) readHeading(r Arrival) {
	in := &p.Instruments
	if r.VariationRad.Valid {
		in.Variation.offer(r, 0, p.stale, r.VariationRad.Value)
	}
	if r.TurnRateRadS.Valid {
		in.TurnRate.offer(r, 0, p.stale, r.TurnRateRadS.Value)
	}
	heading := r.HeadingRad
	standing := repeatedGyro
	switch {
	case !heading.Valid && r.MagneticHeadingRad.Valid:
		heading = p.FromMagnetic(r.At, r.MagneticHeadingRad.Value)
		standing = compassWithBorrowedVariation
	case !heading.Valid:
	case r.MeasuredBy() == nmea.Gyro:
		standing = gyro
	case r.MeasuredBy() == nmea.MagneticCompass:
		standing = compassWithVariation
	}
	if !heading.Valid {
		return
	}
	w := in.Compasses.hear(r, standing)
	// One that first speaks as another fails must start from where that one left off.
	const takeOver = 30 * time.Second
	newcomer := !w.fresh(r.At, p.stale) && !r.IsFrom(&in.Heading.From) && in.Heading.fresh(r.At, takeOver)
	if newcomer && w.Standing < in.Heading.Standing && p.Checks.Fails(takeoverID, compassTakeover.ratio(heading.Value, in.Heading.Value)) {
		w.Trust.Contradict(Disagrees)
	}
	w.At = r.At
	w.Says.HeadingRad = heading.Value
	if w.Trust.Believed() {
		in.Heading.offer(r, standing, p.stale, heading.Value)
	}
}

// FromMagnetic returns a true direction, if the variation is known.
func (p *Panel) FromMagnetic(now instant, rad float64) nmea.Optional {
	if variation := &p.Instruments.Variation; variation.fresh(now, variationStaleAfter) {
		return nmea.Some(wind.Wrap(rad + variation.Value))
	}
	return nmea.Optional{}
}

// checkCompasses holds each heading against her course, her rate of turn and the other compasses.
func (p *Panel) checkCompasses(now instant) {
	in := &p.Instruments
	var course nmea.Optional
	if in.Track.fresh(now, p.stale) && in.Track.Value.SpeedMS > CourseSpeedMS {
		course = in.Track.Value.CourseRad
	}
	for i := range in.Compasses {
		if w := &in.Compasses[i]; w.spoke(now) && p.compassStuck(w, course, reading(&in.TurnRate, now, p.stale)) {
			w.Trust.Contradict(Frozen)
		}
	}
	inUse := in.Compasses.feeding(&in.Heading.source, now, p.stale)
	in.Compasses.compare(inUse, now, p.stale, compassesApart.forTicks, func(other *compass) bool {
		return p.Checks.Fails(compassesApartID, compassesApart.ratio(other.HeadingRad, inUse.Says.HeadingRad))
	})
	if inUse.sound() {
		return
	}
	// With no sound compass in use, one in doubt must move, and point the way that she goes.
	for i := range in.Compasses {
		w := &in.Compasses[i]
		agrees := w.Trust.held() == Frozen
		if course.Valid {
			agrees = compassesApart.ratio(w.Says.HeadingRad, course.Value) < 1
		}
		if w.fresh(now, p.stale) && w.Still.Alive() && agrees {
			w.confirm()
		}
	}
}

// compassStuck reports whether a heading has kept its last digit while she turned. A tide
// line turns her course too, so the course accuses only a heading that used to flutter.
func (p *Panel) compassStuck(w *witness[compass], course, turnRate nmea.Optional) bool {
	c := &w.Says
	changed := w.Still.Note(c.HeadingRad)
	if changed || !course.Valid || !c.CourseRad.Valid {
		c.CourseRad = course
	}
	// The sum leaks over two minutes, so that a rate gyro's bias never adds up to a turn.
	c.TurnedRad += turnRate.Value - c.TurnedRad/twoMinutes
	if changed {
		c.TurnedRad = 0
	}
	byCourse := course.Valid && p.Checks.Fails(compassFrozenID, compassFrozen.ratio(ApartRad(course.Value, c.CourseRad.Value), w.Still.missedChanges()))
	byRate := turnRate.Valid && p.Checks.Fails(compassByRateID, compassByRate.ratio(c.TurnedRad, float64(w.Still.Ticks)))
	return byCourse || byRate
}

// ApartRad returns the angle between two directions, from 0 to π.
func ApartRad(a, b float64) float64 { return math.Abs(wind.Signed(a - b)) }
