package plan

import (
	"cmp"
	"math"

	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/steering"
	"beamwind/internal/units"
	"beamwind/model/helm"
)

const (
	headingStepDeg = 5 // advised headings are multiples of it, and a turn is checked at each
	// Between two checks she may need a little more than at either.
	turnShare = 0.97
	// A new plan leaves this much to spare, so that it outlasts the wandering of the wind.
	spareWind    = 0.05
	spareBeamDeg = 8
	spareRate    = 0.15

	// A decided change breaks a resonance. A smaller change of speed than the least is not worth an order.
	decidedDeg    = 40
	decidedKn     = 4
	leastChangeKn = 2
	moderateShare = 2.0 / 3 // of her top speed

	rateStepDegMin  = 5 // and the slowest turn that is advised
	tightestLengths = 2 // the radius of a turn with the helm hard over
	gentleLengths   = 5 // the radius of the turn in the IS Code, A/3.1.2
	leastTurnDeg    = 8
	longestTurnDeg  = 180
)

// plan is a heading and speed to take up, and how to get there.
type plan struct {
	Side       float64 `json:"side"` // of the turn: −1 to port, 1 to starboard, 0 to keep her heading
	HeadingDeg float64 `json:"headingDeg"`
	TurnDeg    float64 `json:"turnDeg"`    // all of it, from her heading when the plan was made
	RateDegMin float64 `json:"rateDegMin"` // zero where any rate will do
	SpeedKn    float64 `json:"speedKn"`    // zero to keep her speed
	Faster     bool    `json:"faster"`
	// Decided is set where it changes her heading or speed by enough to break a resonance.
	Decided bool `json:"decided"`
}

func (p plan) empty() bool { return p.Side == 0 && p.SpeedKn == 0 }

// standard says how much a plan must satisfy. Each asks less than the one before.
// The numbers are kept in checkpoints, and must not change.
type standard uint8

const (
	withSpare      standard = iota // every limit, with something to spare
	everyLimit                     // every limit, at the end and through the turn
	outOfTrouble                   // the same, but the turn may begin past a limit that she has passed already
	withoutWaves                   // and she may end in a zone of the waves, or at a speed that she cannot keep
	withoutReserve                 // and she need only hold her course in the steady wind
	unmet                          // nothing does even that
)

// search looks for a plan. Its sides are those of her leading end.
type search struct {
	demand
	ship        *ship.Ship
	steering    steeringModel
	heel        heelModel
	particulars *helm.Particulars
	now         helm.Situation // in the wind by which alerts clear
	headingDeg  float64
	gustMS      float64
	lastingMS   float64   // her speed without the surge of the waves
	excess      float64   // her real rudder over the predicted one
	reserve     helm.Goal // by which counter-rudder clears
	listDeg     float64
	sea         sea
	lastSide    float64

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
	if std == withSpare && s.sea.heightM >= heavyM { // a gale may still be rising, and one plan should be enough
		s.windFactor += spareWind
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
	goal := s.reserve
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
	return s.sea.entered == nil || s.standard >= withoutWaves || s.sea.entered.ZonesNear(headingDeg, speedMS, s.strayingFactor) == 0
}

func (s *search) goodEnd(p plan, at helm.Situation) bool {
	return (p.Decided || !s.Roll) && s.offTheBeam(at) && s.suitsTheSea(p, at.SpeedMS) && s.clearOfWaves(p.HeadingDeg, at.SpeedMS) &&
		s.endLevers.holds(s.heel.WindLeverM(at.Exposure)) && s.steersWell(at)
}

// needed reports whether her present heading and speed leave standing an alert that another would clear,
// or are not safe in a storm.
func (s *search) needed() bool {
	at := s.atSpeed(0)
	leverM := s.heel.WindLeverM(at.Exposure)
	return s.Roll || !s.offTheBeam(at) || s.harmedByTheSea() ||
		s.Waves && !s.clearOfWaves(s.headingDeg, at.SpeedMS) ||
		s.WindHeel && !s.endLevers.holds(leverM) ||
		s.Storm && !s.leversWithin(1).holds(leverM) ||
		s.Steering && !s.steersWell(at)
}

// holds reports whether a plan is still good from where she is now.
func (s *search) holds(p plan) bool {
	from := s.atSpeed(p.SpeedKn)
	if p.Faster && p.SpeedKn > 0 && !s.Steered {
		return false
	}
	if p.Side == 0 {
		p.HeadingDeg = s.headingDeg
		return s.goodEnd(p, from)
	}
	t := s.newTurn(from, p.Side)
	wholeDeg := s.remainingDeg(p)
	if !s.passes(&t, from) {
		return false
	}
	for deg := s.firstStepDeg(p.Side); deg < wholeDeg+1; deg += headingStepDeg {
		if !s.passes(&t, s.afterTurning(from, p.Side, deg)) {
			return false
		}
	}
	slowEnough := !s.rateMatters(&t) || p.RateDegMin > 0 && p.RateDegMin*units.Degree/60 <= t.rateRadS
	return slowEnough && s.goodEnd(p, from.Turned(p.Side*wholeDeg*units.Degree))
}

func (in *Input) newSearch(d demand) search {
	s := search{
		demand: d, ship: in.Ship, steering: in.Steering.Helm, heel: in.heelModel(),
		particulars: &in.Loading.Particulars,
		now:         in.Steering.Settled,
		headingDeg:  in.headingDeg(),
		gustMS:      in.Steering.GustMS(),
		excess:      in.Steering.Excess,
		reserve:     in.Steering.ReserveGoal(),
		listDeg:     in.Stability.Heel.ListDeg * in.Situation.LeadingSign(),
	}
	s.now.Thruster = false
	s.lastingMS = min(s.now.SpeedMS, cmp.Or(in.Situation.Pace.EarlierMS, s.now.SpeedMS))
	s.sea = in.sea(d.HeavySea)
	return s
}
