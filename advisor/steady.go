package advisor

import (
	"cmp"
	"errors"
	"math"
	"time"

	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/window"
	"beamwind/model/climate"
	"beamwind/model/departure"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// Forecast is a steady wind and what the ship does in it, with no current.
type Forecast struct {
	Time      time.Time // only labels the state
	Condition string    // empty is the first
	Mode      Mode      // empty is at sea

	// PutsToSea has her choose the mode AtSea, which drops a land terrain. Without it she is in that mode already.
	PutsToSea bool

	WindMS     float64 // true, at 10 m
	GustMS     float64 // zero is the same as the wind
	AngleRad   float64 // of the true wind, off the bow
	SpeedMS    float64 // negative astern
	HeadingRad float64
	Waves      Waves            // the zero value is none
	Loading    *departure.Entry // today's figures; nil for none
	Anchor     *Anchor          // with the mode Anchored
	Mooring    *Mooring         // with the mode Moored
	// LearnedFactor is helm.learned_factor of the running advisor. Zero is none.
	LearnedFactor float64
}

// Steady returns the state after a forecast wind has blown for long enough to
// raise its sea. The winds at the anemometer are for the height of the first one
// configured. The advisor that it returns has the alerts that would be active,
// and the polar.
func Steady(cfg Config, f Forecast) (*Advisor, *State, error) {
	f.GustMS = cmp.Or(f.GustMS, f.WindMS)
	sum := f.GustMS + f.AngleRad + f.SpeedMS + f.HeadingRad
	if math.IsNaN(sum) || math.IsInf(sum, 0) || !(f.WindMS >= 0) {
		return nil, nil, errors.New("the wind must not be negative, and every figure must be finite")
	}
	if f.GustMS < f.WindMS {
		return nil, nil, errors.New("the gust is less than the wind")
	}
	cfg.Alerts.RiseAfter = 0
	cfg.Alerts.ClearAfter = 0
	a, err := New(cfg)
	if err != nil {
		return nil, nil, err
	}
	mode := Command{Verb: SetMode, Value: Setting(f.Mode), Anchor: f.Anchor, Mooring: f.Mooring}
	for _, c := range []Command{{Verb: SetCondition, Value: Setting(f.Condition)}, mode} {
		if c.Value == "" || c.Verb == SetMode && f.Mode == AtSea && !f.PutsToSea {
			continue
		}
		if _, err := a.Command(f.Time, c); err != nil {
			return nil, nil, err
		}
	}

	if f.Loading != nil && f.Loading.HasFigures() {
		if _, err := a.Command(f.Time, Command{Verb: SetLoading, Loading: f.Loading}); err != nil {
			return nil, nil, err
		}
	}
	if f.Waves != (Waves{}) {
		if _, err := a.Command(f.Time, Command{Verb: SetWaves, Waves: &f.Waves}); err != nil {
			return nil, nil, err
		}
	}

	if f.LearnedFactor > 0 && len(cfg.Ship.Conditions) > 0 {
		a.live.Steering.Learning.Assume(a.ship, a.loading.Booklet, f.LearnedFactor)
	}

	state := new(State)
	// A ship that is stopped at sea has lost her way there. What rose as she did so still stands.
	if steerageMS := a.ship.SteerageSpeedMS; cmp.Or(f.Mode, AtSea) == AtSea && f.SpeedMS >= 0 && f.SpeedMS < steerageMS {
		slowing := f
		slowing.SpeedMS = steerageMS
		a.adviseIn(&slowing, cfg.Anemometers, state)
	}
	a.adviseIn(&f, cfg.Anemometers, state)
	if f.Mode == Moored && f.SpeedMS == 0 {
		state.Phase = Name(situation.Alongside) // one tick cannot show it
	}
	return a, state, nil
}

func (a *Advisor) adviseIn(f *Forecast, anemometers []Anemometer, state *State) {
	a.latest.scene.Seen = f.observation(anemometers, &a.surroundings)
	context := a.sensorContext()
	a.advise(window.InstantOf(f.Time), 1, &context, state)
}

// observation returns what sound instruments would show.
func (f *Forecast) observation(anemometers []Anemometer, around *sensors.Surroundings) sensors.Observation {
	var first Anemometer
	if len(anemometers) > 0 {
		first = anemometers[0]
	}
	motion := wind.Motion{AheadMS: f.SpeedMS}
	way := instrument.Way{
		HeadingRad: nmea.Some(wind.Wrap(f.HeadingRad)),
		Ground:     motion, HasGround: true,
		Water: motion, HasWater: true,
	}
	fromRad := wind.Wrap(f.HeadingRad + f.AngleRad)
	terrain := wind.TerrainFor(around.Terrain, around.Sectors, fromRad)
	aloft := wind.Vector{SpeedMS: wind.AtHeight(terrain, f.WindMS, first.Mounting.HeightM), FromRad: f.AngleRad}
	return sensors.Observation{Readings: instrument.Readings{Way: way, TurnRateRadS: nmea.Some(0)}, Wind: sensors.Wind{
		Known: true, Sensor: first.Name, Terrain: terrain,
		Basis: instrument.GroundWind, Rank: instrument.GroundWind,
		SteadyMS: f.WindMS, TenMinuteMS: f.WindMS, UpperMS: f.WindMS, SettledMS: f.WindMS, WindowS: window.TenMinutes,
		GustMS: f.GustMS, SettledGustMS: f.GustMS,
		OffBow: nmea.Some(wind.Signed(f.AngleRad)), FromNorth: nmea.Some(fromRad),
		RecentMS: f.WindMS, RecentOffBow: nmea.Some(wind.Signed(f.AngleRad)), WaterFactor: 1,
		Turbulence: climate.Observed{MeanMS: f.WindMS},
		Apparent:   wind.Apparent(aloft, motion), ApparentWay: way, HasApparent: true,
	}}
}
