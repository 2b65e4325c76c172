// Package steering finds what the wind asks of her rudder, holds that against the rudder
// that she carries, and learns the difference.
package steering

import (
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model/helm"
)

// Input is all that the stage needs.
type Input struct {
	lookout.Scene
	Situation situation.Assessment
	Standing  Standing
}

// Standing says which alerts stand.
type Standing struct {
	CriticalWind, CounterRudder, LowSteerage, ThrusterLimit bool
	Any                                                     bool
}

// Assessment is for her leading end.
type Assessment struct {
	Figures
	Known     bool // there is a ship, and the wind's angle and her speed are known
	NotJudged Reason
	Regime    Regime

	Helm *helm.Model // with what she has taught; nil with no ship
	// Doubt multiplies the predicted rudder for counter-rudder; at least 1.
	Doubt  float64
	Excess float64 // her real rudder over the predicted one; at least 1

	Present helm.Situation
	// Settled is the situation by which alerts clear, and so the one that advice must cure.
	Settled helm.Situation
	Balance helm.Balance

	// Holding is set where her rudder and her track show that she holds her course, and InHand where that takes little of either.
	Holding, InHand bool

	driftDoubt  float64 // like Doubt
	gust        helm.Balance
	byRudder    bool          // rudder and kicks ahead hold her stern
	fitApplies  bool          // today's draught is near that for which she was calibrated, or has learned
	overpowered alert.Verdict // on whether her real helm, hard over, fails to turn her
	hardOverDeg float64       // its mean
	// What the model and her rudder say of holding the course, and of rudder in reserve, whatever the regime.
	course, reserve alert.Finding

	in *Input
}

// Figures are what is shown. The advisor's HelmState describes them.
type Figures struct {
	Status, GustStatus                             string
	RudderDeg, DriftDeg, Usage                     figure.Number
	WorstRudderDeg, GustRudderDeg                  figure.Number
	CarriedRudderDeg, RudderErrorDeg               figure.Number
	LearnedFactor, Reserve                         figure.Number
	ApparentWindMS, CriticalWindMS, AdvisoryWindMS figure.Number
	LowestCriticalWindMS, LowestCriticalAngleDeg   figure.Number
	MinSpeedMS, AdvisedSpeedMS                     figure.Number
	PortHeadingDeg, StarboardHeadingDeg            figure.Number
	BowForceN, SternForceN, ThrusterUse            figure.Number
	TugPullT, ThrusterLimitMS                      figure.Number
}

// Steers reports whether the steering model applies: she has steerage way ahead, and a rudder.
func (a *Assessment) Steers() bool {
	return a.Known && a.NotJudged == "" && a.Balance.Status.Steering()
}

// Stage holds what is gathered from tick to tick. Make one with [New].
type Stage struct {
	Learning Learning `json:"-"` // it outlasts a restart

	Run          steadyRun    `json:"run"`
	Swing        swing        `json:"swing"`
	RudderExcess rudderExcess `json:"rudderExcess"`
	Remedies     remedies     `json:"remedies"`
	LeastSpeed   leastSpeed   `json:"leastSpeed"`
	Station      station      `json:"station"`
	SlowingS     int          `json:"slowingS"` // for which she has been losing speed

	models learnedModels
	in     Input
}

// New returns a stage that has seen nothing.
func New() Stage { return Stage{Swing: newSwing(), RudderExcess: rudderExcess{At: window.Never}} }

// SearchAgain drops the results of searches that were made under other settings.
func (s *Stage) SearchAgain() {
	s.Remedies = remedies{}
	s.LeastSpeed = leastSpeed{}
}

// Step assesses a tick that stands for dtS seconds. The assessment's findings hold until the next step.
func (s *Stage) Step(in Input, dtS int) Assessment {
	s.in = in
	a := Assessment{in: &s.in}
	if in.Seen.SteadyHeading {
		a.CarriedRudderDeg = figure.Number(in.Seen.MeanRudderDeg)
	}
	if in.Loading != nil {
		s.assess(&a, dtS)
	}
	s.learn(&a, dtS)
	return a
}

func (s *Stage) assess(a *Assessment, dtS int) {
	in := a.in
	a.Helm, a.LearnedFactor = s.models.learned(in.Loading, &s.Learning)
	// Today's loading may be far from the condition for which a fit was made.
	a.fitApplies = in.Loading.Booklet.Condition.FitsDraught(in.Loading.Particulars.DraughtM)
	a.Doubt, a.driftDoubt = a.doubts()
	a.Known = in.CanJudgeSteering()
	slowingMS2 := s.lastingSlowingMS2(in.Seen.SlowingMS2, dtS)
	switch onStation := s.Station.update(in, dtS); {
	case in.Ship.Propeller.Azimuth:
		a.NotJudged = AzimuthDrives
	case onStation && in.Situation.Mode != situation.Moored:
		a.NotJudged = KeepingStation
	}
	if a.Known {
		a.assessBalance(slowingMS2, &s.LeastSpeed)
	}
	s.Swing.note(in, dtS)
	a.overpowered, a.hardOverDeg = s.Swing.judge(a)
	a.Excess = 1
	if a.Steers() {
		if a.overpowered == alert.Exceeded {
			s.RudderExcess.noteOverpowered(in.At, a.hardOverDeg, a.WorstRudderDeg)
		}
		a.Excess = s.RudderExcess.update(in.At, a.CarriedRudderDeg, a.WorstRudderDeg)
		a.assessRemedies(&s.Remedies)
		a.Reserve = figure.Of(a.Doubt)
	}
	a.Regime = a.steeringRegime()
	a.course, a.reserve = a.judgeModel()
	a.believeHer(&s.Swing)
	a.course = a.withSwing(a.course)
	a.reserve = a.withCarriedRudder(a.reserve, &s.Swing)
}

// lastingSlowingMS2 returns the rate at which she loses speed, once that has gone on for longer
// than a single drop in speed shows in it. A wave or a fouled log says nothing of her thrust.
func (s *Stage) lastingSlowingMS2(slowingMS2 float64, dtS int) float64 {
	const leastMS2, afterS = 0.001, 75
	switch {
	case slowingMS2 < leastMS2:
		s.SlowingS = 0
		return 0
	case s.SlowingS < afterS:
		s.SlowingS += dtS
		return 0
	}
	return slowingMS2
}

// Use is the wind over the critical wind, or what her real rudder shows if that is more.
func (a *Assessment) Use() figure.Number {
	if a.Regime == withoutWay && a.in.Standing.CriticalWind && a.in.Situation.Mode == situation.AtSea {
		return figure.Of(1) // losing way has cured nothing
	}
	if a.Regime == NotSteered || a.Regime == Handled || !a.Steers() && a.overpowered != alert.Exceeded {
		return figure.Number{}
	}
	use := 0.0
	if a.CriticalWindMS.Value > 0 {
		use = a.ApparentWindMS.Value / a.CriticalWindMS.Value
	}
	if carriedRad := math.Abs(a.CarriedRudderDeg.Value) * units.Degree; carriedRad >= a.in.Ship.CounterRudderRad {
		// The rudder that she needs goes as the square of the wind.
		use = max(use, math.Sqrt(carriedRad/a.in.Loading.Particulars.Rudder.MaxRad))
	}
	if a.overpowered == alert.Exceeded || a.Balance.Status != helm.OK {
		use = max(use, 1)
	}
	return figure.Of(use)
}

// Complete reports whether her steering can be judged, or need not be.
func (a *Assessment) Complete() bool {
	adriftAtSea := a.Regime == withoutWay && a.in.Situation.Mode == situation.AtSea && a.NotJudged != KeepingStation
	return a.Regime != unobserved && !adriftAtSea
}
