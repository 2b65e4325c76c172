package sim

import (
	"math"

	"seatrial/internal/calc"
)

func (s *Ship) moveRudder(orderedRad float64) {
	const (
		hardOverRad = 35 * calc.RadPerDeg
		rateRadS    = 2.8 * calc.RadPerDeg
	)
	s.RudderRad += calc.Clamp(calc.Clamp(orderedRad, hardOverRad)-s.RudderRad, rateRadS*StepS)
}

// rudderLoad follows the MMG model. It includes the force that the rudder induces on the hull.
func (s *Ship) rudderLoad(thrustN float64) Load {
	const (
		wakeRatio     = 1.05 // the flow at the rudder over that at the screw
		raceShare     = 0.55 // of the screw's race, that has developed at the rudder
		straightening = 0.45 // the share of the cross flow that the hull lets through
		flowArmShare  = 0.8  // of her length: where a turn's cross flow is taken
		stallRad      = 38 * calc.RadPerDeg
		// The slope of the lift is liftSlope·aspect/(aspect + liftAspect).
		liftSlope  = 6.13
		liftAspect = 2.25

		dragShare = 0.7  // of the rudder's own drag
		sideRatio = 1.25 // the side force on rudder and hull over that on the rudder
		armShare  = 0.48 // of her length, aft of midships
	)
	inflowMS := s.inflowMS()
	inRace := min(1, s.PropellerDiameterM/s.RudderSpanM)
	inRaceMS := max(0, inflowMS+raceShare*s.raceMS(thrustN))
	alongMS := wakeRatio * math.Sqrt(inRace*calc.Square(inRaceMS)+(1-inRace)*inflowMS*inflowMS)
	acrossMS := -straightening * (s.SwayMS - flowArmShare*s.LengthM*s.YawRateRadS)
	attackRad := calc.Clamp(s.RudderRad-math.Atan2(acrossMS, alongMS), stallRad)

	aspect := s.RudderSpanM * s.RudderSpanM / s.RudderAreaM2
	liftKgM := s.RudderLift * 0.5 * waterDensityKgM3 * s.RudderAreaM2 * liftSlope * aspect / (aspect + liftAspect)
	normalN := liftKgM * (alongMS*alongMS + acrossMS*acrossMS) * math.Sin(attackRad)
	starboardN := -sideRatio * normalN * math.Cos(s.RudderRad)
	return Load{
		AheadN:     -dragShare * normalN * math.Sin(s.RudderRad),
		StarboardN: starboardN,
		YawNM:      -armShare * s.LengthM * starboardN,
	}
}
