package plan

import (
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/steering"
	"beamwind/internal/units"
	"beamwind/model/helm"
)

const (
	offBeamDeg = 31 // in a storm
	// With no booklet her heel cannot be predicted, so she is taken well off the beam.
	offBeamUnpredictedDeg = 60
)

// The alerts that a plan may answer.
var (
	stormAlerts    = alert.SetOf(stability.IMOWind, stability.GustMargin, stability.StabilityLimit, stability.CapsizeRisk)
	steeringAlerts = alert.SetOf(steering.CriticalWind, steering.CounterRudder, steering.LowSteerage)
	heelAlerts     = alert.SetOf(stability.SteadyHeel, stability.ExtremeHeel)
	rollAlerts     = alert.SetOf(stability.HeavyRoll, stability.ExtremeHeel)

	advised = stormAlerts | steeringAlerts | heelAlerts | rollAlerts |
		alert.SetOf(stability.LowGM, stability.DangerousSea, situation.PropulsionLost)
)

// demand is what the alerts that stand ask of a plan, and what she can do.
type demand struct {
	// These alerts stand.
	Steering   bool `json:"steering"`
	CourseLost bool `json:"courseLost"` // critical-wind, which her rudder does not contradict
	Storm      bool `json:"storm"`      // one of stability
	WindHeel   bool `json:"windHeel"`
	Roll       bool `json:"roll"`
	Waves      bool `json:"waves"`

	// OffBeamDeg is how far from beam-on she must end; zero for no such limit.
	OffBeamDeg float64 `json:"offBeamDeg"`
	// BearAway is set where she rolls, or has rolled, in a head sea, and must keep out of it.
	BearAway bool `json:"bearAway"`
	HeavySea bool `json:"heavySea"`
	Steered  bool `json:"steered"` // the steering model applies; if not, she is never told to speed up
	MaySlow  bool `json:"maySlow"`
}

func (d demand) any() bool { return d.Steering || d.Storm || d.WindHeel || d.Roll || d.Waves }

// demand leaves alone a ship that is measurably comfortable, or holds her heading hove to or running, unless she has a plan to finish.
func (in *Input) demand(past *Memory, holding bool) demand {
	notJudged := in.Steering.NotJudged
	heeled := in.Standing&heelAlerts != 0
	d := demand{
		Steered:  notJudged == "",
		MaySlow:  notJudged == "" || notJudged == steering.AzimuthDrives,
		Storm:    in.Standing&stormAlerts != 0 || in.Stability.MeasuredMarginMS.Value < 0 && in.Standing.Has(stability.LowGM),
		WindHeel: heeled && in.Stability.HeeledByWind(),
		Roll:     in.Standing&rollAlerts != 0 && in.rollAsksForAChange(past),
		Waves:    in.Stability.Waves.Known && in.Standing.Has(stability.DangerousSea),
	}
	d.Steering = d.Steered && in.Standing&steeringAlerts != 0
	d.CourseLost = d.Steering && in.Standing.Has(steering.CriticalWind) && !in.Steering.MayStillHold()
	d.HeavySea = in.inHeavySea(d.Storm || past.For.HeavySea)
	d.BearAway = past.For.BearAway || d.Roll && in.Steering.Known && in.rollsParametrically()
	if past.Plan.empty() {
		comfortable := in.Stability.Comfortable() && (!d.Steering || in.Steering.InHand)
		offBowDeg := math.Abs(in.Steering.Settled.Wind.FromRad) / units.Degree
		// There the model knows least: the waves, and the wash of a propeller that is working hard, steer her too.
		holdsWell := holding && (offBowDeg <= hoveToMostDeg+wanderDeg || offBowDeg >= runningDeg || past.hasTriedAChange())
		d.Storm = d.Storm && !comfortable && !past.hasTriedAChange()
		if d.HeavySea && comfortable || in.Stability.HighestM >= heavyM && holdsWell {
			d.Steering = false
		}
	}
	switch {
	case d.BearAway: // her measured roll outranks a limit for a ship without power
	case d.WindHeel && !in.Loading.HasBooklet():
		d.OffBeamDeg = offBeamUnpredictedDeg
	case d.Storm || d.WindHeel:
		d.OffBeamDeg = offBeamDeg
	}
	return d
}

// answers returns the alerts against which a plan of this standard has been checked.
func (d demand) answers(std standard) alert.Set {
	set := alert.SetOf(stability.LowGM)
	for _, each := range [...]struct {
		checked bool
		alerts  alert.Set
	}{
		{d.Steered, steeringAlerts},
		{d.Storm, stormAlerts},
		{d.WindHeel, heelAlerts},
		{d.Roll, rollAlerts},
		{d.Waves && std < withoutWaves, alert.SetOf(stability.DangerousSea)},
	} {
		if each.checked {
			set |= each.alerts
		}
	}
	return set
}

// mayManoeuvre reports whether a change of heading or speed is hers to make, and can be checked.
func (in *Input) mayManoeuvre() bool {
	regime := in.Steering.Regime
	berthing := in.Situation.Mode != situation.AtSea && in.Situation.SpeedMS < in.Ship.SteerageSpeedMS
	return in.Steering.Known && !berthing && !in.Seen.Lying && regime != steering.NotSteered && regime != steering.MooredAgain
}

// whatComesFirst returns the advice where something else must come before any heading or speed.
func (in *Input) whatComesFirst(d demand) alert.Advice {
	stopped := in.Situation.Propulsion.Stopped
	switch {
	case stopped && in.Standing.Has(situation.PropulsionLost):
		return alert.Advice{Text: situation.RestorePropulsion, Answers: advised &^ heelAlerts}
	case stopped && d.any() && in.mayManoeuvre() && in.Steering.Balance.Status != helm.Astern:
		return alert.Advice{Text: "Go ahead on the engine.", Answers: advised &^ heelAlerts}
	case in.Standing&heelAlerts != 0 && in.Stability.HeeledByTurn():
		return alert.Advice{Text: "Reduce speed and reduce rudder slowly.", Answers: heelAlerts | alert.SetOf(stability.LowGM)}
	}
	return alert.Advice{}
}

// rollAsksForAChange reports whether she rolls heavily on the heading that she has. The rolls of an advised
// turn do not count. After one decided change, no other is advised.
func (in *Input) rollAsksForAChange(past *Memory) bool {
	switch {
	case past.hasTriedAChange() || past.awaitsVerdict(in.At):
		return false
	case past.For.Roll && !past.Plan.empty():
		return true
	case past.Plan.Side != 0 && in.Seen.Turning:
		return false
	}
	return in.Stability.RollsHeavily() && in.Stability.Heel.PeakDeg >= in.Ship.HeavyRollDeg(in.Loading)
}
