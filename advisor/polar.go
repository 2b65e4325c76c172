package advisor

import (
	"time"

	"beamwind/internal/units"
	"beamwind/model/helm"
)

// Polar says how she would fare in the present true wind at other headings and speeds.
type Polar struct {
	Schema int       `json:"schema"`
	Type   string    `json:"type"` // "polar"
	Time   time.Time `json:"time"`
	Origin string    `json:"origin,omitempty"`
	// WindFromDeg is missing when there is no heading, and the headings of the
	// cells are then counted from the present one.
	WindFromDeg Number    `json:"wind_from_deg"`
	WindMS      Number    `json:"wind_ms"`
	HeadingsDeg []float64 `json:"headings_deg"`
	// Present is the ring at her present speed. With no wind or no ship there are no rings.
	Present *PolarRing  `json:"present"`
	Rings   []PolarRing `json:"rings"`
	// Advised is the ring at the speed that the advice names, which is the speed at which its turn was checked.
	Advised *PolarRing `json:"advised,omitempty"`
	// AdvisedWaves are the sectors of the entered waves at that speed.
	AdvisedWaves []WaveSector `json:"advised_waves,omitempty"`
}

// PolarRing holds one speed. Its slices have an entry for each heading.
type PolarRing struct {
	SpeedMS     Number   `json:"speed_ms"`
	Usage       []Number `json:"usage"` // of the rudder, for the worse hull form
	GustHeelDeg []Number `json:"gust_heel_deg"`
	// Helm is "ok", "counter-rudder", "cannot-hold" or, too slow to steer, "holding".
	Helm []string `json:"helm"`
}

const (
	polarStepDeg = 10
	polarRings   = 12 // at most; they are a whole number of knots apart
)

// Polar returns the polar for the wind of the latest tick. It costs as much as a
// hundred ticks or so, and is meant to be published at a low rate.
func (a *Advisor) Polar() Polar {
	p := Polar{Schema: Schema, Type: "polar", Time: a.latest.scene.UTC, HeadingsDeg: []float64{}, Rings: []PolarRing{}}
	scene := &a.latest.scene
	steered := &a.latest.steering
	if !steered.Known {
		return p
	}
	heading := scene.Seen.Way.HeadingRad
	windMS := scene.Seen.Wind.SteadyMS
	if scene.Seen.Wind.Questioned() { // the advice is then for what the wind may be
		windMS = max(windMS, scene.Seen.Wind.UpperMS)
	}
	p.WindMS = number(windMS)
	if heading.Valid {
		p.WindFromDeg = direction(scene.Seen.Wind.FromNorth)
	}
	for deg := 0; deg < 360; deg += polarStepDeg {
		p.HeadingsDeg = append(p.HeadingsDeg, float64(deg))
	}
	ring := func(s helm.Situation) PolarRing {
		s.Wind.SpeedMS = windMS
		r := PolarRing{SpeedMS: number(s.SpeedMS)}
		for _, deg := range p.HeadingsDeg {
			cell := steered.Prospect(s.Turned(deg*units.Degree - heading.Value))
			r.Helm = append(r.Helm, cell.Helm)
			r.Usage = append(r.Usage, Number(cell.Usage))
			r.GustHeelDeg = append(r.GustHeelDeg, Number(cell.GustHeelDeg))
		}
		return r
	}
	if steered.Balance.Status != helm.Astern {
		present := ring(steered.Present)
		p.Present = &present
	}
	ringAt := func(speedMS float64) PolarRing {
		s := steered.Present.AtSpeed(speedMS)
		s.Thruster = false
		return ring(s)
	}
	if speedMS := a.latest.advice.SpeedMS; speedMS.Valid {
		p.Advised = new(ringAt(speedMS.Value))
		p.AdvisedWaves = a.waveSectorsAt(speedMS.Value)
	}
	maxKnots := int(scene.Loading.Particulars.MaxSpeedMS/units.Knot + 1e-6)
	step := max(2, (maxKnots+polarRings-1)/polarRings)
	for knots := step; knots <= maxKnots; knots += step {
		p.Rings = append(p.Rings, ringAt(float64(knots)*units.Knot))
	}
	return p
}

func (a *Advisor) waveSectorsAt(speedMS float64) (sectors []WaveSector) {
	waves := &a.latest.stability.Waves
	if !waves.Known {
		return nil
	}
	for _, sector := range waves.Field.Sectors(speedMS) {
		sectors = append(sectors, WaveSector(sector))
	}
	return sectors
}
