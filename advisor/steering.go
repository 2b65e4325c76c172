package advisor

import (
	"math"

	"beamwind/model/helm"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// advice is a way out of a steering alert. Each part clears it alone, and is
// missing if nothing does.
type advice struct {
	speedMS          Number
	portDeg, stbdDeg Number // turns in whole degrees from the nearest whole heading; to port is negative
}

func (v *view) assessHelm(c *conning) {
	var speedMS float64
	speedMS, v.speedGrade = v.way.steeringSpeed()
	if v.speedGrade == 0 || !v.wind.offBow.Valid {
		return
	}
	v.hasSituation = true
	v.situation = helm.Situation{
		Exposure: v.exposure(v.wind.steadyMS), SpeedMS: speedMS, SlowingMS2: v.slowingMS2,
		ShaftRevS: v.shaftRevS.Value, HasShaft: v.shaftRevS.Valid, DepthM: v.depthM.Value,
		Thruster: v.mode == Harbour, // at sea it is not running
	}
	m, s := v.loading.helm, &v.state.Helm
	var critical helm.Critical
	v.balance, critical = m.Assess(v.situation)
	b := &v.balance
	s.Status = Name(b.Status.String())
	v.flags.setIf(v.speedGrade == speedOverGround, flagGroundSpeedSteering)

	if b.Status != helm.Astern {
		s.MinSpeedMS = maybe(m.MinSpeed(v.situation, v.holdGoal()))
	}
	if !b.Status.Steering() || v.mode == Harbour {
		v.assessHold()
	}
	if !b.Status.Steering() {
		return
	}
	s.RudderDeg, s.DriftDeg, s.Usage = degrees(b.RudderRad), degrees(b.DriftRad), number(b.Usage)
	s.WorstRudderDeg, s.ApparentWindMS = degrees(b.Worst.RudderRad), number(b.Apparent.SpeedMS)
	s.RudderErrorDeg = maybe(s.CarriedRudderDeg.Value-s.RudderDeg.Value, s.CarriedRudderDeg.Valid && s.RudderDeg.Valid)
	s.CriticalWindMS, s.AdvisoryWindMS = number(critical.HardOverMS), number(critical.AdvisoryMS)
	if s.LowestCriticalWindMS = number(critical.LowestMS); s.LowestCriticalWindMS.Valid {
		s.LowestCriticalAngleDeg = offBow(nmea.Some(critical.LowestRad))
	}
	v.flags.setIf(b.Shallow, flagShallowWater)
	v.flags.setIf(b.Coasting, flagCoasting)
	v.flags.setIf(b.Stalled, flagRudderStall)
	v.flags.setIf(b.ThrusterN != 0, flagThrusterAssist)

	// Advice must cure the real rudder too, where that is doing worse than predicted.
	excess := c.rudderExcess(v.at, s.CarriedRudderDeg, s.WorstRudderDeg)
	if b.Status != helm.OK {
		v.advise(helm.Goal{Fraction: v.holdGoal().Fraction / excess})
	} else if excess*math.Abs(b.Worst.RudderRad) > v.cfg.Alerts.CounterRudderRad {
		g := v.reserveGoal()
		g.RudderRad /= excess
		v.advise(g)
	}
}

func (v *view) assessHold() {
	s := &v.state.Helm
	v.hold = v.loading.helm.Hold(v.situation.Exposure)
	s.BowForceN, s.SternForceN = number(v.hold.BowN), number(v.hold.SternN)
	s.ThrusterUse, s.ThrusterLimitMS = number(v.hold.ThrusterUse), number(v.hold.LimitMS)
	s.TugPullT = number(v.hold.TugPullN / tonneForce)
	v.flags.setIf(v.hold.ByRudder, flagSternByRudder)
}

// holdGoal is met when critical-wind clears.
func (v *view) holdGoal() helm.Goal { return helm.Goal{Fraction: 1 - v.cfg.Alerts.Hysteresis} }

// reserveGoal is met when counter-rudder clears too.
func (v *view) reserveGoal() helm.Goal {
	g := v.holdGoal()
	g.RudderRad = g.Fraction * v.cfg.Alerts.CounterRudderRad
	return g
}

// settled is the situation by which alerts clear, and so the one that advice must cure.
func (v *view) settled() helm.Situation {
	s := v.situation
	s.Wind.SpeedMS = v.wind.settledMS
	return s
}

func (v *view) advise(g helm.Goal) {
	m, s, heading := v.loading.helm, v.settled(), v.way.HeadingRad
	v.advice.speedMS = maybe(m.IncreaseTo(s, g))
	wholeRad := math.Round(heading.Value/degree) * degree
	port, starboard := m.Turns(s.Turned(wholeRad-heading.Value), g)
	v.advice.portDeg, v.advice.stbdDeg = number(math.Round(port/degree)), number(math.Round(starboard/degree))

	state := &v.state.Helm
	state.AdvisedSpeedMS = v.advice.speedMS
	state.PortHeadingDeg, state.StarboardHeadingDeg = v.headingAfter(v.advice.portDeg), v.headingAfter(v.advice.stbdDeg)
}

// headingAfter returns the whole heading after a turn in degrees.
func (v *view) headingAfter(turnDeg Number) Number {
	heading := v.way.HeadingRad
	deg := math.Round(wind.Wrap(heading.Value)/degree) + turnDeg.Value
	return maybe(math.Mod(deg+360, 360), heading.Valid && turnDeg.Valid)
}

// turnDeg returns the turn to put in an alert's text: the nearer, and to starboard
// where they are equal. A side that has been advised is kept until the other is much
// nearer, so that the advice does not swing from one to the other as she yaws.
func (a *advice) turnDeg(advisedDeg float64) Number {
	const muchNearerDeg = 30
	port, starboard := -a.portDeg.Value, a.stbdDeg.Value
	switch {
	case advisedDeg < 0:
		port -= muchNearerDeg
	case advisedDeg > 0:
		starboard -= muchNearerDeg
	}
	if a.portDeg.Valid && (!a.stbdDeg.Valid || port < starboard) {
		return a.portDeg
	}
	return a.stbdDeg
}
