package situation

import (
	"math"

	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model/wind"
)

// band counts the seconds for which her heading has kept within a width.
type band struct {
	LeastRad float64 `json:"leastRad"`
	MostRad  float64 `json:"mostRad"`
	Seconds  int     `json:"ticks"`
}

func (b *band) update(headingRad, widthRad float64, dtS int) {
	headingRad = b.LeastRad + wind.Signed(headingRad-b.LeastRad)
	b.LeastRad = min(b.LeastRad, headingRad)
	b.MostRad = max(b.MostRad, headingRad)
	if b.Seconds == 0 || b.MostRad-b.LeastRad > widthRad {
		// One heading shows no stillness, however long its row of a table.
		*b = band{LeastRad: wind.Wrap(headingRad), MostRad: wind.Wrap(headingRad), Seconds: 1}
		return
	}
	b.Seconds += dtS
}

// stillness says for how long she has not moved. Only a quay holds a heading within Rigid. A ship that
// keeps station, or rides quietly to her anchor, may keep within Steady.
type stillness struct {
	Since      instrument.Pose `json:"since"`
	HeadingRad float64         `json:"headingRad"` // smoothed
	Rigid      band            `json:"rigid"`
	Steady     band            `json:"steady"`
}

// heldM is more than lines or thrusters let her move.
const heldM = 12

// quayS is longer than an anchor or thrusters keep her heading rigid.
const quayS = 300

// steadyWidthRad is what moves her ends by a metre or two. Small craft move more on their lines.
func steadyWidthRad(s *ship.Ship) float64 {
	return min(max(2*units.Degree, 3/max(s.LengthOverallM, 1)), 8*units.Degree)
}

func (s *stillness) update(scene *lookout.Scene, pace *Pace, dtS int) {
	seen := &scene.Seen
	heading := seen.Way.HeadingRad
	if !seen.Way.HasGround || pace.SpeedMS() > stillMS || seen.Fix.MovedM(s.Since) > heldM || pace.stemsStream(scene) {
		*s = stillness{}
		return
	}
	if s.Steady.Seconds == 0 {
		s.Since = seen.Fix.Pose(heading)
		s.HeadingRad = heading.Value
	}
	if heading.Valid {
		s.HeadingRad += window.Share(0.3, dtS) * wind.Signed(heading.Value-s.HeadingRad)
		s.Rigid.update(s.HeadingRad, steadyWidthRad(scene.Ship)/4, dtS)
	}
	s.Steady.update(s.HeadingRad, steadyWidthRad(scene.Ship), dtS)
}

// riding says for how long she has kept to one small area with no power, and for how much of that
// time her head was toward the wind or the stream. A ship that drifts lies across the wind, and leaves.
type riding struct {
	Since   instrument.Pose `json:"since"`
	Seconds int             `json:"ticks"`
	HeadS   int             `json:"headTicks"`
	// Sheered is set once she has moved further than lines or thrusters would let her.
	Sheered bool `json:"sheered"`
}

// sheerM bounds how far her antenna moves as she sheers.
func sheerM(s *ship.Ship) float64 { return 60 + 1.5*s.LengthOverallM }

func (r *riding) update(scene *lookout.Scene, pace *Pace, still *stillness, dtS int) {
	const leastWindMS, offBowRad, leastStreamMS = 4, 60 * units.Degree, 0.5 * units.Knot
	seen := &scene.Seen
	atQuay := still.Rigid.Seconds >= quayS // even with her head to the wind
	if !seen.Fix.Known || pace.Driven() || atQuay || pace.stemsStream(scene) || seen.Fix.MovedM(r.Since) > sheerM(scene.Ship) {
		*r = riding{}
		return
	}
	if r.Seconds == 0 {
		r.Since = seen.Fix.Pose(seen.Way.HeadingRad)
		dtS = 1 // one place shows no riding, however long its row of a table
	}
	r.Seconds += dtS
	r.Sheered = r.Sheered || seen.Fix.MovedM(r.Since) > heldM
	w := &seen.Wind
	windRode := w.OffBow.Valid && w.SteadyMS >= leastWindMS && math.Abs(w.OffBow.Value) < offBowRad
	if windRode || seen.Way.Water.AheadMS-pace.AheadMS > leastStreamMS && seen.Way.HasWater {
		r.HeadS += dtS
	}
}

// toAnchor also wants her back near where she began, as a ship that sheers soon is.
func (r *riding) toAnchor(scene *lookout.Scene) bool {
	return r.Seconds >= 600 && 10*r.HeadS >= 7*r.Seconds && scene.Seen.Fix.MovedM(r.Since) < sheerM(scene.Ship)/3
}
