package steering

import (
	"cmp"
	"math"
	"time"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model/helm"
	"beamwind/nmea"
)

// calibrated reports whether the configuration has a fit for the loading in use.
func (a *Assessment) calibrated() bool { return a.in.Loading.Particulars.Calibrated && a.fitApplies }

func (a *Assessment) assessBalance(slowingMS2 float64, least *leastSpeed) {
	inHarbour := a.in.Situation.Mode == situation.Harbour
	shaft := a.in.Situation.Propulsion.DrivingRevS
	a.Present = helm.Situation{
		Exposure:   a.in.Exposure(a.in.Seen.Wind.SteadyMS),
		SpeedMS:    a.in.Situation.SpeedMS,
		SlowingMS2: slowingMS2,
		ShaftRevS:  shaft.Value,
		HasShaft:   shaft.Valid,
		DepthM:     a.in.Seen.DepthM.Value,
		Thruster:   inHarbour, // at sea it is not running
	}
	if a.in.Situation.SternFirst {
		a.Present = fromOtherEnd(a.Present)
	}
	a.Settled = a.Present
	a.Settled.Wind.SpeedMS = a.in.Seen.Wind.SettledMS - a.in.Seen.Wind.CurrentMS

	critical := helm.Critical{}
	a.Balance.Status = helm.Holding
	if a.NotJudged == "" {
		a.Balance, critical = a.Helm.Assess(a.Present)
	}
	if a.Balance.Status == helm.Astern {
		a.NotJudged = GoingAstern
	}
	if a.NotJudged != AzimuthDrives {
		a.Status = a.Balance.Status.String()
	}
	if a.NotJudged == "" {
		a.MinSpeedMS = least.update(a)
	}
	if a.Steers() {
		a.setBalance(&a.Balance, &critical)
		a.assessGustBalance()
	}
	drivenUnderWay := a.NotJudged == AzimuthDrives && math.Abs(a.in.Situation.SpeedMS) >= a.in.Ship.SteerageSpeedMS
	if !a.Steers() && !drivenUnderWay || inHarbour {
		hold := a.Helm.Hold(a.in.Exposure(a.in.Seen.Wind.SteadyMS))
		a.setHold(&hold)
		a.byRudder = hold.ByRudder
	}
}

// GustMS leaves out a gust that is over twice the steady wind: it belongs to a squall that has passed.
func (a *Assessment) GustMS() float64 {
	w := &a.in.Seen.Wind
	if w.GustMS > 2*w.SteadyMS {
		return min(w.GustMS, max(w.RecentMS, stability.GustRatio*w.SteadyMS))
	}
	return w.GustMS
}

func (a *Assessment) assessGustBalance() {
	inGust := a.Present
	inGust.Wind.SpeedMS = a.GustMS()
	a.gust = a.Helm.Balance(inGust)
	a.GustStatus = a.gust.Status.String()
	a.GustRudderDeg = figure.Degrees(a.gust.Worst.RudderRad)
}

func (h *Figures) setBalance(b *helm.Balance, critical *helm.Critical) {
	h.RudderDeg = figure.Degrees(b.RudderRad)
	h.DriftDeg = figure.Degrees(b.DriftRad)
	h.Usage = figure.Of(b.Usage)
	h.WorstRudderDeg = figure.Degrees(b.Worst.RudderRad)
	h.RudderErrorDeg = figure.Maybe(h.CarriedRudderDeg.Value-h.RudderDeg.Value, h.CarriedRudderDeg.Valid && h.RudderDeg.Valid)
	h.ApparentWindMS = figure.Of(b.Apparent.SpeedMS)
	h.CriticalWindMS = figure.Of(critical.HardOverMS)
	h.AdvisoryWindMS = figure.Of(critical.AdvisoryMS)
	h.LowestCriticalWindMS = figure.Of(critical.LowestMS)
	if h.LowestCriticalWindMS.Valid {
		h.LowestCriticalAngleDeg = figure.OffBow(nmea.Some(critical.LowestRad))
	}
}

func (h *Figures) setHold(hold *helm.Hold) {
	h.BowForceN = figure.Of(hold.BowN)
	h.SternForceN = figure.Of(hold.SternN)
	h.ThrusterUse = figure.Of(hold.ThrusterUse)
	h.ThrusterLimitMS = figure.Of(hold.LimitMS)
	h.TugPullT = figure.Tonnes(hold.TugPullN)
}

// CourseGoal is met when critical-wind clears.
func CourseGoal(her *ship.Ship) helm.Goal { return helm.Goal{Fraction: 1 - her.Hysteresis} }

// lacksReserve reports whether the model alone raises counter-rudder for a balance.
func (a *Assessment) lacksReserve(b *helm.Balance) bool {
	return !b.Meets(a.reserveWithin(1, a.Doubt, a.driftDoubt))
}

// InShallowWater reports whether the depth bears on her steering.
func (a *Assessment) InShallowWater() bool {
	return a.in.Loading != nil && a.Helm.Shallow(a.in.Seen.DepthM.Value)
}

// WorstHold returns what holding her takes on the worst heading.
func (a *Assessment) WorstHold(windMS float64) (worst helm.Hold) {
	e := a.in.Exposure(windMS)
	for deg := 30.0; deg <= 150; deg += 10 {
		e.Wind.FromRad = deg * units.Degree
		hold := a.Helm.Hold(e)
		pullN := max(hold.TugPullN, worst.TugPullN)
		if HoldingUse(hold) >= HoldingUse(worst) {
			worst = hold
		}
		worst.TugPullN = pullN
	}
	return worst
}

// HoldingUse is the share of her thrusters and tugs that holding her takes.
func HoldingUse(h helm.Hold) float64 {
	if math.IsInf(h.AssistedUse, 1) {
		return h.TugPullN / leastTugPullN
	}
	return h.AssistedUse
}

// leastTugPullN is what a ship with neither bow thruster nor tugs must need before she is warned.
// She is short of force in any breeze.
const leastTugPullN = 5 * units.TonneForce

// rudderExcess is the rudder that she last carried, over what was predicted.
type rudderExcess struct {
	Ratio float64        `json:"excess"`
	At    window.Instant `json:"excessAt"`
}

// noteOverpowered takes the ratio from a helm that does not hold her, if the wind pushes her that way.
func (e *rudderExcess) noteOverpowered(now window.Instant, rudderDeg float64, predictedDeg figure.Number) {
	const mostRatio = 8
	if ratio := rudderDeg / predictedDeg.Value; predictedDeg.Valid && ratio > 1 && ratio < mostRatio {
		*e = rudderExcess{ratio, now}
	}
}

// update returns the ratio, or 1 if that is less or too great for the wind to explain.
// Near hard over the two stop being comparable, so the last ratio is kept for a while.
func (e *rudderExcess) update(now window.Instant, carriedDeg, predictedDeg figure.Number) float64 {
	const leastDeg, mostDeg, mostRatio, keptFor = 10, 27, 4, 5 * time.Minute
	if carriedDeg.Valid && predictedDeg.Valid {
		deg := math.Abs(carriedDeg.Value)
		ratio := carriedDeg.Value / predictedDeg.Value
		if deg < leastDeg || !(ratio > 1 && ratio < mostRatio) {
			ratio = 1
		}
		if deg <= mostDeg || ratio > e.Ratio || !now.Within(keptFor, e.At) {
			*e = rudderExcess{ratio, now}
		}
	}
	if !now.Within(keptFor, e.At) {
		return 1
	}
	return e.Ratio
}

// doubts returns the reserves that are kept on the predicted rudder and drift until she is calibrated.
// What she teaches of her own rudder ends the first. It says nothing of drift.
func (a *Assessment) doubts() (rudder, drift float64) {
	const usual = 1.5
	reserve := max(1, cmp.Or(a.in.Ship.RudderReserve, usual))
	switch {
	case a.calibrated():
		return 1, 1
	case a.LearnedFactor.Valid && a.fitApplies:
		return 1, reserve
	}
	return reserve, reserve
}

// reserveWithin returns a share of the limits past which counter-rudder rises, where
// her real rudder and drift may each be a factor more than predicted.
func (a *Assessment) reserveWithin(share, rudder, drift float64) helm.Goal {
	return helm.Goal{Fraction: share / rudder, RudderRad: share * a.in.Ship.CounterRudderRad / rudder, DriftFraction: share / drift}
}

// ReserveGoal is met when counter-rudder clears, by the model and by her real rudder.
func (a *Assessment) ReserveGoal() helm.Goal {
	return a.reserveWithin(a.in.Ship.ClearingShare(), max(a.Excess, a.Doubt), max(a.Excess, a.driftDoubt))
}
