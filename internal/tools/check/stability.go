package check

import (
	"errors"
	"fmt"

	"beamwind/internal/config"
	"beamwind/internal/units"
	"beamwind/model/capsize"
	"beamwind/model/stability"
)

// judgeStability fills in the criteria and what rests on them, or else the keys
// that are missing.
func (s subject) judgeStability(found *condition, designProbability float64) error {
	a, err := stability.Assess(s.cfg.Ship, s.condition, s.loads.StabilitySide())
	if missing, ok := errors.AsType[*stability.MissingError](err); ok {
		for _, datum := range missing.Data {
			found.Missing = append(found.Missing, config.StabilityKey(datum))
		}
		return nil
	} else if err != nil {
		return err
	}

	found.Pass = new(a.Pass())
	found.General = generalOf(a.General)
	found.Weather = s.weather(a, found.Windage)
	found.LongTerm, err = s.longTerm(a, designProbability)
	return err
}

func generalOf(g stability.General) *general {
	in := func(c stability.Criterion, unit float64) criterion {
		return criterion{Value: number(c.Value / unit), Least: number(c.Least / unit), Pass: c.Pass()}
	}
	return &general{
		AreaTo30: in(g.AreaTo30MRad, 1), AreaTo40: in(g.AreaTo40MRad, 1), Area30To40: in(g.Area30To40MRad, 1),
		GZFrom30: in(g.LeverFrom30M, 1), Peak: in(g.PeakRad, units.Degree), GM: in(g.GMM, 1),
		Pass: g.Pass,
	}
}

// assumptions say what is used in place of stability data that were not given.
var assumptions = map[stability.Datum]string{
	stability.WaterlineLength:  "the length between perpendiculars is used",
	stability.BlockCoefficient: "it is found from the displacement",
	stability.FloodingAngle:    "she is assumed never to flood, so her margins may be too large",
	stability.DeckEdgeAngle:    "the deck edge sets no limit on the heel, so her margins may be too large",
}

func (s subject) weather(a *stability.Assessment, given windage) *weather {
	// Over Charnock's sea the profile depends on the wind, which here is the limit itself.
	e := s.exposure()
	margins := a.Margins(1, 0, 0)
	for range 3 {
		e.Wind.SpeedMS = margins.LimitMS
		margins = a.Margins(s.loads.ProfileFactor(e), 0, 0)
	}

	w := &weather{
		LW1M: number(a.Weather.LW1M), LW2M: number(a.Weather.LW2M),
		RollPeriodS:    maybe(a.Roll.PeriodS, a.Roll.PeriodS > 0),
		RollBackDeg:    number(a.Roll.AngleRad / units.Degree),
		SteadyHeelDeg:  maybe(a.Weather.SteadyHeelRad/units.Degree, a.Weather.HasSteadyHeel),
		HeelLimitDeg:   number(a.HeelLimitRad / units.Degree),
		AreaAMRad:      maybe(a.Weather.AreaAMRad, a.Weather.HasAreas),
		AreaBMRad:      maybe(a.Weather.AreaBMRad, a.Weather.HasAreas),
		Pass:           a.Weather.Pass,
		LimitingWindMS: number(a.LimitingWindMS), LimitedBy: string(a.LimitedBy),
		LimitMS: number(margins.LimitMS), GustLimitMS: number(margins.GustLimitMS),
		Notes: []string{},
	}
	if given.sideEstimated() {
		w.Notes = append(w.Notes, "The side area or its height is estimated, "+
			"and so is every figure of the weather criterion. "+
			"Take lateral_area_m2 and centroid_height_m from the booklet.")
	}
	if side := s.loads.StabilitySide(); number(side.AreaM2) != given.LateralAreaM2 {
		outlook := "Her real figures may give a higher wind limit."
		if !w.Pass {
			outlook = "She may pass with her real figures."
		}
		w.Notes = append(w.Notes, fmt.Sprintf("Her most likely side area is %.0f m², as shown under Windage. "+
			"If that is too small, the wind limit would be too high. "+
			"So the criterion uses the largest side of real ships of her type and size: "+
			"%.0f m², with its centre %.1f m above the water. %s",
			given.LateralAreaM2, side.AreaM2, side.CentroidHeightM, outlook))
	}
	if gm := a.General.GMM.Value; a.LoweredByM > 0 {
		w.Notes = append(w.Notes, fmt.Sprintf("The GZ table is that of GM %.2f m, but GM is given as %.2f m. "+
			"Every figure is for the curve lowered to GM %.2f m.", gm+a.LoweredByM, gm, gm))
	}
	for _, datum := range a.Assumed {
		w.Notes = append(w.Notes, fmt.Sprintf("With no %s, %s.", config.StabilityKey(datum), assumptions[datum]))
	}
	if len(s.cfg.Environment.Sectors) > 0 {
		w.Notes = append(w.Notes, "The limits at 10 m are for the default terrain. "+
			"They are lower for a wind from a rougher sector.")
	}
	if !a.Roll.InRange {
		w.Notes = append(w.Notes, "Her proportions or roll period are outside the range "+
			"of the Code's formula for the roll to windward. The formula is still used.")
	}
	if a.LimitingWindMS > 2*stability.CodeWindMS {
		w.Notes = append(w.Notes, "The criterion's sea does not grow with the wind, "+
			"so a limit this high says only that the criterion does not limit her.")
	}
	return w
}

func (s subject) longTerm(a *stability.Assessment, designProbability float64) (*longTerm, error) {
	l := &longTerm{
		PLW1: absent, PLW2: absent, DesignLW1M: absent, DesignLW2M: absent, DriftRatio: absent,
		CapsizeAnnual: absent, CapsizeLog10PerHour: absent, Notes: []string{},
	}
	if s.climate != nil {
		if levers, ok := s.climate.Levers(); ok {
			// The statistics are for her likely side, and so must the Code's levers be.
			p := s.loads.Particulars()
			side := stability.Lateral{AreaM2: p.LateralAreaM2, CentroidHeightM: p.CentroidHeightM}
			likely, err := stability.Assess(s.cfg.Ship, s.condition, side)
			if err != nil {
				return nil, err
			}
			steady, gust := levers.Exceedance(likely.Weather.LW1M, likely.Weather.LW2M)
			steadyM, gustM := levers.Design(designProbability)
			l.PLW1, l.PLW2 = number(steady), number(gust)
			l.DesignLW1M, l.DesignLW2M = number(steadyM), number(gustM)
			l.DriftRatio = number(s.climate.DriftRatio())
		}
		if s.condition.DriftRatio == 0 {
			l.Notes = append(l.Notes, fmt.Sprintf(
				"With no drift_ratio, %.2f is found from her areas.", s.climate.DriftRatio()))
		}
	}

	dead, err := capsize.New(s.cfg.Ship, s.condition, a)
	if err != nil { // she has no range of stability, and has already failed the criteria
		l.Notes = append(l.Notes, fmt.Sprintf("There is no capsizing figure: %v.", err))
		return l, nil
	}
	sum, err := dead.LongTerm(s.cfg.Environment.Scatter)
	if err != nil {
		return nil, err
	}
	p := dead.Particulars()
	if !p.Credible() {
		l.Notes = append(l.Notes, whyNoCapsizeFigure(p))
		return l, nil
	}
	l.CapsizeAnnual, l.CapsizeLog10PerHour = number(sum.PerYear), number(sum.Log10PerHour)
	if p.DampingAssumed {
		l.Notes = append(l.Notes,
			"With no roll_damping, that of another ship is used, which can move the capsizing figure by powers of ten.")
	}
	if p.Truncated {
		l.Notes = append(l.Notes, fmt.Sprintf(
			"Capsizing here means reaching %.0f°, where she floods or the GZ table ends.", p.EndRad/units.Degree))
	}
	if p.Clamped {
		l.Notes = append(l.Notes,
			"The capsizing model cannot use all the area under her GZ curve, so its figure is too high.")
	}
	return l, nil
}

func whyNoCapsizeFigure(p capsize.Particulars) string {
	if p.PeriodUnchecked {
		return fmt.Sprintf("There is no capsizing figure: the method is not checked for a roll period of %.1f s.", p.PeriodS)
	}
	return "There is no capsizing figure: the method has her capsize in a wind in which she passes the weather criterion. " +
		"This does not show that she is safe without power in a heavy sea."
}
