package steering

import (
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/situation"
	"beamwind/internal/units"
)

// inHandShare is the part of a limit of the rudder under which she is plainly inside it.
const inHandShare = 0.6

// believeHer lets a ship that is plainly holding her course outrank the model. The model may then not say that
// she cannot, and gets no reserve on its figures. At a slow speed it does not warn either: there the wash of
// a working propeller steers her, which the model cannot know. A warning that stands is never ended by this.
func (a *Assessment) believeHer(s *swing) {
	rudderRad, known := a.holdingRudderRad(s)
	if !known {
		return
	}
	if rudderRad < inHandShare*a.in.Loading.Particulars.Rudder.MaxRad && a.course.Verdict != alert.Unknown {
		a.course = a.course.WithoutRising()
		if a.in.Standing.CounterRudder && rudderRad < a.in.Ship.CounterRudderRad {
			a.course.Verdict = alert.Inside
			a.course.Questioned = false
		}
	}
	slow := a.in.Situation.SpeedMS < situation.PilotSpeedMS
	if rudderRad < inHandShare*a.in.Ship.CounterRudderRad && (slow || a.onlyByDoubt()) {
		a.reserve = a.reserve.WithoutRising()
	}
}

// holdingRudderRad returns the size of her mean rudder, if it shows what holding her takes.
func (a *Assessment) holdingRudderRad(s *swing) (rad float64, known bool) {
	const liveDeg = 0.3 // an indicator that moves less may have stuck
	seen := &a.in.Seen
	if !a.Steers() || !seen.MeanRudderDeg.Valid || !(s.Rudder.Deviation() > liveDeg) || a.overpowered == alert.Exceeded {
		return 0, false
	}
	// The rudder lags a squall, and a propeller that has stopped.
	if seen.Wind.InSquall || a.Balance.Coasting {
		return 0, false
	}
	fallingOff := seen.Turning && seen.MeanRudderDeg.Value*seen.TurnRateRadS.Value < 0 && math.Abs(seen.MeanRudderDeg.Value) > a.in.Ship.CounterRudderRad/units.Degree
	// The rudder says nothing of leeway. Her track does, though a current may add to it.
	ground := seen.Way.Ground
	limitRad := a.in.Ship.DriftLimitRad
	tracks := seen.Way.HasGround && !seen.Way.AssumedCourse && math.Abs(math.Atan2(ground.StarboardMS, ground.AheadMS)) < inHandShare*limitRad
	leewayPredicted := a.Doubt*math.Abs(a.Balance.Worst.DriftRad) > limitRad
	return math.Abs(seen.MeanRudderDeg.Value) * units.Degree, !fallingOff && (tracks || !leewayPredicted)
}
