package port

import (
	"fmt"
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/window"
	"beamwind/internal/text/words"
	"beamwind/internal/units"
	"beamwind/model/mooring"
)

// assessMooringLoad keeps in recentMS the wind of about the last half minute, which is the wind
// for a static analysis in UFC 4-159-03, 3-8.1.
func (a *Assessment) assessMooringLoad(c *Mooring, recentMS *float64, dtS int) {
	const smoothingS = 15
	s := &a.Berth
	offQuay := 1.0 // to starboard
	if c.Quay == "starboard" {
		offQuay = -1
	}
	forces := func(windMS, fromRad float64) (bowN, sternN float64) {
		load := a.loadAtRest(windMS, fromRad)
		return mooring.AtEnds(offQuay*load.YN, offQuay*load.NNm, a.in.Ship.LengthOverallM)
	}
	harderEndN := func(windMS, fromRad float64) float64 {
		bowN, sternN := forces(windMS, fromRad)
		return max(bowN, sternN, 0)
	}
	endHoldsN := c.CapacityT * units.TonneForce / 2
	limitMS := func(fromRad float64) figure.Number {
		return windThatGivesMS(endHoldsN, func(windMS float64) float64 { return harderEndN(windMS, fromRad) })
	}

	switch {
	case c.CapacityT > 0:
		for deg := 30.0; deg <= 150; deg += 10 {
			if l := limitMS(-offQuay * deg * units.Degree); l.Valid && (!s.LowestLimitMS.Valid || l.Value < s.LowestLimitMS.Value) {
				s.LowestLimitMS = l
			}
		}
	case c.Lines > 0:
		holdN := mooring.LinesHoldN(c.Lines, c.MBLT*units.TonneForce, c.Bollards == "back")
		s.PlanningT = figure.Tonnes(holdN)
		s.PlanningWindMS = windThatGivesMS(holdN, func(windMS float64) float64 {
			return math.Abs(a.loadAtRest(windMS, math.Pi/2).YN)
		})
	}

	seen := &a.in.Seen.Wind
	if !seen.Known || !seen.OffBow.Valid {
		*recentMS = 0
		return
	}
	*recentMS += window.Share(1.0/smoothingS, dtS) * (seen.RecentMS - *recentMS)
	windMS := max(seen.SteadyMS, *recentMS)
	fromRad := seen.OffBow.Value
	bowN, sternN := forces(windMS, fromRad)
	s.BowForceT = figure.Tonnes(bowN)
	s.SternForceT = figure.Tonnes(sternN)
	if c.CapacityT == 0 {
		return
	}
	s.Use = figure.Of(max(bowN, sternN, 0) / endHoldsN)
	s.LimitMS = limitMS(fromRad)
	if s.LimitMS.Valid {
		s.LowestLimitMS.Value = min(s.LowestLimitMS.Value, s.LimitMS.Value)
	}
	a.Berth.settledUse = harderEndN(max(windMS, seen.SettledMS), fromRad) / endHoldsN
}

func (a *Assessment) judgeMooringLoad() alert.Finding {
	s := &a.Berth
	switch {
	case a.in.Loading == nil || s.capacityT == 0 || !a.Berth.needsPosition:
		return alert.NotApplicable
	case !s.Use.Valid:
		return a.in.Finding(alert.Unknown)
	}
	f := a.in.BySteadyWind(alert.Against(s.Use.Value, a.Berth.settledUse, nearHolding, a.in.Ship.Hysteresis))
	f.ClearS = max(f.ClearS, lullS)
	return f.With(figure.Of(max(s.BowForceT.Value, s.SternForceT.Value)), figure.Of(s.capacityT/2))
}

func (a *Assessment) mooringLoadGist() alert.Gist { return alert.Gist{Magnitude: a.Berth.Use.Value} }

func (a *Assessment) mooringLoadText(f *alert.Finding) alert.Text {
	s := &a.Berth
	end := "bow"
	if s.SternForceT.Value > s.BowForceT.Value {
		end = "stern"
	}
	cause := fmt.Sprintf("Wind pushes the %s off the quay with %.0f t, %s of the mooring capacity there.",
		end, f.Value.Value, words.Percent(s.Use.Value))
	past := "The load on the moorings reached " + words.Percent(s.Use.Value) + " of their capacity."
	return alert.Text{Cause: cause, Past: past, Then: "Add lines, or push with thrusters or tugs."}
}
