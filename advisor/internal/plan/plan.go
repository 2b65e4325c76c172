// Package plan is the last stage. It finds the one piece of advice for the alerts that stand,
// keeps it for as long as it is good, and withdraws it when it is not working.
package plan

import (
	"cmp"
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
)

// Input is all that the stage needs.
type Input struct {
	lookout.Scene
	Situation situation.Assessment
	Stability stability.Assessment
	Steering  steering.Assessment
	Standing  alert.Set // after this tick

	seaLagDeg float64 // from the steady wind to its mean of some minutes
}

// Advice is the one thing to do. The advisor's Advice describes it.
type Advice struct {
	alert.Advice
	HeadingDeg, RateDegMin, SpeedMS figure.Number
	Turn                            string
	Changed, Withdrawn              bool
}

const (
	// A part of a plan is done when she is this near to it.
	arrivedDeg = 2
	arrivedMS  = 0.5 * units.Knot
	// A search that fell short of every limit is not repeated sooner.
	searchAgainAfter = 30 * time.Second
	// One wave or gust does not show that she has stopped holding her course.
	holdingLasts = 30 * time.Second
	// A plan that is no longer needed goes after this long if she has something to spare, and else with the alert.
	lingersFor  = 15 * time.Second
	turningRadS = 15 * units.Degree / 60
)

// Memory outlasts a restart. Fields may be added, and none may change its meaning.
type Memory struct {
	Plan     plan      `json:"plan"`
	Standard standard  `json:"standard"` // that the plan meets
	Answers  alert.Set `json:"answers"`  // the alerts against which it has been checked
	Shallow  bool      `json:"shallow"`
	// The plan's heading and sides mean what they did for as long as these stay the same.
	HasHeading bool `json:"hasHeading"`
	SternFirst bool `json:"sternFirst"`
	record
}

// Stage keeps one plan for as long as it is good.
type Stage struct {
	Memory
	HeldAt     window.Instant `json:"heldAt"` // when she last plainly held her course
	Wind       meanWind       `json:"wind"`
	CheckedFor basis          `json:"checkedFor"`
	SearchedAt window.Instant `json:"searchedAt"`
	NeededAt   window.Instant `json:"neededAt"`
	Unsettled  bool           `json:"unsettled"` // the settings have changed since the plan was given
	HoveTo     bool           `json:"hoveTo"`
	Lingering  bool           `json:"lingering"` // the plan is good, and no longer needed

	shown shownAdvice
}

// New returns a stage with no plan.
func New() Stage { return Stage{SearchedAt: window.Never, NeededAt: window.Never} }

// Restore takes up a memory. That of an earlier version is empty, and leaves the plan of its checkpoint.
func (a *Stage) Restore(m Memory) {
	if m != (Memory{}) {
		a.Memory = m
		return
	}
	a.HasHeading = a.CheckedFor.HasHeading && !a.Plan.empty()
	a.SternFirst = a.CheckedFor.SternFirst && !a.Plan.empty()
}

// CheckAgain has the next step check the plan, as after a change of the settings.
func (a *Stage) CheckAgain() {
	a.CheckedFor.Demand = demand{}
	a.Unsettled = true
}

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
	a.forgetOldAdvice(in.At)
	if in.Loading == nil || in.Standing&advised == 0 {
		a.Wind = meanWind{}
		a.Withdrawn = ""
		a.drop()
		return Advice{}
	}
	in.seaLagDeg = a.Wind.lagDeg(&in)
	if in.Steering.Holding {
		a.HeldAt = in.At
	}
	d := in.demand(&a.Memory, a.HeldAt != 0 && in.At.Within(holdingLasts, a.HeldAt))
	a.watch(&in)
	switch first := in.whatComesFirst(d); {
	case first.Text != "":
		return Advice{Advice: first}
	case a.Withdrawn != "":
		a.drop()
		return a.Withdrawn.advice()
	case !in.Steering.Known: // the plan waits for the instruments, as after a restart
		return Advice{}
	case in.Seen.Wind.ShortWindow && !a.Plan.empty(): // and is not upset by a few seconds of wind
		return a.advice()
	case !d.any() || !in.mayManoeuvre():
		a.drop()
		return Advice{}
	case in.Seen.Compared.ToWindward:
		a.drop()
		return heelsToWindward.advice()
	}
	a.follow(&in, d)
	if a.Withdrawn != "" {
		return a.Withdrawn.advice()
	}
	return a.advice()
}

// drop forgets the plan, and keeps the record of what was advised.
func (a *Stage) drop() {
	*a = Stage{Memory: Memory{record: a.record}, Wind: a.Wind, HeldAt: a.HeldAt, SearchedAt: window.Never, NeededAt: window.Never}
}

// follow brings the plan up to date with where she is.
func (a *Stage) follow(in *Input, d demand) {
	s := in.newSearch(d)
	s.lastSide = a.LastSide
	if rate := in.Seen.TurnRateRadS.Value; math.Abs(rate) > turningRadS && s.lastSide == 0 {
		s.lastSide = math.Copysign(1, rate)
	}
	now := basis{in.Steering.Basis(), d, s.sea.entered != nil, s.gustMS, s.listDeg, in.Stability.Waves.RollPeriodS.Value}
	if now.HasHeading != a.HasHeading || now.SternFirst != a.SternFirst {
		a.drop()
		a.HasHeading = now.HasHeading
		a.SternFirst = now.SternFirst
	}
	arrived := a.dropWhatIsDone(&s)
	if arrived && a.Plan.Side == 0 && a.FollowedAt == 0 {
		a.FollowedAt = in.At
		s.Roll = s.Roll && !a.Decided
	}
	if arrived || a.Lingering || now.moved(&a.CheckedFor) {
		if d != a.CheckedFor.Demand {
			a.SearchedAt = window.Never
		}
		a.CheckedFor = now
		a.review(in, &s)
	}
	switch begun := s.hasBegun(a.Plan) || math.Abs(s.now.SpeedMS-a.SpeedMS) > leastChangeKn*units.Knot; {
	case a.Plan.empty():
		a.Answers = 0
	case !begun && a.FollowedAt == 0:
		a.HeelDeg = max(a.HeelDeg, in.Stability.Heel.PeakDeg)
	}
	a.HoveTo = s.sea.heightM >= heavyM && !d.Roll && s.sea.offBowDeg(s.headingDeg) <= nearBowDeg+wanderDeg
	a.Answers |= d.answers(a.Standard)
	a.Shallow = !a.Plan.empty() && (a.Shallow || in.Steering.InShallowWater())
}

// dropWhatIsDone reports whether she has just reached the plan's heading or speed.
func (a *Stage) dropWhatIsDone(s *search) bool {
	before := a.Plan
	p := &a.Plan
	if p.Side != 0 && s.remainingDeg(*p) <= arrivedDeg {
		p.Side = 0
		p.RateDegMin = 0
		if !s.canMake(*p, s.atSpeed(p.SpeedKn)) { // it was only to carry her round
			p.SpeedKn = 0
		}
	}
	shortMS := p.SpeedKn*units.Knot - s.now.SpeedMS
	if p.Faster && shortMS <= arrivedMS || !p.Faster && shortMS >= -arrivedMS {
		p.SpeedKn = 0
	}
	return *p != before
}

// review keeps the plan, drops it or finds another.
func (a *Stage) review(in *Input, s *search) {
	now := in.At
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
	good := !a.Plan.empty() && (a.committed(in, s) || s.holds(a.Plan))
	fellShort := a.Standard >= withoutWaves
	// She is left to finish what she has begun. In a heavy sea half a turn would leave her in the trough.
	rounding := s.sea.heavy && a.Plan.Side != 0 && (!s.sea.liesWell(s.headingDeg) || a.inTheTurn(in, s))
	gathering := a.Plan.Faster && a.Plan.SpeedKn > 0 && s.now.SpeedMS > a.SpeedMS+units.Knot && now.Within(settlesFor, a.GivenAt)
	switch {
	case good && !needed && (rounding || gathering):
	case !needed && (!good || !now.Within(lingers, a.NeededAt)):
		if s.hasBegun(a.Plan) { // and has gone far enough
			a.FollowedAt = cmp.Or(a.FollowedAt, now)
		}
		a.Plan = plan{}
		a.Standard = withSpare
	case good && (!fellShort || !needed || a.committed(in, s)):
	case fellShort && (good || a.Plan.empty()) && now.Within(searchAgainAfter, a.SearchedAt):
	default:
		a.SearchedAt = now
		if p, std := s.find(); !good || std < a.Standard {
			a.note(in, s, a.Plan, p)
			a.Plan = p
			a.Standard = std
			a.Answers = 0
			a.Unsettled = false
		}
	}
	a.Lingering = !needed && !a.Plan.empty()
}
