package stability

import (
	"math"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/situation"
	"beamwind/internal/units"
	criterion "beamwind/model/stability"
)

const (
	// The Code's wind pressure is taken to be for air of this density.
	standardAirKgM3 = 1.225
	// A limit above this, where force 12 begins, does not bind her: the criterion keeps the sea of a 26 m/s wind.
	highestBindingMS = 32.7
)

// GustRatio is the gust's limit over the steady wind's. In the IS Code, A/2.3.2, lw2 is 1.5 lw1.
var GustRatio = math.Sqrt(1.5)

// streamMatters is the drift factor from which the bridge is told of it.
const streamMatters = 1.03

// Levers are the wind's load and the heel to expect, at her present heading and speed.
type Levers struct {
	XN, YN, NNm, KNm         figure.Number // the steady wind's load in body axes
	LeverM, GustLeverM       figure.Number
	WindHeelDeg, GustHeelDeg figure.Number
	TurnHeelDeg              figure.Number // from her present rate of turn alone
}

func (in *Input) levers() (found Levers) {
	l := in.Loading
	way := &in.Situation.Way
	if rate := in.Seen.TurnRateRadS; l.HasBooklet() && rate.Valid && way.SpeedGrade != instrument.NoSpeed {
		rad, ok := l.Stability.TurnHeel(way.LeadingSign()*way.SpeedMS, rate.Value)
		found.TurnHeelDeg = figure.Maybe(rad/units.Degree, ok)
	}
	w := &in.Seen.Wind
	if l == nil || !w.OffBow.Valid {
		return found
	}
	steady := l.Loads.Load(in.Exposure(w.SteadyMS))
	found.XN = figure.Of(steady.XN)
	found.YN = figure.Of(steady.YN)
	found.NNm = figure.Of(steady.NNm)
	found.KNm = figure.Of(steady.KNm)
	found.LeverM = l.LeverM(steady)
	found.GustLeverM = l.LeverM(l.Loads.Load(in.Exposure(w.GustMS)))
	found.WindHeelDeg = l.HeelDeg(found.LeverM)
	found.GustHeelDeg = l.HeelDeg(found.GustLeverM)
	return found
}

// Margins are those of a dead ship lying beam-on. The advisor's StabilityState describes them.
type Margins struct {
	LimitMS, GustLimitMS                   figure.Number
	MarginMS, GustMarginMS                 figure.Number
	IMOUse, IMOWindMS                      figure.Number
	MeasuredMarginMS, MeasuredGustMarginMS figure.Number

	AtMeasuredGM *criterion.Assessment // nil unless that GM is the lower

	measuredLimitMS figure.Number // the limit at the measured GM, where that is the lower
	// pressureFactor is the uniform wind in standard air that heels her as much as the real one, over its speed at 10 m.
	pressureFactor float64
}

// densityFactor is how much faster standard air must blow to press as hard. Thin air earns no credit.
func (in *Input) densityFactor() float64 {
	return math.Sqrt(max(1, in.AirDensityKgM3()/standardAirKgM3))
}

// driftFactor turns the wind into the greater of those over the ground and over the water,
// since a dead ship drifts with the stream. It also takes the higher of two anemometers.
func (in *Input) driftFactor() float64 {
	return max(1, in.Seen.Wind.WaterFactor, in.Seen.Wind.TwinFactor)
}

func (in *Input) margins(measuredGMM figure.Number, lowered *loweredAssessment) (found Margins) {
	l := in.Loading
	if !l.HasBooklet() {
		return found
	}
	w := &in.Seen.Wind
	// The limits stand without any wind. Only a Charnock profile needs one, and then has the Code's.
	e := in.Exposure(criterion.CodeWindMS)
	if w.Known {
		e.Wind.SpeedMS = w.SteadyMS
	}
	found.pressureFactor = l.Loads.ProfileFactor(e) * in.densityFactor()
	steadyMS := in.driftFactor() * w.SteadyMS
	gustMS := in.driftFactor() * w.GustMS
	m := l.Stability.Margins(found.pressureFactor, steadyMS, gustMS)
	found.LimitMS = figure.Of(m.LimitMS)
	found.GustLimitMS = figure.Of(m.GustLimitMS)
	if m.LimitMS > highestBindingMS {
		found.IMOWindMS = figure.Of(criterion.CodeWindMS / found.pressureFactor)
	}
	// A wind that may be understated shows no margin in hand.
	if !w.Known || w.Untrusted && min(m.MarginMS, m.GustMarginMS) > 0 {
		return found
	}
	found.MarginMS = figure.Of(m.MarginMS)
	found.GustMarginMS = figure.Of(m.GustMarginMS)
	found.IMOUse = figure.Of(m.IMOUse)

	if !measuredGMM.Valid || measuredGMM.Value >= l.Condition.GMM {
		return found
	}
	if lower := lowered.at(l.Stability, measuredGMM.Value); lower != nil {
		found.AtMeasuredGM = lower
		m = lower.Margins(found.pressureFactor, steadyMS, gustMS)
		found.measuredLimitMS = figure.Of(m.LimitMS)
		found.MeasuredMarginMS = figure.Of(m.MarginMS)
		found.MeasuredGustMarginMS = figure.Of(m.GustMarginMS)
	}
	return found
}

// WindUse is the wind over the limiting wind.
func (a *Assessment) WindUse() figure.Number {
	const most = 9.99 // a condition that fails in a calm has a limit of zero
	if !a.MarginMS.Valid {
		return figure.Number{}
	}
	if a.LimitMS.Value == 0 {
		return figure.Of(most)
	}
	use := max(1-a.MarginMS.Value/a.LimitMS.Value, 1-a.GustMarginMS.Value/a.GustLimitMS.Value)
	if measured := a.measuredLimitMS; measured.Valid && a.in.LowGMStands {
		use *= a.LimitMS.Value / measured.Value
	}
	return figure.Of(min(use, most))
}

var stabilityFlags = []lookout.Flag[Assessment]{
	{Name: "no-stability-data", Degraded: true,
		Text:   "Stability is not checked: this loading condition has no booklet data.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && !a.in.Loading.HasBooklet() }},
	{Name: "no-equilibrium", Degraded: true,
		Text:   "The wind's heeling lever is greater than any righting lever.",
		Raised: (*Assessment).noEquilibrium},
	{Name: "criterion-not-binding",
		Text:   "The stability limit is far above the IMO criterion wind. Do not treat it as a safe wind.",
		Raised: func(a *Assessment) bool { return !a.criterionBinds() }},
	{Name: "wind-against-stream",
		Text: "The current makes the wind over the water stronger. The margins use that wind.",
		Raised: func(a *Assessment) bool {
			return a.MarginMS.Valid && a.in.Seen.Wind.WaterFactor > streamMatters && a.in.Seen.Wind.SteadyMS > situation.StrongWindMS
		}},
	{Name: "assumed-stability-data",
		Text:   "The condition lacks a flooding angle, deck-edge angle, waterline length or block coefficient.",
		Raised: func(a *Assessment) bool { return a.in.Loading.HasBooklet() && len(a.in.Loading.Stability.Assumed) > 0 }},
	{Name: "roll-formula-range",
		Text:   "The ship is outside the range of the IS Code's formula for the roll to windward.",
		Raised: func(a *Assessment) bool { return a.in.Loading.HasBooklet() && !a.in.Loading.Stability.Roll.InRange }},
	{Name: "assumed-sea",
		Text:   "The sea is assumed to have been fully developed at start-up.",
		Raised: func(a *Assessment) bool { return a.assumedSea }},
	{Name: "assumed-damping",
		Text: "The capsizing estimate uses an assumed roll damping.",
		Raised: func(a *Assessment) bool {
			return a.in.hasCapsizeEstimate() && a.in.Loading.Capsize.Particulars().DampingAssumed
		}},
	{Name: "capsize-clamped",
		Text: "The capsizing estimate leaves out part of the area under GZ, so the risk shown may be too high.",
		Raised: func(a *Assessment) bool {
			return a.in.hasCapsizeEstimate() && a.in.Loading.Capsize.Particulars().Clamped
		}},
}

func (a *Assessment) noEquilibrium() bool {
	return a.in.Loading.HasBooklet() && a.GustLeverM.Valid && !a.GustHeelDeg.Valid
}
