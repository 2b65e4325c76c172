package sensors

import (
	"math"

	"beamwind/model/wind"
	"beamwind/nmea"
)

const (
	// A squall is a 5-second wind this many times the steady wind before it, or this far from its direction.
	squallRatio    = 1.5
	squallShiftRad = 45 * degree
	leastSquallMS  = 8.0
	// It is believed after this many ticks, which no gust of ordinary turbulence lasts at that strength.
	squallAfterTicks = 5
	// After this many the steady wind has caught up.
	squallTicks = 60
)

// squall follows a step in the wind, which the 1-minute mean would take a minute to show.
type squall struct {
	Ticks    int     `json:"ticks"`    // since the step; zero with none
	BeforeMS float64 `json:"beforeMS"` // the steady wind at the step
	// The sums of the wind since the step: its speed, and its parts from north and east.
	SumMS   float64 `json:"sumMS"`
	NorthMS float64 `json:"northMS"`
	EastMS  float64 `json:"eastMS"`
	// HasHeading is false where her bow stands for north.
	HasHeading bool `json:"hasHeading"`
}

// follow puts the mean wind since the step in place of the steady wind.
// It never lowers the speed.
func (s *squall) follow(w *Wind, heading nmea.Optional) {
	w.Measured = Means{w.SteadyMS, w.GustMS, w.OffBow}
	if s.Ticks == 0 || s.Ticks >= squallTicks || s.HasHeading != heading.Valid {
		*s = squall{BeforeMS: w.SteadyMS, HasHeading: heading.Valid}
	}
	if !w.Known || w.Tentative || s.Ticks < squallAfterTicks && !s.stepped(w) {
		*s = squall{}
		return
	}
	s.Ticks++
	if s.Ticks <= squallAfterTicks {
		// The first means still hold some of the wind before the step.
		s.SumMS, s.NorthMS, s.EastMS = 0, 0, 0
	}
	s.SumMS += w.RecentMS
	if w.RecentOffBow.Valid {
		north, east := wind.Vector{SpeedMS: w.RecentMS, FromRad: w.RecentOffBow.Value + heading.Value}.Components()
		s.NorthMS += north
		s.EastMS += east
	}
	if s.Ticks < squallAfterTicks {
		return
	}
	w.InSquall = true
	w.SteadyMS = max(w.SteadyMS, s.SumMS/float64(s.Ticks-squallAfterTicks+1))
	w.SettledMS = max(w.SettledMS, w.SteadyMS)
	w.GustMS = max(w.GustMS, w.SteadyMS)
	if w.OffBow.Valid && w.RecentOffBow.Valid {
		w.OffBow.Value = wind.Signed(math.Atan2(s.EastMS, s.NorthMS) - heading.Value)
	}
}

func (s *squall) stepped(w *Wind) bool {
	shifted := w.OffBow.Valid && w.RecentOffBow.Valid &&
		math.Abs(wind.Signed(w.RecentOffBow.Value-w.OffBow.Value)) > squallShiftRad
	return w.RecentMS >= leastSquallMS && (shifted || w.RecentMS > squallRatio*s.BeforeMS)
}
