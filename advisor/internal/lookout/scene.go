package lookout

import (
	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/ship"
	"beamwind/model/wind"
	"beamwind/model/windload"
)

// squallRiseS is what is left of an alert's delay once the sensors have seen a squall.
const squallRiseS = 2

// Scene is the part of its input that every stage needs. Each has a copy of its own.
type Scene struct {
	alert.Stamp
	Ship    *ship.Ship
	Loading *ship.Loading // nil with no ship
	Seen    sensors.Observation
}

// AirDensityKgM3 is measured, or else as configured.
func (s *Scene) AirDensityKgM3() float64 { return airDensityKgM3(s.Ship, &s.Seen) }

func airDensityKgM3(s *ship.Ship, o *sensors.Observation) float64 {
	if o.AirDensityKgM3.Valid {
		return o.AirDensityKgM3.Value
	}
	return s.Environment.AirDensityKgM3
}

// Exposure returns the ship in a true wind of this speed from the present angle.
func (s *Scene) Exposure(speedMS float64) windload.Exposure {
	return Exposure(s.Ship, &s.Seen, speedMS)
}

// Exposure returns a ship in a true wind of this speed from the observed angle.
func Exposure(s *ship.Ship, o *sensors.Observation, speedMS float64) windload.Exposure {
	motion, _ := o.Way.Best()
	return windload.Exposure{
		Wind:               wind.Vector{SpeedMS: speedMS, FromRad: o.Wind.OffBow.Value},
		Motion:             motion,
		Terrain:            o.Wind.Terrain,
		AirDensityKgM3:     airDensityKgM3(s, o),
		MeanPressureWeight: s.Environment.MeanPressureWeight,
	}
}

// OtherDraught reports whether a table's row is not of the loading in force.
func (s *Scene) OtherDraught() bool {
	return s.Loading != nil && s.Seen.DraughtM.Valid && !s.Loading.Condition.FitsDraught(s.Seen.DraughtM.Value)
}

// CanJudgeSteering reports whether there is a ship, and the wind's angle and her speed are known.
func (s *Scene) CanJudgeSteering() bool {
	way := &s.Seen.Way
	return s.Loading != nil && (way.HasGround || way.HasWater) && s.Seen.Wind.OffBow.Valid && !s.OtherDraught()
}

// Finding returns a verdict with the configured delays.
func (s *Scene) Finding(v alert.Verdict) alert.Finding {
	return alert.Finding{Verdict: v, RiseS: s.Ship.RiseS, ClearS: s.Ship.ClearS}
}

// BySteadyWind returns a finding that rests on the steady wind. A danger is graded
// by the newest sample, and its absence by the whole of the window.
func (s *Scene) BySteadyWind(v alert.Verdict) alert.Finding {
	w := &s.Seen.Wind
	if !w.Known || w.Untrusted && v != alert.Exceeded {
		return s.Finding(alert.Unknown)
	}
	f := s.Finding(v)
	if w.InSquall {
		f.RiseS = min(f.RiseS, squallRiseS)
	}
	f.Doubtful = w.Doubtful
	f.OnWind = true
	f.Questioned = w.Questioned()
	f.Severity = w.SteadyMS
	f.Widened = w.UpperMS > w.SteadyMS*(1+s.Ship.Hysteresis) || w.CurrentMS > 0
	f.Grade.Wind = w.MinuteRank
	if v == alert.Exceeded {
		f.Grade.Wind = w.Rank
	}
	if w.Tentative { // it may yet turn out to be her own speed
		return f.WithoutRising()
	}
	return f
}

// ByGust returns a finding that rests on the last ten minutes of wind as well.
func (s *Scene) ByGust(v alert.Verdict) alert.Finding {
	f := s.BySteadyWind(v)
	if v != alert.Exceeded {
		f.Grade.Wind = min(f.Grade.Wind, s.Seen.Wind.TenMinuteRank)
	}
	return f
}
