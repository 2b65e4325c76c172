package instrument

import (
	"math"
	"math/cmplx"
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
	// Two compasses further apart than this disagree. It allows for a magnetic compass's deviation.
	compassesApartRad = 20 * degree
	// CourseSpeedMS is the speed under which her course says little of her heading.
	CourseSpeedMS = 1.0
)

// compass is what one sender of heading says, and what others have said since that last changed.
type compass struct {
	HeadingRad float64       `json:"headingRad"`
	CourseRad  nmea.Optional `json:"courseRad"` // when the heading last changed
	TurnedRad  float64       `json:"turnedRad"` // since then, by the rate of turn
}

func (in *instruments) readHeading(r Arrival, stale time.Duration) {
	if r.VariationRad.Valid {
		in.Variation.offer(r, 0, stale, r.VariationRad.Value)
	}
	if r.TurnRateRadS.Valid {
		in.TurnRate.offer(r, 0, stale, r.TurnRateRadS.Value)
	}
	heading := r.HeadingRad
	standing := repeatedGyro
	switch {
	case !heading.Valid && r.MagneticHeadingRad.Valid:
		heading = in.fromMagnetic(r.At, r.MagneticHeadingRad.Value)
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
	const takeOver, mostTurnRad = 30 * time.Second, 45 * degree
	newcomer := !w.fresh(r.At, stale) && !r.IsFrom(&in.Heading.From) && in.Heading.fresh(r.At, takeOver)
	if newcomer && w.Standing < in.Heading.Standing && ApartRad(heading.Value, in.Heading.Value) > mostTurnRad {
		w.Trust.Contradict(Disagrees)
	}
	w.At = r.At
	w.Says.HeadingRad = heading.Value
	if w.Trust.Believed() {
		in.Heading.offer(r, standing, stale, heading.Value)
	}
}

// fromMagnetic returns a true direction, if the variation is known.
func (in *instruments) fromMagnetic(now instant, rad float64) nmea.Optional {
	if !in.Variation.fresh(now, variationStaleAfter) {
		return nmea.Optional{}
	}
	return nmea.Some(wind.Wrap(rad + in.Variation.Value))
}

// checkCompasses holds each heading against her course, her rate of turn and the other compasses.
func (in *instruments) checkCompasses(now instant, stale time.Duration) {
	var course nmea.Optional
	if in.Track.fresh(now, stale) && in.Track.Value.SpeedMS > CourseSpeedMS {
		course = in.Track.Value.CourseRad
	}
	turnRate := reading(&in.TurnRate, now, stale)
	for i := range in.Compasses {
		if w := &in.Compasses[i]; w.spoke(now) && compassStuck(w, course, turnRate) {
			w.Trust.Contradict(Frozen)
		}
	}
	if inUse := in.Compasses.feeding(&in.Heading.source, now, stale); inUse != nil {
		if len(in.Compasses) > 1 {
			in.Compasses.compare(inUse, now, stale, comparison[compass]{
				claim:     func(c *compass) complex128 { return cmplx.Rect(1, c.HeadingRad) },
				tolerance: 2 * math.Sin(compassesApartRad/2), oddTicks: 10,
				outside: cmplx.Rect(1, course.Value), hasOutside: course.Valid,
			})
		}
		return
	}
	// With no other compass, one in doubt must move, and point the way that she goes.
	for i := range in.Compasses {
		w := &in.Compasses[i]
		agrees := w.Trust.Doubt == Frozen
		if course.Valid {
			agrees = ApartRad(w.Says.HeadingRad, course.Value) < compassesApartRad
		}
		if w.fresh(now, stale) && w.Still.Alive() && agrees {
			w.Trust.Confirm(RecoveryTicks)
		}
	}
}

// compassStuck reports whether a heading has kept its last digit while she turned. A tide
// line turns her course too, so the course accuses only a heading that used to flutter.
func compassStuck(w *witness[compass], course, turnRate nmea.Optional) bool {
	c := &w.Says
	changed := w.Still.Note(c.HeadingRad)
	if changed || !course.Valid || !c.CourseRad.Valid {
		c.CourseRad = course
	}
	if changed {
		c.TurnedRad = 0
		return false
	}
	// The sum leaks over two minutes, so that a rate gyro's bias never adds up to a turn.
	c.TurnedRad += turnRate.Value - c.TurnedRad/twoMinutes
	byCourse := course.Valid && ApartRad(course.Value, c.CourseRad.Value) > StuckTurnRad && w.Still.Missed(8)
	return byCourse || math.Abs(c.TurnedRad) > StuckTurnRad && w.Still.Ticks >= 10
}

// ApartRad returns the angle between two directions, from 0 to π.
func ApartRad(a, b float64) float64 { return math.Abs(wind.Signed(a - b)) }
