package situation

import (
	"math"
	"math/cmplx"
	"slices"

	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/nmea"
)

const (
	mostBerths = 64
	// She must lie still this long for the place to be remembered.
	learnBerthS = 240
	// Places nearer than this are one berth.
	sameBerthM = 300
	// berthRadiusM is to a remembered berth what its radius is to a port.
	berthRadiusM = 1852
	// An approach begins this far outside the circle.
	approachM = 2 * 1852
)

// rememberBerth drops the berth that she has not used for longest, if there are too many.
func (m *Memory) rememberBerth(here instrument.Place) {
	same := func(berth instrument.Place) bool { return berth.DistanceM(here) < sameBerthM }
	if n := len(m.Berths); n > 0 && same(m.Berths[n-1]) {
		return
	}
	berths := append(slices.DeleteFunc(slices.Clone(m.Berths), same), here)
	m.Berths = berths[max(0, len(berths)-mostBerths):]
}

// Call is how she stands to the ports that are configured and the berths that she remembers.
type Call struct {
	Inside  bool `json:"inside"`  // the circle of one
	AtBerth bool `json:"atBerth"` // at the very place of a remembered one
	Slow    bool `json:"slow"`
	// Inbound is set once she slows down toward one, until she lies there or goes away.
	Inbound  bool    `json:"inbound"`
	OpeningS int     `json:"openingTicks"`
	CruiseMS float64 `json:"cruiseMS"` // her highest speed of late

	// Port numbers the nearest configured port from 1. It is zero beyond the approach.
	Port       int  `json:"port"`
	InsidePort bool `json:"insidePort"`
}

func (c *Call) update(scene *lookout.Scene, pace *Pace, berths []instrument.Place, dtS int) {
	const cruiseFadesS, blindS = 1800, 120
	fix := &scene.Seen.Fix
	speedMS := pace.SpeedMS()
	c.CruiseMS = max(speedMS, c.CruiseMS*(1-window.Share(1.0/cruiseFadesS, dtS)))
	if pace.Known {
		c.Slow = speedMS < SeaSpeedMS || c.Slow && speedMS < SeaSpeedMS+units.Knot
	}
	if !fix.Known {
		if fix.BlindS > blindS {
			*c = Call{Slow: c.Slow, CruiseMS: c.CruiseMS}
		}
		return
	}

	nearestM := math.Inf(1)
	closing := false
	note := func(at instrument.Place, radiusM float64) (outsideM float64) {
		toward := at.From(fix.Smoothed)
		outsideM = cmplx.Abs(toward) - radiusM
		nearestM = min(nearestM, outsideM)
		closing = closing || outsideM < approachM && headsFor(toward, scene.Seen.CourseRad, speedMS)
		return outsideM
	}
	c.AtBerth = false
	for _, berth := range berths {
		c.AtBerth = note(berth, berthRadiusM) < sameBerthM-berthRadiusM || c.AtBerth
	}
	c.Port = 0
	portM := float64(approachM)
	for i := range scene.Ship.Environment.Ports {
		p := &scene.Ship.Environment.Ports[i]
		if outsideM := note(instrument.Place{LatitudeRad: p.LatitudeRad, LongitudeRad: p.LongitudeRad}, p.RadiusM); outsideM < portM {
			portM = outsideM
			c.Port = i + 1
		}
	}
	const edgeM = 100 // so that she is not in and out by turns
	c.InsidePort = portM < 0 || c.InsidePort && portM < edgeM
	c.Inside = nearestM < 0 || c.Inside && nearestM < edgeM
	c.noteApproach(closing, nearestM, speedMS, dtS)
}

// noteApproach keeps her inbound while she waits off the port, so that she is warned only once.
func (c *Call) noteApproach(closing bool, outsideM, speedMS float64, dtS int) {
	const leavingS = 180
	switch {
	case closing:
		c.OpeningS = 0
		c.Inbound = c.Inbound || c.Slow || speedMS < 0.9*c.CruiseMS
	case speedMS > PilotSpeedMS && (!c.Inside || !c.Slow):
		c.OpeningS += dtS
	}
	if c.OpeningS > leavingS || outsideM > 1.2*approachM {
		c.Inbound = false
		c.OpeningS = 0
	}
}

// headsFor reports whether her course lies within 25° of a place that is some way off.
func headsFor(toward instrument.Offset, courseRad nmea.Optional, speedMS float64) bool {
	return courseRad.Valid && speedMS > 2*units.Knot && cmplx.Abs(toward) > sameBerthM &&
		instrument.ApartRad(cmplx.Phase(toward), courseRad.Value) < 25*units.Degree
}

// Nearest returns the configured port that she is in or near, or nil.
func (c *Call) Nearest(ports []model.Port) *model.Port {
	if c.Port > 0 && c.Port <= len(ports) {
		return &ports[c.Port-1]
	}
	return nil
}
