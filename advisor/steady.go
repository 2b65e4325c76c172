package advisor

import (
	"cmp"
	"errors"
	"math"
	"time"

	"beamwind/model/climate"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// Forecast is a steady wind and what the ship does in it, with no current.
type Forecast struct {
	Time      time.Time // only labels the state
	Condition string    // empty is the first
	Mode      Mode      // empty is at sea

	WindMS     float64 // true, at 10 m
	GustMS     float64 // zero is the same as the wind
	AngleRad   float64 // of the true wind, off the bow
	SpeedMS    float64 // negative astern
	HeadingRad float64
}

// Steady returns the state after a forecast wind has blown for long enough to
// raise its sea. The winds at the anemometer are for the height of the first one
// configured. The advisor that it returns has the alerts that would be active,
// and the polar.
func Steady(cfg Config, f Forecast) (*Advisor, *State, error) {
	f.GustMS = cmp.Or(f.GustMS, f.WindMS)
	if sum := f.GustMS + f.AngleRad + f.SpeedMS + f.HeadingRad; math.IsNaN(sum) || math.IsInf(sum, 0) || !(f.WindMS >= 0) {
		return nil, nil, errors.New("the wind must not be negative, and every figure must be finite")
	}
	if f.GustMS < f.WindMS {
		return nil, nil, errors.New("the gust is less than the wind")
	}
	cfg.Alerts.RiseAfter = 0
	a, err := New(cfg)
	if err != nil {
		return nil, nil, err
	}
	for _, c := range []Command{{Verb: SetCondition, Value: Setting(f.Condition)}, {Verb: SetMode, Value: Setting(f.Mode)}} {
		// Sea mode is left as it is, because choosing it would drop a configured land terrain.
		if c.Value == "" || c.Verb == SetMode && f.Mode == AtSea {
			continue
		}
		if _, err := a.Command(f.Time, c); err != nil {
			return nil, nil, err
		}
	}

	v := a.begin(a.live.Clock.stamp(instantOf(f.Time)))
	a.suppose(v, f)
	state, _ := a.conclude(v)
	return a, state, nil
}

// suppose stands in for the instruments.
func (a *Advisor) suppose(v *view, f Forecast) {
	motion := wind.Motion{AheadMS: f.SpeedMS}
	v.way = way{HeadingRad: nmea.Some(wind.Wrap(f.HeadingRad)), Ground: motion, Water: motion, HasGround: true, HasWater: true}
	fromRad := wind.Wrap(f.HeadingRad + f.AngleRad)
	v.wind = weather{
		known: true, rank: groundWind,
		steadyMS: f.WindMS, tenMinuteMS: f.WindMS, settledMS: f.WindMS, gustMS: f.GustMS, settledGustMS: f.GustMS,
		offBow: nmea.Some(wind.Signed(f.AngleRad)), fromNorth: nmea.Some(fromRad),
		terrain:    wind.TerrainFor(a.surroundings.terrain, a.surroundings.sectors, fromRad),
		turbulence: climate.Observed{MeanMS: f.WindMS},
	}
	v.flags.setIf(true, flagAssumedAirDensity)

	s, heightM := v.state, 0.0
	if len(a.cfg.Anemometers) > 0 {
		s.Wind.Sensor, heightM = Name(a.cfg.Anemometers[0].Name), a.cfg.Anemometers[0].Mounting.HeightM
	}
	aloft := wind.Vector{SpeedMS: wind.AtHeight(v.wind.terrain, f.WindMS, heightM), FromRad: f.AngleRad}
	s.Wind.setAtSensor(wind.Apparent(aloft, motion), &v.way)
	s.Wind.Basis, s.Sensors = groundWind.basis(), []SensorState{}
	s.Ship.setWay(&v.way)
}
