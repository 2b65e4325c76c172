package plan

import (
	"math"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/steering"
	"beamwind/internal/units"
	"beamwind/model/helm"
	"beamwind/model/seaway"
)

const (
	headingStepDeg = 5 // advised headings are multiples of it, and a turn is checked at each
	// Between two checks she may need a little more than at either.
	turnShare = 0.97
	// A new plan leaves this much to spare, so that it outlasts the wandering of the wind.
	spareWind    = 0.05
	spareBeamDeg = 8
	spareRate    = 0.15

	leastSpeedKn    = 3
	rateStepDegMin  = 5 // and the slowest turn that is advised
	tightestLengths = 2 // the radius of a turn with the helm hard over
	gentleLengths   = 5 // the radius of the turn in the IS Code, A/3.1.2
	leastTurnDeg    = 8
	longestTurnDeg  = 180

	// What a plan costs, in degrees of turn.
	costPerKnotUp   = 6
	costPerKnotDown = 4
	costPerMinute   = 8   // of a turn whose rate is limited
	costOfOtherSide = 30  // than the plan before, or than the turn that she is making
	costOfRunning   = 40  // before a storm, rather than heading into it
	costOfWindSea   = 100 // in a storm, a zone of the sea that is guessed from the wind
)

// plan is a heading and speed to take up, and how to get there.
type plan struct {
	Side       float64 `json:"side"` // of the turn: −1 to port, 1 to starboard, 0 to keep her heading
	HeadingDeg float64 `json:"headingDeg"`
	RateDegMin float64 `json:"rateDegMin"` // zero where any rate will do
	SpeedKn    float64 `json:"speedKn"`    // zero to keep her speed
	Faster     bool    `json:"faster"`
}

func (p plan) empty() bool { return p.Side == 0 && p.SpeedKn == 0 }

// standard says how much a plan must satisfy. Each asks less than the one before.
// The numbers are kept in checkpoints, and must not change.
type standard uint8

const (
	withSpare      standard = iota // every limit, with something to spare
	everyLimit                     // every limit, at the end and through the turn
	outOfTrouble                   // the same, but the turn may begin past a limit that she has passed already
	withoutWaves                   // and she may end in a zone of the waves
	withoutReserve                 // and she need only hold her course in the steady wind
	unmet                          // nothing does even that
)

// demand is what the alerts that stand ask of a plan, and what she can do.
type demand struct {
	// These alerts stand.
	Steering bool `json:"steering"`
	Storm    bool `json:"storm"` // one of stability
	WindHeel bool `json:"windHeel"`
	Waves    bool `json:"waves"`

	// OffBeamDeg is how far from beam-on she must end; zero for no such limit.
	OffBeamDeg float64 `json:"offBeamDeg"`
	Steered    bool    `json:"steered"` // the steering model applies; if not, she is never told to speed up
	MaySlow    bool    `json:"maySlow"`
}

func (d demand) any() bool { return d.Steering || d.Storm || d.WindHeel || d.Waves }

// search looks for a plan. Its sides are those of her leading end.
type search struct {
	demand
	ship       *ship.Ship
	steering   steeringModel
	heel       heelModel
	lengthM    float64
	maxSpeedMS float64
	now        helm.Situation // in the wind by which alerts clear
	headingDeg float64
	gustMS     float64
	excess     float64 // her real rudder over the predicted one
	doubt      float64 // the reserve on the predicted one
	listDeg    float64
	waves      *stability.WaveField // nil unless the crew have entered them
	windSea    *stability.WaveField // nil unless it is to be avoided
	lastSide   float64

	// These follow from the standard.
	standard       standard
	endLevers      leverRange
	turnLevers     leverRange
	overpoweredTo  float64 // the side to which the wind swings her now, if that may begin a turn
	windFactor     float64
	offBeamDeg     float64
	strayingFactor float64
}

// leverRange holds the heeling levers, positive to starboard, that leave her within her limit of heel.
type leverRange struct{ least, most float64 }

func (r leverRange) holds(leverM float64) bool { return leverM >= r.least && leverM <= r.most }

func (r leverRange) including(leverM float64) leverRange {
	const slackM = 0.002
	return leverRange{min(r.least, leverM-slackM), max(r.most, leverM+slackM)}
}

// leversWithin counts her list only where it makes the heel greater.
func (s *search) leversWithin(share float64) leverRange {
	if !s.heel.Known() {
		return leverRange{math.Inf(-1), math.Inf(1)}
	}
	limitRad := share * s.heel.LimitRad()
	listRad := s.listDeg * units.Degree
	r := leverRange{s.heel.RightingLeverM(-limitRad - min(0, listRad)), s.heel.RightingLeverM(limitRad - max(0, listRad))}
	if math.Abs(listRad) >= limitRad {
		// No heading cures such a list. A plan must not add to it, or take away a wind that holds it up.
		r = r.including(s.heel.WindLeverM(s.now.Exposure))
	}
	return r
}

func (s *search) setStandard(std standard) {
	s.standard = std
	s.windFactor, s.offBeamDeg, s.strayingFactor = 1, s.OffBeamDeg, 1
	if std == withSpare {
		s.windFactor, s.offBeamDeg, s.strayingFactor = 1+spareWind, s.OffBeamDeg+spareBeamDeg, 2
	}
	s.endLevers = s.leversWithin(1 - s.ship.Hysteresis)
	s.turnLevers = s.leversWithin(turnShare)
	s.overpoweredTo = 0
	if std < outOfTrouble {
		return
	}
	s.turnLevers = s.turnLevers.including(s.heel.WindLeverM(s.now.Exposure))
	if b := s.steering.Balance(s.now); b.Status.Steering() && !b.Meets(s.turnGoal()) {
		// She swings against the helm that she needs. Where that is not known, it is into the wind.
		s.overpoweredTo = math.Copysign(1, s.now.Wind.FromRad)
		if !math.IsNaN(b.Worst.Usage) {
			s.overpoweredTo = math.Copysign(1, -b.Worst.Usage)
		}
	}
}

func (s *search) turnGoal() helm.Goal { return helm.Goal{Fraction: turnShare / s.excess} }

// atSpeed returns her situation before the turn. Zero knots is her present speed.
func (s *search) atSpeed(knots float64) helm.Situation {
	at := s.now
	if knots > 0 {
		at = at.AtSpeed(knots * units.Knot)
	}
	at.Wind.SpeedMS *= s.windFactor
	return at
}

func (s *search) steersWell(at helm.Situation) bool {
	if !s.Steered {
		return true
	}
	goal := steering.ReserveGoal(s.ship, max(s.excess, s.doubt))
	if s.standard >= withoutReserve {
		goal = steering.CourseGoal(s.ship)
		goal.Fraction /= s.excess
	}
	if !s.steering.Meets(at, goal) {
		return false
	}
	if s.standard >= withoutReserve || s.gustMS <= s.now.Wind.SpeedMS {
		return true
	}
	at.Wind.SpeedMS = s.gustMS * s.windFactor
	return s.steering.Meets(at, steering.CourseGoal(s.ship))
}

func (s *search) offTheBeam(at helm.Situation) bool {
	return s.OffBeamDeg == 0 || math.Abs(math.Abs(at.Wind.FromRad)/units.Degree-90) >= s.offBeamDeg
}

func (s *search) clearOfWaves(headingDeg, speedMS float64) bool {
	return s.waves == nil || s.standard >= withoutWaves || s.waves.ZonesNear(headingDeg, speedMS, s.strayingFactor) == 0
}

// goodEnd reports whether she may stay on a heading.
func (s *search) goodEnd(at helm.Situation, headingDeg float64) bool {
	return s.offTheBeam(at) && s.clearOfWaves(headingDeg, at.SpeedMS) && s.endLevers.holds(s.heel.WindLeverM(at.Exposure)) && s.steersWell(at)
}

// needed reports whether her present heading and speed leave standing an alert that another would clear,
// or are not safe in a storm.
func (s *search) needed() bool {
	at := s.atSpeed(0)
	leverM := s.heel.WindLeverM(at.Exposure)
	return !s.offTheBeam(at) ||
		s.Waves && !s.clearOfWaves(s.headingDeg, at.SpeedMS) ||
		s.WindHeel && !s.endLevers.holds(leverM) ||
		s.Storm && !s.leversWithin(1).holds(leverM) ||
		s.Steering && !s.steersWell(at)
}

// turn is a turn to one side at one speed, as far as it has been checked.
type turn struct {
	side       float64
	speedMS    float64 // for the heel of the turn: her present speed, if that is the higher
	rateRadS   float64 // the most that keeps her within her limit of heel
	heeled     bool    // the wind alone takes half of that limit
	overpowers bool    // the wind is still swinging her this way
}

func (s *search) newTurn(from helm.Situation, side float64) turn {
	return turn{side: side, speedMS: max(from.SpeedMS, s.now.SpeedMS), rateRadS: math.Inf(1), overpowers: side == s.overpoweredTo}
}

// passes reports whether the turn may go through a situation, and lowers its rate if it must.
func (s *search) passes(t *turn, at helm.Situation) bool {
	if s.Steered {
		holds := s.steering.Meets(at, s.turnGoal())
		t.overpowers = t.overpowers && !holds && s.steering.Balance(at).Status.Steering()
		if !holds && !t.overpowers {
			return false
		}
	}
	if !s.heel.Known() {
		return true
	}
	leverM := s.heel.WindLeverM(at.Exposure)
	t.heeled = t.heeled || !s.turnLevers.holds(2*leverM)
	perRate := s.heel.TurnLeverM(t.speedMS, t.side)
	switch {
	case perRate > 0:
		t.rateRadS = min(t.rateRadS, (s.turnLevers.most-leverM)/perRate)
	case perRate < 0:
		t.rateRadS = min(t.rateRadS, (s.turnLevers.least-leverM)/perRate)
	}
	return s.turnLevers.holds(leverM) && t.rateRadS*60/units.Degree >= rateStepDegMin
}

// rateOnRadius returns the rate of a turn whose radius is some lengths of the ship.
func (s *search) rateOnRadius(t *turn, lengths float64) float64 {
	return math.Abs(t.speedMS) / (lengths * s.lengthM)
}

// rateMatters reports whether she could turn fast enough to pass her limit of heel.
func (s *search) rateMatters(t *turn) bool { return t.rateRadS < s.rateOnRadius(t, tightestLengths) }

// rateDegMin is the rate to advise, or zero for any. A ship that is well heeled turns gently to either side.
func (s *search) rateDegMin(t *turn) float64 {
	if !s.rateMatters(t) && !t.heeled {
		return 0
	}
	radS := (1 - spareRate) * t.rateRadS
	if t.heeled {
		radS = min(radS, s.rateOnRadius(t, gentleLengths))
	}
	return rateStepDegMin * max(1, math.Floor(radS*60/units.Degree/rateStepDegMin))
}

// firstStepDeg is the turn to the first multiple of headingStepDeg on a side.
func (s *search) firstStepDeg(side float64) float64 {
	return headingStepDeg - math.Mod(figure.WrapDeg(side*s.headingDeg), headingStepDeg)
}

// remainingDeg is how far she has still to turn. It is negative once she has passed the heading.
func (s *search) remainingDeg(p plan) float64 {
	const mostPastDeg = 120
	return figure.WrapDeg(p.Side*(p.HeadingDeg-s.headingDeg)+mostPastDeg) - mostPastDeg
}

// holds reports whether a plan is still good from where she is now.
func (s *search) holds(p plan) bool {
	from := s.atSpeed(p.SpeedKn)
	if p.Faster && p.SpeedKn > 0 && !s.Steered {
		return false
	}
	if p.Side == 0 {
		return s.goodEnd(from, s.headingDeg)
	}
	t := s.newTurn(from, p.Side)
	wholeDeg := s.remainingDeg(p)
	if !s.passes(&t, from) {
		return false
	}
	for deg := s.firstStepDeg(p.Side); deg < wholeDeg+1; deg += headingStepDeg {
		if !s.passes(&t, from.Turned(p.Side*deg*units.Degree)) {
			return false
		}
	}
	slowEnough := !s.rateMatters(&t) || p.RateDegMin > 0 && p.RateDegMin*units.Degree/60 <= t.rateRadS
	return slowEnough && s.goodEnd(from.Turned(p.Side*wholeDeg*units.Degree), p.HeadingDeg)
}

// find returns the cheapest plan that meets the best standard that can be met.
func (s *search) find() (plan, standard) {
	for std := withSpare; std < unmet; std++ {
		if std == withoutWaves && s.waves == nil {
			continue
		}
		s.setStandard(std)
		if std >= withoutWaves && !s.needed() {
			return plan{}, std
		}
		if p, ok := s.cheapest(); ok {
			return p, std
		}
	}
	return plan{}, unmet
}

// candidate is the best plan so far.
type candidate struct {
	plan
	cost float64
}

func (s *search) cheapest() (plan, bool) {
	best := candidate{cost: math.Inf(1)}
	s.trySpeed(0, 0, &best)
	presentKn := s.now.SpeedMS / units.Knot
	mostKn := s.maxSpeedMS/units.Knot + 1e-6
	for step := 1.0; step <= max(mostKn, presentKn); step++ {
		if kn := math.Round(presentKn) - step; s.MaySlow && kn >= leastSpeedKn && kn <= mostKn {
			s.trySpeed(kn, costPerKnotDown*step, &best)
		}
		if kn := math.Round(presentKn) + step; s.Steered && kn >= leastSpeedKn && kn <= mostKn {
			s.trySpeed(kn, costPerKnotUp*step, &best)
		}
	}
	return best.plan, !math.IsInf(best.cost, 1)
}

// trySpeed tries her present heading at one speed, and then turns to each side until a limit stops them.
func (s *search) trySpeed(knots, speedCost float64, best *candidate) {
	if speedCost >= best.cost {
		return
	}
	from := s.atSpeed(knots)
	p := plan{HeadingDeg: s.headingDeg, SpeedKn: knots, Faster: knots*units.Knot > s.now.SpeedMS}
	if knots > 0 {
		s.tryEnd(p, from, speedCost, best)
	}
	for _, side := range [...]float64{1, -1} {
		cost := speedCost
		if side == -s.lastSide {
			cost += costOfOtherSide
		}
		t := s.newTurn(from, side)
		if !s.passes(&t, from) {
			continue
		}
		for deg := s.firstStepDeg(side); deg <= longestTurnDeg && cost+deg < best.cost; deg += headingStepDeg {
			at := from.Turned(side * deg * units.Degree)
			if !s.passes(&t, at) {
				break
			}
			if deg < leastTurnDeg {
				continue
			}
			p.Side = side
			p.HeadingDeg = figure.WrapDeg(math.Round(s.headingDeg + side*deg))
			p.RateDegMin = s.rateDegMin(&t)
			s.tryEnd(p, at, cost+deg, best)
		}
	}
}

func (s *search) tryEnd(p plan, at helm.Situation, cost float64, best *candidate) {
	if p.RateDegMin > 0 {
		cost += costPerMinute * s.remainingDeg(p) / p.RateDegMin
	}
	if s.Storm && math.Abs(at.Wind.FromRad) > math.Pi/2 {
		cost += costOfRunning
	}
	if s.windSea != nil && s.windSea.Zones(p.HeadingDeg, at.SpeedMS)&^seaway.ParametricRoll != 0 {
		cost += costOfWindSea
	}
	if cost < best.cost && s.goodEnd(at, p.HeadingDeg) {
		*best = candidate{p, cost}
	}
}
