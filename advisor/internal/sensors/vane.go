package sensors

import (
	"math"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// stillVaneCheck finds an angle that has stopped in a wind whose speed has not. Turbulence that moves the cups moves the vane.
type stillVaneCheck struct {
	changes      float64 // that it has missed, at the rate at which it used to change
	windyMS      float64
	leastFlutter float64 // the least share of its speed by which a real wind changes in a second
}

// turnedVaneCheck finds an angle that did not follow a turn. A fast ship in light air carries her own
// head wind round with her, so it asks what the angle should now be.
type turnedVaneCheck struct {
	stuckRad  float64 // within which it has stayed
	turnRad   float64 // through which she has turned meanwhile
	missedRad float64 // by which it should have moved
}

var (
	stillVane    = stillVaneCheck{changes: 30, windyMS: 5, leastFlutter: 0.005}
	turnedVane   = turnedVaneCheck{stuckRad: 2 * degree, turnRad: 20 * degree, missedRad: 15 * degree}
	stillVaneID  = check.Define("vane-still")
	turnedVaneID = check.Define("vane-in-turn")
)

func (c stillVaneCheck) ratio(missedChanges, speedMS, flutterMS float64) float64 {
	return min(missedChanges/c.changes, speedMS/c.windyMS, flutterMS/(c.leastFlutter*speedMS))
}

func (c turnedVaneCheck) ratio(turnRad, missedRad float64) float64 {
	return min(math.Abs(turnRad)/c.turnRad, missedRad/c.missedRad)
}

// vane follows the raw angle.
type vane struct {
	Still instrument.Stillness `json:"still"`
	// These are of when the angle last moved, Samples ago.
	AngleRad   float64       `json:"angleRad"`
	HeadingRad nmea.Optional `json:"headingRad"`
	True       wind.Vector   `json:"true"` // off the bow
	Samples    int           `json:"samples"`
}

// checkVane takes at most a sample a tick.
func (s *anemometer) checkVane(heading nmea.Optional, log *check.Log) {
	// Over fewer samples the instrument's damping hides a turn. Over more, the wind may have shifted with her.
	const leastSamples, mostSamples = 8, 300
	v := &s.Vane
	read := s.Newest.Read
	v.Still.Note(read.FromRad)
	v.Samples++
	if s.holds(instrument.VaneStuck) && instrument.ApartRad(read.FromRad, s.StuckRad) > 2*turnedVane.stuckRad {
		s.Trust.Confirm(revivalSamples)
	}
	swung := instrument.ApartRad(read.FromRad, v.AngleRad) > turnedVane.stuckRad
	if swung || v.Samples > mostSamples || !heading.Valid || !v.HeadingRad.Valid {
		newest := &s.Averages.Newest
		*v = vane{v.Still, read.FromRad, heading, wind.Vector{SpeedMS: newest.SpeedMS, FromRad: newest.OffBow.Value}, 0}
	}
	motion, _ := s.Newest.Way.Best()
	if instrument.SpeedOf(motion) <= instrument.CourseSpeedMS || read.SpeedMS < breezeMS {
		return // at rest the vane has no bearing on the wind's speed
	}
	stuck := false
	if v.Still.Missed(1) {
		flutterMS, _ := s.Averages.Steps.MeanOver(0, drop.lastedS)
		speedMS := max(calmMS, min(read.SpeedMS, s.Averages.Newest.SpeedMS))
		stuck = log.Fails(stillVaneID, stillVane.ratio(float64(v.Still.Ticks)*v.Still.Liveliness, speedMS, flutterMS))
	}
	if v.Samples >= leastSamples && v.True.SpeedMS > breezeMS {
		turnRad := wind.Signed(heading.Value - v.HeadingRad.Value)
		expected := wind.Apparent(wind.Vector{SpeedMS: v.True.SpeedMS, FromRad: v.True.FromRad - turnRad}, motion)
		stuck = log.Fails(turnedVaneID, turnedVane.ratio(turnRad, instrument.ApartRad(expected.FromRad, s.Apparent.FromRad))) || stuck
	}
	if stuck {
		s.Trust.Contradict(instrument.VaneStuck)
		s.StuckRad = read.FromRad
	}
}
