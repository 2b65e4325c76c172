package plan

import (
	"math"

	"beamwind/advisor/internal/figure"
	"beamwind/internal/units"
	"beamwind/model/helm"
)

func (s *search) turnGoal() helm.Goal { return helm.Goal{Fraction: turnShare / s.excess} }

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
		if s.mustNotStall() && math.Abs(at.Wind.FromRad) < math.Pi/2 {
			t.overpowers = false // the wind swings her only as far as the beam
		}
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
	return math.Abs(t.speedMS) / (lengths * s.particulars.LppM)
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

func (s *search) hasBegun(p plan) bool {
	return p.Side != 0 && s.remainingDeg(p) < p.TurnDeg-leastTurnDeg
}

// inTheTurn reports whether she has begun the plan's turn, and is still swinging that way.
func (a *Stage) inTheTurn(in *Input, s *search) bool {
	return s.hasBegun(a.Plan) && a.Plan.Side*in.Seen.TurnRateRadS.Value > 0
}

// afterTurning returns her situation part of the way through a turn. A ship that is brought round loses about
// a third of her speed, and may stall in the trough.
func (s *search) afterTurning(from helm.Situation, side, deg float64) helm.Situation {
	const lostShare, lostOverDeg = 0.35, 90
	at := from.Turned(side * deg * units.Degree)
	if !s.mustNotStall() {
		return at
	}
	return at.AtSpeed(at.SpeedMS * (1 - lostShare*min(deg/lostOverDeg, 1)))
}

// bringsHerRound reports whether a turn to windward would start from running before a heavy sea.
func (s *search) bringsHerRound() bool {
	return s.sea.heavy && s.sea.offBowDeg(s.headingDeg) >= quarterDeg
}

// mustNotStall is false where running has already failed, and nothing better is left than to try the turn.
func (s *search) mustNotStall() bool {
	failed := s.CourseLost || s.Roll || s.WindHeel
	return s.bringsHerRound() && (s.standard < withoutReserve || !failed)
}
