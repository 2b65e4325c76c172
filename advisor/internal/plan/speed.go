package plan

import (
	"math"

	"beamwind/internal/units"
	"beamwind/model/helm"
)

const leastSpeedKn = 3

// leastKn is the least speed that is advised. The steering model knows nothing of waves, which stop a slow
// ship and throw her head off, so in waves of 4 m she keeps a good part of her speed.
func (s *search) leastKn() float64 {
	const heavyShare = 0.5
	if s.sea.heightM >= heavyM {
		return max(leastSpeedKn, heavyShare*s.particulars.MaxSpeedMS/units.Knot)
	}
	return leastSpeedKn
}

// canMake reports whether she has the power for a plan's speed on its heading.
// What she makes now she can make again, if she does not turn toward the sea.
func (s *search) canMake(p plan, at helm.Situation) bool {
	const sameDeg = 15
	deg := s.sea.offBowDeg(p.HeadingDeg)
	if p.SpeedKn == 0 || !p.Faster && deg >= s.sea.offBowDeg(s.headingDeg)-sameDeg {
		return true
	}
	const roundShare = 0.75 // of her top speed
	nowDeg := s.sea.offBowDeg(s.headingDeg)
	mayFallAway := s.bringsHerRound() || s.standard >= withoutWaves
	if mayFallAway && nowDeg >= max(deg, 90) && at.SpeedMS <= roundShare*s.particulars.MaxSpeedMS {
		// She gathers the speed before the turn, and it need only carry her through the beam sea.
		deg = nowDeg
		at = s.atSpeed(p.SpeedKn)
	}
	// In weather she comes to a speed that takes all of her power too slowly for it to help.
	const weatherMargin = 1.25
	return spareThrustN(s.particulars, at.SpeedMS) >= weatherMargin*(s.heel.WindDragN(at.Exposure)+wavesN(s.particulars, at.SpeedMS, s.sea.heightM, deg))
}

// spareThrustN is what full power leaves over her resistance in a calm. Her thrust is taken to fall in a
// straight line, from 1.5 times that resistance at rest to the resistance itself at her top speed.
func spareThrustN(p *helm.Particulars, speedMS float64) float64 {
	const waterKgM3 = 1025.0
	perSpeedSquared := waterKgM3 / 2 * p.LppM * p.DraughtM * p.Propeller.ResistanceCoefficient
	return perSpeedSquared * (p.MaxSpeedMS*(1.5*p.MaxSpeedMS-0.5*speedMS) - speedMS*speedMS)
}

// wavesN is the resistance that waves add. For head waves it is the formula of IMO's guidelines for minimum
// propulsion power, MEPC.1/Circ.850/Rev.3. The shares at other angles are estimates. It errs high for a small ship in long waves.
func wavesN(p *helm.Particulars, speedMS, heightM, offBowDeg float64) float64 {
	share := 0.1
	switch {
	case offBowDeg <= 30:
		share = 1
	case offBowDeg <= headSeaDeg:
		share = 0.7
	case offBowDeg <= runningDeg:
		share = 0.35
	}
	return share * 1336 * (5.3 + speedMS) * math.Pow(p.BreadthM*p.DraughtM/p.LppM, 0.75) * heightM * heightM
}

func (s *search) moderate(speedMS float64) bool {
	return speedMS <= moderateShare*s.particulars.MaxSpeedMS
}
