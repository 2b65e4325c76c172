package port

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/window"
	"beamwind/internal/text/words"
	"beamwind/model/mooring"
	"beamwind/model/wind"
	"beamwind/model/windload"
)

const (
	// nearHolding is the share of the holding, or of what the moorings hold, that raises an alert.
	nearHolding = 0.8
	shackleM    = 27.5
)

// stream is the current past her, smoothed over her sheering.
type stream struct {
	AheadMS float64 `json:"aheadMS"`
	AbeamMS float64 `json:"abeamMS"`
}

func (s *stream) update(way *instrument.Way, dtS int) {
	const smoothingS = 120
	if !way.HasWater || !way.HasGround || way.AssumedCourse {
		return
	}
	abeamMS := 0.0
	if way.Water.StarboardMS != 0 { // the log has two axes
		abeamMS = way.Water.StarboardMS - way.Ground.StarboardMS
	}
	share := window.Share(1.0/smoothingS, dtS)
	s.AheadMS += share * (way.Water.AheadMS - way.Ground.AheadMS - s.AheadMS)
	s.AbeamMS += share * (abeamMS - s.AbeamMS)
}

// loadAtRest returns the load of a true wind from an angle off the bow, with no motion of her own.
func (a *Assessment) loadAtRest(windMS, fromRad float64) windload.Load {
	e := a.in.Exposure(windMS)
	e.Wind.FromRad = fromRad
	e.Motion = wind.Motion{}
	return a.in.Loading.Loads.Load(e)
}

// windThatGivesMS returns the wind at which a force reaches a limit. The force goes nearly as the wind's square.
func windThatGivesMS(limitN float64, forceN func(windMS float64) float64) figure.Number {
	const strongestMS = 100
	windMS := 20.0
	for range 3 {
		windMS *= math.Sqrt(max(0, limitN) / forceN(windMS))
		if windMS == 0 || !(windMS < strongestMS) {
			break
		}
	}
	return figure.Maybe(windMS, windMS < strongestMS)
}

func hullOf(l *ship.Loading) mooring.Hull {
	p := &l.Particulars
	return mooring.Hull{
		LengthM: cmp.Or(l.Condition.WaterlineLengthM, p.LppM), BreadthM: p.BreadthM, DraughtM: p.DraughtM,
		DisplacementKg: cmp.Or(l.Condition.DisplacementKg, 1025*p.BlockCoefficient*p.LppM*p.BreadthM*p.DraughtM),
	}
}

// sheerFactor is lower for ships with little side above the water.
func (a *Assessment) sheerFactor() float64 {
	usual := 5.0
	if kind := a.in.Loading.Loads.Particulars().Type; strings.HasPrefix(kind, "tanker") || strings.HasPrefix(kind, "bulk") {
		usual = 3
	}
	return cmp.Or(a.in.Ship.Anchor.SheerFactor, usual)
}

// assessAnchorLoad takes the wind from dead ahead, whatever its present angle: the cable's
// peak comes at the end of a sheer, out of step with the wind's force.
func (a *Assessment) assessAnchorLoad(w *AnchorWatch, current stream) {
	cable := w.cable(&a.in.Ship.Ship)
	if a.in.Loading == nil || w.CableM == 0 || w.DepthM == 0 || cable.LengthM <= cable.HeightM {
		return
	}
	s := &a.Anchor
	gear := &a.in.Ship.Anchor
	hull := hullOf(a.in.Loading)
	above := a.in.Loading.Loads.Particulars()
	usualKg, usualChainM := mooring.UsualGear(hull.DisplacementKg, hull.BreadthM, above.FrontalAreaM2/hull.BreadthM, above.LateralAreaM2)
	if gear.HighHolding {
		usualKg *= 0.75 // as class rules allow
	}
	s.estimatedGear = gear.MassKg == 0 || gear.ChainM == 0
	cable.ChainM = cmp.Or(gear.ChainM, usualChainM)
	anchorN := mooring.AnchorHoldingN(cmp.Or(gear.MassKg, usualKg), gear.HighHolding, w.GoodGround)
	holdingN := cable.HoldingN(anchorN)
	s.HoldingT = figure.Tonnes(holdingN)

	currentN := math.Hypot(hull.CurrentAheadN(current.AheadMS), hull.CurrentAbeamN(current.AbeamMS, w.DepthM))
	factor := a.sheerFactor()
	windN := func(windMS float64) float64 { return factor * math.Abs(a.loadAtRest(windMS, 0).XN) }
	s.LimitMS = windThatGivesMS(holdingN-currentN, windN)
	seen := &a.in.Seen.Wind
	if !seen.Known {
		return
	}
	loadN := windN(seen.SteadyMS) + currentN
	settledN := windN(max(seen.SteadyMS, seen.SettledMS, seen.TenMinuteMS)) + currentN
	s.LoadT = figure.Tonnes(loadN)
	s.Use = figure.Of(loadN / holdingN)
	s.settledUse = settledN / holdingN
	if clearing := nearHolding * a.in.Ship.ClearingShare(); s.settledUse > clearing {
		s.AdvisedCableM = a.cableToVeerM(cable.LengthToHoldM(anchorN, settledN/clearing))
	}
}

// inShackles reports whether she is of a size that counts her cable in shackles.
func (a *Assessment) inShackles() bool { return a.in.Ship.LengthOverallM >= 40 }

// cableToVeerM rounds a length up. It is missing if that is more than class rules would give her on one anchor.
func (a *Assessment) cableToVeerM(neededM float64) figure.Number {
	stepM := 5.0
	if a.inShackles() {
		stepM = shackleM
	}
	lengthM := stepM * math.Ceil(neededM/stepM)
	return figure.Maybe(math.Ceil(lengthM), lengthM <= min(14*shackleM, 110+1.4*a.in.Ship.LengthOverallM))
}

func (a *Assessment) judgeAnchorLoad() alert.Finding {
	s := &a.Anchor
	if !a.Anchor.watched || !s.HoldingT.Valid {
		return alert.NotApplicable
	}
	f := a.in.BySteadyWind(alert.Against(s.Use.Value, a.Anchor.settledUse, nearHolding, a.in.Ship.Hysteresis))
	f.ClearS = max(f.ClearS, lullS)
	return f.With(s.LoadT, s.HoldingT)
}

func (a *Assessment) anchorLoadGist() alert.Gist { return alert.Gist{Magnitude: a.Anchor.Use.Value} }

func (a *Assessment) anchorLoadText(_ *alert.Finding) alert.Text {
	s := &a.Anchor
	advice := "More cable will not be enough. Have the engine ready."
	if s.AdvisedCableM.Valid {
		advice = fmt.Sprintf("Pay out cable to %.0f m.", s.AdvisedCableM.Value)
		if a.inShackles() {
			advice = fmt.Sprintf("Pay out cable to %.0f m (%.0f shackles).",
				s.AdvisedCableM.Value, s.AdvisedCableM.Value/shackleM)
		}
	}
	share := words.Percent(s.Use.Value) + " of the anchor's holding power."
	return alert.Text{Cause: "The load is about " + share, Past: "The load reached about " + share, Then: advice + " This is a rough estimate."}
}
