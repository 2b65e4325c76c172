package steering

import (
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/situation"
	"beamwind/internal/units"
)

const (
	// inHandShare is the part of a limit under which she is plainly inside it.
	inHandShare    = 0.6
	nearLimitShare = 0.8
	// A prediction is plainly wrong where she carries under this share of it. An indicator that reads half does not show that.
	refutedShare = 1.0 / 3
)

// believeHer lets a ship that is plainly holding her course outrank the model, which may then not say that she cannot.
// It does not warn either where her rudder refutes it, or where it is least to be believed: in shallow water,
// and at a slow speed, at which the wash of a working propeller steers her.
// A warning that stands is never ended by this.
func (a *Assessment) believeHer(s *swing) {
	seen := &a.in.Seen
	rudderRad := math.Abs(seen.MeanRudderDeg.Value) * units.Degree
	if !a.rudderShowsTheTruth(s) || rudderRad >= inHandShare*a.in.Loading.Particulars.Rudder.MaxRad || !a.leewayWithin(1) {
		return
	}
	a.Holding = true
	a.course = a.course.WithoutRising()
	if a.in.Standing.CounterRudder && rudderRad < a.in.Ship.CounterRudderRad && a.leewayWithin(inHandShare) {
		a.course.Verdict = alert.Inside
		a.course.Questioned = false
	}
	turnsWithHelm := seen.Turning && seen.MeanRudderDeg.Value*seen.TurnRateRadS.Value > 0
	inHand := turnsWithHelm || rudderRad < inHandShare*a.in.Ship.CounterRudderRad
	// A current can hide from her track a leeway that the model puts near its limit.
	littleLeeway := a.leewayWithin(inHandShare) && math.Abs(a.Balance.DriftRad) < nearLimitShare*a.in.Ship.DriftLimitRad
	a.InHand = inHand && littleLeeway
	refuted := rudderRad < refutedShare*math.Abs(a.Balance.Worst.RudderRad)
	slow := a.in.Situation.SpeedMS < situation.PilotSpeedMS
	if a.InHand && (refuted || slow) || a.Balance.Shallow && littleLeeway {
		a.reserve = a.reserve.WithoutRising()
	}
}

// rudderShowsTheTruth reports whether her mean rudder shows what holding her heading takes.
func (a *Assessment) rudderShowsTheTruth(s *swing) bool {
	const liveDeg = 0.1 // an indicator that moves less may have stuck
	seen := &a.in.Seen
	if !a.Steers() || !seen.MeanRudderDeg.Valid || s.Rudder.Deviation() <= liveDeg || a.course.Verdict == alert.Unknown {
		return false
	}
	// The rudder lags a squall, and a propeller that has stopped. In a river every gap in the shelter is a squall.
	return !a.in.Situation.Propulsion.Stopped && (!seen.Wind.InSquall || a.Balance.Shallow)
}

// leewayWithin reports whether the model or her track puts her leeway within a share of its limit.
// Her rudder says nothing of it, and a current may add to what her track shows.
func (a *Assessment) leewayWithin(share float64) bool {
	way := &a.in.Seen.Way
	pace := &a.in.Situation.Pace
	limitRad := share * a.in.Ship.DriftLimitRad
	tracks := way.HasGround && !way.AssumedCourse && math.Abs(math.Atan2(pace.StarboardMS, pace.AheadMS)) < limitRad
	return tracks || a.driftDoubt*math.Abs(a.Balance.DriftRad) < limitRad
}

// MayStillHold reports whether her rudder is known, and has not yet failed to turn her.
func (a *Assessment) MayStillHold() bool {
	return a.in.Seen.MeanRudderDeg.Valid && a.overpowered != alert.Exceeded
}
