package steering

import (
	"fmt"
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/internal/text/words"
	"beamwind/internal/units"
	"beamwind/model/helm"
)

func (a *Assessment) judgeCriticalWind() alert.Finding {
	return treatments[a.Regime].sounding(a, a.course)
}

func (a *Assessment) judgeCounterRudder() alert.Finding {
	return treatments[a.Regime].sounding(a, a.reserve)
}

func (a *Assessment) judgeLowSteerage() alert.Finding {
	return treatments[a.Regime].caution(a, a.reserve)
}

// ByWindAndSpeed returns a finding that would be the same whatever the rudder, shafts and depth read.
func (a *Assessment) ByWindAndSpeed(v alert.Verdict) alert.Finding {
	f := a.in.BySteadyWind(v)
	f.Grade.Speed = a.in.Situation.SpeedGrade
	f.Grade.Aids = alert.EveryAid
	return f
}

// byModel returns a finding of the steering model.
func (a *Assessment) byModel(v alert.Verdict) alert.Finding {
	f := a.in.BySteadyWind(v)
	f.Grade.Speed = a.in.Situation.SpeedGrade
	f.Widened = f.Widened && a.in.Seen.Wind.CurrentMS == 0 // the current does not bear on steering
	shaft := a.in.Seen.ShaftRevS.Valid
	depth := a.in.Seen.DepthM.Valid
	if v == alert.Exceeded { // only those that made it worse
		shaft = shaft && (a.Balance.Coasting || a.in.Ship.Propeller.ThrustCurve != nil)
		depth = a.Balance.Shallow
	}
	if shaft {
		f.Grade.Aids |= alert.ShaftAid
	}
	if depth {
		f.Grade.Aids |= alert.DepthAid
	}
	return f
}

// judgeModel says whether, by the model alone, she can hold her course and has rudder in reserve.
func (a *Assessment) judgeModel() (course, reserve alert.Finding) {
	if !a.Steers() {
		return a.in.Finding(alert.Unknown), a.in.Finding(alert.Unknown)
	}
	settled := a.Balance
	if a.in.Seen.Wind.SettledMS > a.in.Seen.Wind.SteadyMS && settled.Meets(CourseGoal(a.in.Ship)) && a.in.Standing.Any {
		settled = a.Helm.Balance(a.Settled)
	}
	judge := func(past bool, g helm.Goal) alert.Finding {
		switch {
		case past:
			return a.byModel(alert.Exceeded)
		case a.Balance.Meets(g) && settled.Meets(g):
			return a.byModel(alert.Inside)
		}
		return a.byModel(alert.Marginal)
	}
	course = judge(a.Balance.Status != helm.OK, CourseGoal(a.in.Ship)).With(a.ApparentWindMS, a.CriticalWindMS)
	reserve = judge(a.modelLacksReserve(), a.reserveWithin(a.in.Ship.ClearingShare(), a.Doubt, a.driftDoubt))
	if reserve.Verdict != alert.Exceeded && !a.gust.Meets(CourseGoal(a.in.Ship)) {
		reserve = a.byModel(alert.Marginal)
		if a.gust.Status != helm.OK {
			reserve = a.byModel(alert.Exceeded)
		}
	}
	if a.onlyByDoubt() {
		// Nothing is yet predicted past a limit, so there is time for a failing log to be found out.
		reserve.RiseS *= 3
	}
	return course, reserve.With(a.WorstRudderDeg, figure.Degrees(a.in.Ship.CounterRudderRad/a.Doubt))
}

// onlyByDoubt reports whether the model would raise no alert without the reserve on its figures.
func (a *Assessment) onlyByDoubt() bool {
	return a.driftDoubt > 1 && a.gust.Status == helm.OK && a.Balance.Meets(a.reserveWithin(1, 1, 1))
}

func (a *Assessment) modelLacksReserve() bool {
	return a.Steers() && a.lacksReserve(&a.Balance)
}

// withCarriedRudder lets the real rudder raise counter-rudder whatever the model
// says. Then only the real rudder can clear it.
func (a *Assessment) withCarriedRudder(f alert.Finding, s *swing) alert.Finding {
	limit := figure.Degrees(a.in.Ship.CounterRudderRad)
	if !f.Limit.Valid {
		f.Limit = limit
	}
	mean := figure.Number(a.in.Seen.MeanRudderDeg)
	if !mean.Valid || !a.rudderSteers() {
		return f
	}
	deg := math.Abs(mean.Value)
	switch carried := alert.Against(deg, deg, limit.Value, a.in.Ship.Hysteresis); {
	case carried == alert.Inside:
		if f.Verdict != alert.Exceeded {
			f.Grade.Aids |= alert.RudderAid
		}
	case carried == alert.Exceeded && a.in.Seen.SteadyHeading && s.holdsAgainst(a, a.in.Ship.ClearingShare()*limit.Value):
		if f.Verdict != alert.Exceeded || a.onlyByDoubt() {
			f.Verdict = alert.Exceeded
			f = f.With(mean, limit)
			f.RiseS = a.in.Finding(alert.Exceeded).RiseS
			f.Grade = alert.Grade{}
		}
		f.Grade.Aids |= alert.RudderAid
	default:
		f.Verdict = alert.Either(f.Verdict, alert.Marginal)
	}
	return f
}

// steeringAdvice is the advice. Where there is none, the model sees no danger on her present heading.
func (a *Assessment) steeringAdvice(advice string) string {
	switch {
	case advice != "":
		return advice
	case a.NotJudged != "":
		return "Steering is not checked now."
	case a.InShallowWater():
		return "Watch the steering. Beware of squat and banks."
	}
	return "Check that the ship answers the rudder."
}

func (a *Assessment) criticalWindText(*alert.Finding) alert.Text {
	if a.overpowered == alert.Exceeded {
		return alert.Text{Cause: "Full rudder does not turn the ship.", Past: "Full rudder did not turn the ship."}
	}
	return alert.Text{Cause: "Cannot hold course.", Past: "The wind was too strong to hold course."}
}

func (a *Assessment) lowSteerageText(*alert.Finding) alert.Text {
	return alert.Text{Cause: "Steering is weak in this wind.", Past: "Steering was weak in this wind."}
}

// counterRudderGist follows the rudder that she needs or carries.
func (a *Assessment) counterRudderGist() alert.Gist {
	return alert.Gist{Magnitude: max(math.Abs(a.WorstRudderDeg.Value), math.Abs(a.CarriedRudderDeg.Value))}
}

func rudderInWords(deg float64) string {
	return fmt.Sprintf("%.0f deg of %s rudder.", math.Abs(deg), words.Side(deg))
}

// predictedNeed says "may" where the figure includes the reserve of a ship that is not calibrated.
func (a *Assessment) predictedNeed() string {
	worst := &a.Balance.Worst
	driftRad := a.driftDoubt * math.Abs(worst.DriftRad)
	switch {
	case a.driftDoubt == 1 || math.Abs(worst.RudderRad) > a.in.Ship.CounterRudderRad:
		return "Holding course needs " + rudderInWords(worst.RudderRad/units.Degree)
	case driftRad > a.in.Ship.DriftLimitRad:
		return fmt.Sprintf("Leeway may reach %.0f deg.", driftRad/units.Degree)
	}
	return "Holding course may need " + rudderInWords(a.Doubt*worst.RudderRad/units.Degree)
}

func (a *Assessment) counterRudderText(_ *alert.Finding) alert.Text {
	cause := "No rudder in reserve."
	carries := math.Abs(a.CarriedRudderDeg.Value) >= a.in.Ship.CounterRudderRad/units.Degree
	switch lacks := a.modelLacksReserve() && (!carries || !a.onlyByDoubt()); {
	case lacks && a.Balance.Status == helm.OK && a.WorstRudderDeg.Valid:
		cause = a.predictedNeed()
	case lacks:
	case carries:
		cause = "The ship is using " + rudderInWords(a.CarriedRudderDeg.Value)
	default:
		cause = "Full rudder will not hold the course in gusts."
	}
	return alert.Text{Cause: cause, Past: "There was little rudder in reserve."}
}
