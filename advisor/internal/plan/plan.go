// Package plan is the last stage. It finds the one piece of advice for the alerts that stand.
package plan

import (
	"math"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	_ "beamwind/advisor/internal/port" // so that the compiler refuses it if port imports this stage
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/steering"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model/helm"
	"beamwind/model/seaway"
)

// Input is all that the stage needs.
type Input struct {
	lookout.Scene
	Situation situation.Assessment
	Stability stability.Assessment
	Steering  steering.Assessment
	Standing  alert.Set // after this tick
}

// Advice is the one thing to do. The advisor's Advice describes it.
type Advice struct {
	HeadingDeg, RateDegMin, SpeedMS figure.Number
	Turn, Text                      string
}

const (
	// A part of a plan is done when she is this near to it.
	arrivedDeg = 2
	arrivedMS  = 0.25 * units.Knot
	// A search that fell short of every limit is not repeated sooner.
	searchAgainAfter = 30 * time.Second
	// A plan that is no longer needed goes after this long if she has something to spare, and else with the alert.
	lingersFor  = 15 * time.Second
	turningRadS = 15 * units.Degree / 60

	offBeamDeg = 31 // in a storm
	// With no booklet her heel cannot be predicted, so she is taken well off the beam.
	offBeamUnpredictedDeg = 60
)

// Stage keeps one plan for as long as it is good.
type Stage struct {
	Plan     plan     `json:"plan"`
	Standard standard `json:"standard"` // that the plan meets
	Shallow  bool     `json:"shallow"`
	LastSide float64  `json:"lastSide"`

	CheckedFor basis          `json:"checkedFor"`
	SearchedAt window.Instant `json:"searchedAt"`
	NeededAt   window.Instant `json:"neededAt"`
	Lingering  bool           `json:"lingering"` // the plan is good, and no longer needed

	shown shownAdvice
}

// New returns a stage with no plan.
func New() Stage { return Stage{SearchedAt: window.Never, NeededAt: window.Never} }

// CheckAgain has the next step check the plan, as after a change of the settings.
func (a *Stage) CheckAgain() { a.CheckedFor.Demand = demand{} }

// basis is all that a plan depends on, beside the settings.
type basis struct {
	steering.Basis
	Demand   demand  `json:"demand"`
	HasWaves bool    `json:"hasWaves"`
	GustMS   float64 `json:"gustMS"`
	ListDeg  float64 `json:"listDeg"`
	RollS    float64 `json:"rollS"`
}

func (b *basis) moved(old *basis) bool {
	return b.Moved(&old.Basis) || b.Demand != old.Demand || b.HasWaves != old.HasWaves || math.Abs(b.ListDeg-old.ListDeg) > 0.5 ||
		math.Abs(b.GustMS-old.GustMS) > 0.02*old.GustMS || math.Abs(b.RollS-old.RollS) > 0.02*old.RollS
}

// Step returns the advice for one tick.
func (a *Stage) Step(in Input) Advice {
	d := in.demand()
	text := in.adviceWithoutPlan(d)
	if text != "" || !d.any() || !in.mayManoeuvre() {
		*a = New()
		return Advice{Text: text}
	}
	s := in.newSearch(d)
	s.lastSide = a.LastSide
	if rate := in.Seen.TurnRateRadS.Value; math.Abs(rate) > turningRadS {
		s.lastSide = math.Copysign(1, rate)
	}
	now := basis{in.Steering.Basis(), d, s.waves != nil, s.gustMS, s.listDeg, in.Stability.Waves.RollPeriodS.Value}
	if now.HasHeading != a.CheckedFor.HasHeading || now.SternFirst != a.CheckedFor.SternFirst {
		*a = New()
	}
	if a.dropWhatIsDone(&s) || a.Lingering || now.moved(&a.CheckedFor) {
		if d != a.CheckedFor.Demand {
			a.SearchedAt = window.Never
		}
		a.CheckedFor = now
		s.windSea = in.windSea(&s)
		a.review(in.At, &s)
	}
	a.Shallow = !a.Plan.empty() && (a.Shallow || in.Steering.InShallowWater())
	return a.advice(now.HasHeading)
}

// dropWhatIsDone reports whether she has just reached the plan's heading or speed.
func (a *Stage) dropWhatIsDone(s *search) bool {
	before := a.Plan
	p := &a.Plan
	if p.Side != 0 && s.remainingDeg(*p) <= arrivedDeg {
		p.Side = 0
		p.RateDegMin = 0
	}
	shortMS := p.SpeedKn*units.Knot - s.now.SpeedMS
	if p.Faster && shortMS <= arrivedMS || !p.Faster && shortMS >= -arrivedMS {
		p.SpeedKn = 0
	}
	return *p != before
}

// review keeps the plan, drops it or finds another.
func (a *Stage) review(now window.Instant, s *search) {
	s.setStandard(everyLimit)
	needed := s.needed()
	if needed {
		a.NeededAt = now
	}
	lingers := time.Duration(s.ship.ClearS) * time.Second
	if s.setStandard(withSpare); !needed && !s.needed() {
		lingers = min(lingers, lingersFor)
	}
	s.setStandard(max(a.Standard, everyLimit))
	good := !a.Plan.empty() && s.holds(a.Plan)
	fellShort := a.Standard >= withoutWaves
	switch {
	case !needed && (!good || !now.Within(lingers, a.NeededAt)):
		a.Plan = plan{}
		a.Standard = withSpare
	case good && (!fellShort || !needed):
	case fellShort && (good || a.Plan.empty()) && now.Within(searchAgainAfter, a.SearchedAt):
	default:
		a.SearchedAt = now
		if p, std := s.find(); !good || std < a.Standard {
			a.Plan = p
			a.Standard = std
		}
		if a.Plan.Side != 0 {
			a.LastSide = a.Plan.Side
		}
	}
	a.Lingering = !needed && !a.Plan.empty()
}

func (in *Input) demand() demand {
	if in.Loading == nil || in.Standing == 0 {
		return demand{}
	}
	notJudged := in.Steering.NotJudged
	d := demand{
		Steered: notJudged == "",
		MaySlow: notJudged == "" || notJudged == steering.AzimuthDrives,
		Storm: in.Standing.Has(stability.IMOWind, stability.GustMargin, stability.StabilityLimit, stability.CapsizeRisk) ||
			in.Stability.MeasuredMarginMS.Value < 0 && in.Standing.Has(stability.LowGM),
		WindHeel: in.Standing.Has(stability.SteadyHeel, stability.ExtremeHeel) && in.Stability.HeeledByWind(),
		Waves:    in.Stability.Waves.Known && in.Standing.Has(stability.DangerousSea),
	}
	d.Steering = d.Steered && in.Standing.Has(steering.CriticalWind, steering.CounterRudder, steering.LowSteerage)
	switch {
	case d.WindHeel && !in.Loading.HasBooklet():
		d.OffBeamDeg = offBeamUnpredictedDeg
	case d.Storm || d.WindHeel:
		d.OffBeamDeg = offBeamDeg
	}
	return d
}

// mayManoeuvre reports whether a change of heading or speed is hers to make, and can be checked.
func (in *Input) mayManoeuvre() bool {
	regime := in.Steering.Regime
	berthing := in.Situation.Mode != situation.AtSea && in.Situation.SpeedMS < in.Ship.SteerageSpeedMS
	return in.Steering.Known && !berthing && !in.Seen.Lying && regime != steering.NotSteered && regime != steering.MooredAgain
}

func (in *Input) newSearch(d demand) search {
	s := search{
		demand: d, ship: in.Ship, steering: in.Steering.Helm, heel: loadingHeel{in.Loading},
		lengthM:    in.Loading.Particulars.LppM,
		maxSpeedMS: in.Loading.Particulars.MaxSpeedMS,
		now:        in.Steering.Settled,
		headingDeg: in.Seen.Way.HeadingRad.Value / units.Degree,
		gustMS:     in.Steering.GustMS(),
		excess:     in.Steering.Excess,
		doubt:      in.Steering.Doubt,
		listDeg:    in.Stability.Heel.ListDeg * in.Situation.LeadingSign(),
	}
	s.now.Thruster = false
	if !in.Seen.Way.HeadingRad.Valid { // the wind then stands for north
		s.headingDeg = -s.now.Wind.FromRad / units.Degree
	}
	if in.Stability.Waves.Known {
		s.waves = new(in.Stability.Waves.Field)
	}
	return s
}

// windSea guesses the waves of a storm from its wind. It returns nil if the crew have entered them.
func (in *Input) windSea(s *search) *stability.WaveField {
	heightM := in.Stability.WaveHeightM.Value
	if s.waves != nil || !s.Storm || heightM <= 0 {
		return nil
	}
	// The mean period of a fully grown sea, by Pierson and Moskowitz.
	waves := seaway.Waves{HeightM: heightM, PeriodS: 3.86 * math.Sqrt(heightM)}
	return new(in.Stability.Field(waves, s.headingDeg+s.now.Wind.FromRad/units.Degree))
}

// adviceWithoutPlan returns the advice where something else must come before any heading or speed.
func (in *Input) adviceWithoutPlan(d demand) string {
	stopped := in.Situation.Propulsion.Stopped
	switch {
	case in.Loading == nil:
	case stopped && in.Standing.Has(situation.PropulsionLost):
		return situation.RestorePropulsion
	case stopped && d.any() && in.mayManoeuvre() && in.Steering.Balance.Status != helm.Astern:
		return "Go ahead on the engine."
	case in.Standing.Has(stability.SteadyHeel, stability.ExtremeHeel) && in.Stability.HeeledByTurn():
		return "Reduce speed and reduce rudder slowly."
	}
	return ""
}
