package stability

import (
	"fmt"
	"math"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/internal/text/words"
	"beamwind/internal/units"
	criterion "beamwind/model/stability"
)

const (
	// The wind's heel is predicted only roughly: up to this many times as much is put down to it.
	windHeelAllowance = 1.5
	// The mean heel lags the steady wind, so a list must outlast the difference.
	listLasts = 2 * time.Minute
	// Held for a roll period, this many times the limit on steady heel is extreme.
	wellPastLimit = 1.25
)

// SwappedVane is what else a heel toward the wind may mean, beside a list.
const SwappedVane = "The wind vane may have port and starboard swapped."

// hasList reports whether she has a mean heel that neither wind nor turn explains.
func (a *Assessment) hasList() bool {
	mean := a.in.Seen.MeanHeelDeg
	if !mean.Valid || a.in.Loading == nil || a.HeeledByWind() || a.HeeledByTurn() {
		return false
	}
	deg := a.unexplainedDeg(mean.Value)
	if a.WindHeelDeg.Valid { // after a squall the mean heel lags the wind, and the list does not
		deg = min(deg, math.Abs(a.Heel.ListDeg))
	}
	return deg >= a.in.Ship.ClearingShare()*a.in.Ship.UnexplainedListRad/units.Degree
}

func (a *Assessment) unexplainedDeg(meanDeg float64) float64 {
	leastDeg, mostDeg := a.windHeelRange()
	return max(0, meanDeg-mostDeg, leastDeg-meanDeg)
}

// windHeelRange returns the least and greatest mean heel that the wind accounts for.
func (a *Assessment) windHeelRange() (leastDeg, mostDeg float64) {
	if predicted := a.WindHeelDeg; predicted.Valid {
		deg := windHeelAllowance * predicted.Value
		return min(0, deg), max(0, deg)
	}
	// A ship that meets the IS Code heels no more than her limit in the Code's wind.
	deg := a.in.Loading.HeelLimitDeg()
	if s := a.in.Loading.Stability; s != nil && s.Weather.HasSteadyHeel {
		deg = s.Weather.SteadyHeelRad / units.Degree
	}
	if !a.in.Seen.Wind.Known {
		deg = min(deg, a.in.Loading.HeelLimitDeg()/2)
		return -deg, deg
	}
	share := a.in.Seen.Wind.SteadyMS / criterion.CodeWindMS
	deg *= windHeelAllowance * share * share
	switch sideForce := a.YN; {
	case !sideForce.Valid:
		return -deg, deg
	case sideForce.Value < 0:
		return -deg, 0
	}
	return 0, deg
}

// judgeHeel has three causes: a heel held past her limit for a roll period, as in a turn;
// a mean heel past it; and a list that the wind does not explain.
func (a *Assessment) judgeHeel() alert.Finding {
	f := a.judgeSteadyHeel()
	f.Severity = math.Abs(f.Value.Value)
	return f
}

func (a *Assessment) judgeSteadyHeel() alert.Finding {
	if a.in.Loading == nil {
		return alert.NotApplicable
	}
	limitDeg := a.in.Loading.HeelLimitDeg()
	if a.Heel.HeldDeg >= limitDeg {
		f := a.in.Finding(alert.Exceeded)
		f.RiseS = 0 // the roll period is its delay
		return f.With(figure.Of(a.steadyHeelDeg()), figure.Of(limitDeg))
	}
	mean := figure.Number(a.in.Seen.MeanHeelDeg)
	if !mean.Valid {
		return a.in.Finding(alert.Unknown)
	}
	deg := math.Abs(mean.Value)
	pastLimit := alert.Against(deg, max(deg, a.Heel.HeldDeg), limitDeg, a.in.Ship.Hysteresis)
	if pastLimit == alert.Exceeded {
		return a.in.Finding(alert.Exceeded).With(mean, figure.Of(limitDeg))
	}
	f := a.judgeList(mean.Value)
	f.Verdict = alert.Either(pastLimit, f.Verdict)
	f.RiseS = window.Seconds(listLasts)
	if a.hidesAStorm() { // the sensors have already watched it for a minute
		f = a.in.Finding(alert.Either(f.Verdict, alert.Marginal))
		f.OnWind = true
		f.RiseS = window.OneMinute
		if a.in.Seen.Wind.HeelShowsMS > 0 && !a.in.Seen.Turning {
			f.Verdict = alert.Exceeded
		}
	}
	f.Doubtful = f.Doubtful || !a.in.Seen.MeanHeelFull
	return f.With(mean, figure.Degrees(a.in.Ship.UnexplainedListRad))
}

func (a *Assessment) judgeList(meanDeg float64) alert.Finding {
	judge := func(deg float64) alert.Verdict {
		return alert.Against(deg, deg, a.in.Ship.UnexplainedListRad/units.Degree, a.in.Ship.Hysteresis)
	}
	if judge(math.Abs(meanDeg)) == alert.Inside {
		f := a.in.Finding(alert.Inside)
		f.Grade.Wind = instrument.GroundWind // a heel this small is no list, whatever the wind
		return f
	}
	unexplained := judge(a.unexplainedDeg(meanDeg))
	switch {
	case a.in.Seen.Turning:
		return a.in.Finding(alert.Marginal)
	case a.in.Seen.Wind.Known:
		f := a.in.BySteadyWind(unexplained)
		f.Questioned = false // more wind would only explain more
		return f
	case unexplained == alert.Exceeded:
		return a.in.Finding(alert.Exceeded)
	}
	return a.in.Finding(alert.Marginal)
}

// steadyHeelDeg is her mean heel, or the heel that she has held for a roll period if that is more.
func (a *Assessment) steadyHeelDeg() float64 {
	if mean := a.in.Seen.MeanHeelDeg.Value; math.Abs(mean) >= a.Heel.HeldDeg {
		return mean
	}
	return math.Copysign(a.Heel.HeldDeg, a.in.Seen.HeelRad.Value)
}

// worstHeelDeg is her steady heel, or her present one if that is extreme and no roll.
func (a *Assessment) worstHeelDeg() float64 {
	if a.in.Seen.ConfirmedHeelDeg >= a.in.Ship.ExtremeHeelDeg(a.in.Loading) && !a.RollsHeavily() {
		return a.in.Seen.HeelRad.Value / units.Degree
	}
	return a.steadyHeelDeg()
}

// RollsHeavily reports whether she has rolled past her limit in the last ten minutes.
func (a *Assessment) RollsHeavily() bool {
	return a.Heel.RollingDeg >= a.in.Ship.HeavyRollDeg(a.in.Loading)
}

// HeeledByWind reports whether she is near her limit of heel, and the wind accounts for about half of it or more.
func (a *Assessment) HeeledByWind() bool {
	deg := a.worstHeelDeg()
	if !a.in.Seen.Wind.Known || math.Abs(deg) < a.in.Ship.ClearingShare()*a.in.Loading.HeelLimitDeg() {
		return false
	}
	leastDeg, mostDeg := a.windHeelRange()
	return max(leastDeg/deg, mostDeg/deg) >= windHeelAllowance/2
}

// HeeledByTurn reports whether she is turning hard enough to matter, and heels outward.
func (a *Assessment) HeeledByTurn() bool {
	const leastMS2 = 0.1 // a degree or two of heel in most ships
	outwardMS2 := -a.in.Situation.LeadingSign() * a.in.Situation.SpeedMS * a.in.Seen.TurnRateRadS.Value
	deg := a.worstHeelDeg()
	heeled := math.Abs(deg) >= a.in.Ship.ClearingShare()*a.in.Loading.HeelLimitDeg()
	return heeled && outwardMS2*math.Copysign(1, deg) >= leastMS2
}

func (a *Assessment) heelGist() alert.Gist {
	deg := a.steadyHeelDeg()
	return alert.Gist{Words: words.Side(deg), Magnitude: math.Round(math.Abs(deg))}
}

func (a *Assessment) heelText(f *alert.Finding) alert.Text {
	deg := math.Abs(f.Value.Value)
	heel := fmt.Sprintf("%.0f deg to %s", deg, words.Side(f.Value.Value))
	if limitDeg := a.in.Loading.HeelLimitDeg(); deg >= limitDeg {
		return alert.Text{Cause: fmt.Sprintf("Steady heel %s, limit %.0f deg.", heel, limitDeg) + a.flooding(), Past: "Steady heel reached " + heel + "."}
	}
	text := alert.Text{Cause: "List of " + heel + ", not explained by the wind. Check for flooding.", Past: "The list reached " + heel + "."}
	switch {
	case a.in.Seen.Compared.ToWindward:
		text.Then = SwappedVane
	case a.hidesAStorm():
		text.Then = "The wind may also be more than it reads."
	}
	return text
}

// judgeHeavyRoll has no delay: it already needs two peaks.
func (a *Assessment) judgeHeavyRoll() alert.Finding {
	if !a.in.Seen.HeelRad.Valid {
		return a.in.Finding(alert.Unknown)
	}
	limitDeg := a.in.Ship.HeavyRollDeg(a.in.Loading)
	f := a.in.Finding(alert.Against(a.Heel.SuccessiveDeg, a.Heel.RollingDeg, limitDeg, a.in.Ship.Hysteresis))
	f.RiseS = 0
	f.Severity = a.Heel.RollingDeg
	return f.With(figure.Of(a.Heel.PeakDeg), figure.Of(limitDeg))
}

// judgeExtremeHeel has no delay: it already needs two samples, two peaks or a roll period.
func (a *Assessment) judgeExtremeHeel() alert.Finding {
	if !a.in.Seen.HeelRad.Valid {
		return a.in.Finding(alert.Unknown)
	}
	h := &a.Heel
	limitDeg := a.in.Ship.ExtremeHeelDeg(a.in.Loading)
	v := alert.Against(max(a.in.Seen.ConfirmedHeelDeg, h.SuccessiveDeg), max(h.PeakDeg, h.RollingDeg), limitDeg, a.in.Ship.Hysteresis)
	if a.in.Loading != nil && v != alert.Exceeded {
		heldLimitDeg := wellPastLimit * a.in.Loading.HeelLimitDeg()
		v = alert.Either(v, alert.Against(h.HeldDeg, math.Abs(a.steadyHeelDeg()), heldLimitDeg, a.in.Ship.Hysteresis))
		limitDeg = min(limitDeg, heldLimitDeg)
	}
	f := a.in.Finding(v)
	f.RiseS = 0
	f.Severity = h.PeakDeg
	return f.With(figure.Of(a.in.Seen.HeelRad.Value/units.Degree), figure.Of(limitDeg))
}

func (a *Assessment) peakGist() alert.Gist { return alert.Gist{Magnitude: math.Round(a.Heel.PeakDeg)} }

func (a *Assessment) heavyRollText(*alert.Finding) alert.Text {
	return alert.Text{Cause: fmt.Sprintf("Rolls reached %.0f deg.", a.Heel.PeakDeg), Then: "Secure people and cargo."}
}

func (a *Assessment) extremeHeelAdvice(advice string) string {
	if a.RollsHeavily() {
		return quoteInRoll(a, advice)
	}
	return quoteInHeel(a, advice)
}

func (a *Assessment) extremeHeelText(f *alert.Finding) alert.Text {
	deg := f.Value.Value
	cause := fmt.Sprintf("Heel reached %.0f deg to %s.", math.Abs(deg), words.Side(deg)) + a.flooding()
	if a.RollsHeavily() {
		cause = fmt.Sprintf("Rolls reached %.0f deg.", max(a.Heel.PeakDeg, a.in.Seen.ConfirmedHeelDeg))
	}
	return alert.Text{Cause: cause, Then: "Call the master."}
}

// hidesAStorm reports whether her heel has shown a gale that the reading does not show.
func (a *Assessment) hidesAStorm() bool {
	const galeMS = 17.2
	w := &a.in.Seen.Wind
	return w.Question.ByHeel && w.Question.BeforeMS >= galeMS && w.SteadyMS < a.LimitMS.Value
}

// flooding is the sentence that comes before any advice where she has a list.
func (a *Assessment) flooding() string {
	if a.hasList() {
		return " Check for flooding."
	}
	return ""
}
