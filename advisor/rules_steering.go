package advisor

import (
	"math"

	"beamwind/model/helm"
)

const (
	// Under both of these, as at a pilot station, poor steering is only a caution.
	pilotSpeedMS = 6 * knot
	pilotWindMS  = 12.0
	// In moored mode she counts as under way from this speed over the ground.
	mooredSpeedMS = 3 * knot
	// A ship with neither bow thruster nor tugs is short of force in any breeze. She
	// is warned only once it matters.
	leastTugPullN = 5 * tonneForce
)

// judgeSteering applies the rules of critical-wind, counter-rudder, low-steerage and thruster-limit.
func (a *Advisor) judgeSteering(v *view, f *[alertKinds]finding) {
	critical, counter, low := &f[criticalWind], &f[counterRudder], &f[lowSteerage]
	inside := 1 - a.cfg.Alerts.Hysteresis
	if v.mode == Moored {
		// A current past the log does not put a moored ship under way. But an alert that
		// rose because she was under way is not cleared by losing GNSS.
		active := a.board.latched(criticalWind) || a.board.latched(counterRudder) || a.board.latched(lowSteerage)
		switch speedMS := v.way.groundSpeedMS(); {
		case speedMS >= mooredSpeedMS:
		case !active:
			return
		case v.way.HasGround && speedMS < inside*mooredSpeedMS:
			v.regardless(gone, critical, counter, low)
			return
		}
	}
	if v.mode == Harbour {
		v.judgeThrusters(&f[thrusterLimit], a.board.latched(thrusterLimit))
	}
	a.judgeModel(v, critical, counter)
	a.judgeCarriedRudder(v, counter)
	if low.verdict = unknown; !v.hasSituation {
		return
	}

	speedMS, w := v.situation.SpeedMS, &v.wind
	eased := w.settledMS < inside*pilotWindMS
	switch {
	case !v.balance.Status.Steering():
		// She has lost way. At sea that cures nothing, until the wind eases.
		said := marginal
		if eased || v.mode != AtSea {
			said = gone
		}
		v.regardless(said, critical, counter)
		// At anchor the tide takes the log to and fro across the steerage speed.
		if v.lying && w.steadyMS > pilotWindMS/3 {
			v.regardless(marginal, low)
		} else {
			v.regardless(gone, low)
		}
	case speedMS < pilotSpeedMS && w.steadyMS < pilotWindMS, v.lying:
		*low = *counter
		for _, f := range [...]*finding{critical, counter} {
			if eased && speedMS < inside*pilotSpeedMS {
				v.regardless(gone, f)
			} else if f.verdict == due {
				f.verdict = marginal
			}
		}
	default:
		// Outside those bounds the warning takes over from the caution.
		if *low = *counter; low.verdict == due {
			low.verdict = marginal
		}
		if a.board.latched(counterRudder) {
			v.regardless(gone, low)
		}
	}
}

// bySteering records a verdict of the steering model.
func (v *view) bySteering(f *finding, said verdict) {
	v.byWind(f, said, false)
	f.grade.Speed, f.grade.Aids = v.speedGrade, 0
	shaft, depth := v.shaftRevS.Valid, v.depthM.Valid
	if said == due { // only those that made it worse
		shaft, depth = shaft && (v.balance.Coasting || v.cfg.Ship.Propeller.ThrustCurve != nil), v.balance.Shallow
	}
	if shaft {
		f.grade.Aids |= shaftAid
	}
	if depth {
		f.grade.Aids |= depthAid
	}
}

// regardless records a verdict that rests on wind and speed alone.
func (v *view) regardless(said verdict, findings ...*finding) {
	for _, f := range findings {
		v.byWind(f, said, false)
		f.grade.Speed, f.grade.Aids = v.speedGrade, everyAid
	}
}

// judgeModel gives the verdicts of the steering model alone.
func (a *Advisor) judgeModel(v *view, critical, counter *finding) {
	critical.verdict, counter.verdict = unknown, unknown
	b, s := &v.balance, &v.state.Helm
	if !v.hasSituation || !b.Status.Steering() {
		return
	}
	settled := b
	if v.wind.settledMS > v.wind.steadyMS && a.board.anyLatched() {
		inLull := v.loading.helm.Balance(v.settled())
		settled = &inLull
	}
	judge := func(f *finding, isDue bool, g helm.Goal) {
		switch {
		case isDue:
			v.bySteering(f, due)
		case b.Meets(g) && settled.Meets(g):
			v.bySteering(f, gone)
		default:
			v.bySteering(f, marginal)
		}
	}
	judge(critical, b.Status != helm.OK, v.holdGoal())
	judge(counter, v.modelNeedsRudder(), v.reserveGoal())
	critical.value, critical.limit = s.ApparentWindMS, s.CriticalWindMS
	counter.value = s.WorstRudderDeg
}

func (v *view) modelNeedsRudder() bool {
	b := &v.balance
	return v.hasSituation && b.Status.Steering() &&
		(b.Status != helm.OK || math.Abs(b.Worst.RudderRad) > v.cfg.Alerts.CounterRudderRad)
}

// judgeCarriedRudder lets the real rudder raise counter-rudder whatever the model
// says, and then only the real rudder can clear it.
func (a *Advisor) judgeCarriedRudder(v *view, f *finding) {
	limitDeg := a.cfg.Alerts.CounterRudderRad / degree
	f.limit = number(limitDeg)
	speedMS, _ := v.way.steeringSpeed()
	if !v.meanRudder.Valid || speedMS < a.cfg.Handling.SteerageSpeedMS || v.shaftRevS.Value < 0 {
		return
	}
	deg := math.Abs(v.meanRudder.Value)
	switch carried := against(deg, deg, limitDeg, a.cfg.Alerts.Hysteresis); {
	case carried == gone:
		if f.verdict != due {
			f.grade.Aids |= rudderAid
		}
	case carried == due && v.state.Helm.CarriedRudderDeg.Valid:
		if f.verdict != due {
			f.verdict, f.value, f.grade = due, v.meanRudder, grade{}
		}
		f.grade.Aids |= rudderAid
	default:
		f.verdict = either(f.verdict, marginal)
	}
}

// judgeThrusters applies while she cannot be steered, or is slow and cannot hold her course.
func (v *view) judgeThrusters(f *finding, latched bool) {
	if !v.hasSituation {
		f.verdict = unknown
		return
	}
	status := v.balance.Status
	settled := v.hold
	if latched {
		settled = v.loading.helm.Hold(v.settled().Exposure)
	}
	use := func(h helm.Hold) float64 {
		if math.IsInf(h.AssistedUse, 1) {
			return h.TugPullN / leastTugPullN
		}
		return h.AssistedUse
	}
	said := against(use(v.hold), use(settled), 1, v.cfg.Alerts.Hysteresis)
	if status == helm.OK || status.Steering() && v.situation.SpeedMS >= pilotSpeedMS {
		said = gone
	}
	v.regardless(said, f)
	f.value, f.limit = v.state.Helm.TugPullT, number(v.cfg.Handling.TugPullN/tonneForce)
}
