package stability

import (
	"fmt"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/internal/text/words"
	criterion "beamwind/model/stability"
)

func (a *Assessment) judgeStabilityLimit() alert.Finding {
	return a.judgeWindAgainst(a.LimitMS.Value)
}

func (a *Assessment) judgeGustMargin() alert.Finding {
	return a.judgeWindAgainst(a.in.Ship.GustMarginFraction * a.LimitMS.Value)
}

func (a *Assessment) judgeIMOWind() alert.Finding {
	f := a.judgeWindAgainst(criterion.CodeWindMS / a.pressureFactor)
	return f.With(a.IMOUse, figure.Of(1))
}

// judgeWindAgainst compares the steady wind with a speed, and the gust with gustRatio times that speed.
func (a *Assessment) judgeWindAgainst(thresholdMS float64) alert.Finding {
	if !a.LimitMS.Valid {
		return alert.NotApplicable
	}
	w := &a.in.Seen.Wind
	drift := a.in.driftFactor()
	steady := alert.Against(drift*w.SteadyMS, drift*w.SettledMS, thresholdMS, a.in.Ship.Hysteresis)
	gust := alert.Against(drift*w.GustMS, drift*w.SettledGustMS, GustRatio*thresholdMS, a.in.Ship.Hysteresis)
	f := a.in.ByGust(alert.Either(gust, steady))
	if w.GustMS >= GustRatio*thresholdMS {
		f.RiseS = 0
	}
	f.Severity = max(w.SteadyMS, w.GustMS/GustRatio)
	// What only the wind over the water has shown needs the log to clear it.
	overGround := max(w.SteadyMS, w.GustMS/GustRatio) >= (1-a.in.Ship.Hysteresis)*thresholdMS
	if f.Verdict != alert.Exceeded || !overGround {
		f.Grade.Speed = a.in.Situation.SpeedGrade
	}
	if a.gustLeads() {
		return f.With(figure.Of(drift*w.GustMS), a.GustLimitMS)
	}
	return f.With(figure.Of(drift*w.SteadyMS), a.LimitMS)
}

// gustLeads reports whether the gust is nearer its limit than the steady wind.
func (a *Assessment) gustLeads() bool {
	return a.in.Seen.Wind.GustMS >= GustRatio*a.in.Seen.Wind.SteadyMS
}

// windLimitGist has the text written again at each new peak of the wind that leads, so that it agrees with the gauges.
func (a *Assessment) windLimitGist() alert.Gist {
	w := &a.in.Seen.Wind
	return alert.Gist{Words: a.loadingName(), Magnitude: w.GustMS, PeakKn: words.WholeKnots(max(w.GustMS, GustRatio*w.SteadyMS))}
}

// criterionBinds reports whether her limit may be quoted. A higher one would pass for a safe wind.
func (a *Assessment) criterionBinds() bool { return !a.IMOWindMS.Valid }

func (a *Assessment) imoWindText(*alert.Finding) alert.Text {
	limit := "no safe wind limit is known"
	if a.criterionBinds() {
		limit = "the ship's limit is " + words.Knots(a.LimitMS.Value)
	}
	cause := "Wind is above the IMO criterion wind; " + limit + "."
	return alert.Text{Cause: cause, Past: "Wind was above the IMO criterion wind."}
}

func (a *Assessment) gustMarginText(f *alert.Finding) alert.Text {
	return alert.Text{Cause: a.windAgainstLimit(f)}
}

func (a *Assessment) stabilityLimitText(f *alert.Finding) alert.Text {
	return alert.Text{Cause: a.windAgainstLimit(f), Then: "Call the master."}
}

// windAgainstLimit says "reached", which stays true when the wind changes.
func (a *Assessment) windAgainstLimit(f *alert.Finding) string {
	what := "Wind"
	if a.gustLeads() {
		what = "Gusts"
	}
	if a.in.Seen.Wind.WaterFactor > streamMatters {
		what += " over the water"
	}
	limit := "far above the IMO criterion wind"
	if a.criterionBinds() {
		limit = "limit " + words.Knots(f.Limit.Value)
	}
	return fmt.Sprintf("%s reached %s, %s.", what, words.Knots(f.Value.Value), limit)
}
