package plan

import (
	"math"

	"beamwind/advisor/internal/figure"
	"beamwind/internal/units"
	"beamwind/model/helm"
)

// What a plan costs, in degrees of turn.
const (
	costPerKnotUp         = 6
	costPerKnotDown       = 4
	costPerKnotIntoTheSea = 20  // where each knot is slow to come, and costly
	costPerMinute         = 8   // of a turn whose rate is limited
	costOfOtherSide       = 30  // than the plan before, or than the turn that she is making
	costOfBoth            = 100 // more speed, and a turn toward the sea, which takes that speed away
	costOfRunning         = 120 // before a storm, rather than heading into it
)

// find returns the cheapest plan that meets the best standard that can be met.
func (s *search) find() (plan, standard) {
	for std := withSpare; std < unmet; std++ {
		if std == withoutWaves && s.sea.entered == nil && s.sea.heightM == 0 {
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
	presentKn := s.now.SpeedMS / units.Knot
	s.trySpeed(0, s.speedCost(presentKn), &best)
	mostKn := s.particulars.MaxSpeedMS/units.Knot + 1e-6
	for kn := math.Ceil(s.leastKn()); kn <= mostKn; kn++ {
		slower := s.MaySlow && kn <= math.Round(presentKn)-leastChangeKn
		faster := s.Steered && kn >= math.Round(presentKn)+leastChangeKn
		if slower || faster {
			s.trySpeed(kn, s.speedCost(kn), &best)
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
			if !s.passes(&t, s.afterTurning(from, side, deg)) {
				break
			}
			if deg < leastTurnDeg {
				continue
			}
			p.Side = side
			p.TurnDeg = deg
			p.HeadingDeg = figure.WrapDeg(math.Round(s.headingDeg + side*deg))
			p.RateDegMin = s.rateDegMin(&t)
			s.tryEnd(p, at, cost+deg, best)
		}
	}
}

func (s *search) tryEnd(p plan, at helm.Situation, cost float64, best *candidate) {
	if p.RateDegMin > 0 {
		cost += costPerMinute * p.TurnDeg / p.RateDegMin
	}
	if (s.Storm || s.sea.heavy && p.Side != 0) && math.Abs(at.Wind.FromRad) > math.Pi/2 {
		cost += costOfRunning
	}
	fromDeg := s.sea.offBowDeg(s.headingDeg)
	toDeg := s.sea.offBowDeg(p.HeadingDeg)
	if p.Faster && toDeg < fromDeg && s.sea.heightM >= heavyM {
		cost += costOfBoth
	}
	// In a head sea no speed that she can make moves the period of the waves by enough.
	moreKn := (at.SpeedMS - s.now.SpeedMS) / units.Knot
	p.Decided = s.BearAway && toDeg >= bearAwayDeg || math.Abs(toDeg-fromDeg) >= decidedDeg || math.Abs(moreKn) >= decidedKn && toDeg > runningDeg
	if cost < best.cost && (p.Side == 0 || s.wellAimed(p)) && s.canMake(p, at) && s.goodEnd(p, at) {
		*best = candidate{p, cost}
	}
}

// speedCost is that of the change. In a heavy sea it is that of the speed itself.
func (s *search) speedCost(knots float64) float64 {
	moreKn := knots - s.now.SpeedMS/units.Knot
	switch {
	case s.BearAway: // speed damps her roll, and steers her with the wind on the bow
		return costPerKnotIntoTheSea * math.Abs(knots-moderateShare*s.particulars.MaxSpeedMS/units.Knot)
	case s.sea.heavy && moreKn == 0:
		return costPerKnotUp * (knots - leastChangeKn)
	case s.sea.heavy:
		return costPerKnotUp * knots
	case moreKn < 0:
		return costPerKnotDown * -moreKn
	case s.sea.heightM >= heavyM && s.sea.offBowDeg(s.headingDeg) < headSeaDeg:
		return costPerKnotIntoTheSea * moreKn
	}
	return costPerKnotUp * moreKn
}
