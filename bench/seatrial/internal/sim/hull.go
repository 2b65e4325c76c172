package sim

import (
	"math"

	"seatrial/internal/calc"
)

func (s *Ship) resistanceN(speedMS float64) float64 {
	return 0.5 * waterDensityKgM3 * s.LengthM * s.DraughtM * s.Resistance * speedMS * math.Abs(speedMS)
}

// shallowFactor multiplies the hull's side forces and added mass. It is 1 in deep water.
func (s *Ship) shallowFactor() float64 {
	const (
		gain          = 0.7
		leastDraughts = 1.15
		poleDraughts  = 0.6
	)
	return 1 + gain/calc.Square(max(s.DepthM/s.DraughtM, leastDraughts)-poleDraughts)
}

// addHullLoad returns a load with the hull's side force and turning moment added.
func (s *Ship) addHullLoad(load Load) Load {
	return s.addCrossFlowDrag(s.addHullLift(load))
}

// addHullLift uses Clarke's regressions for the linear derivatives, whose coefficients stand in the formulas.
func (s *Ship) addHullLift(load Load) Load {
	const (
		leastYawDamping = 0.22
		// Trim by the stern adds to the side force and moves its centre aft.
		trimForceGain  = 0.67
		trimMomentLoss = 0.85
	)
	lengthM, draughtM := s.LengthM, s.DraughtM
	breadthRatio := s.BreadthM / lengthM
	forceBySway := 1 + 0.4*s.BlockCoefficient*s.BreadthM/draughtM
	forceByYaw := -0.5 + 2.2*breadthRatio - 0.08*s.BreadthM/draughtM
	momentBySway := 0.5 + 2.4*draughtM/lengthM
	momentByYaw := max(0.25+0.039*s.BreadthM/draughtM-0.56*breadthRatio, leastYawDamping)

	trim := s.SternTrimM / draughtM
	scaleKgM := 0.5 * waterDensityKgM3 * math.Pi * draughtM * draughtM * s.shallowFactor()
	speedMS := math.Abs(s.SurgeMS)
	load.StarboardN -= scaleKgM * speedMS * forceBySway * (1 + trimForceGain*trim) * s.SwayMS
	load.StarboardN -= scaleKgM * s.SurgeMS * lengthM * forceByYaw * s.YawRateRadS
	load.YawNM -= scaleKgM * lengthM * s.SurgeMS * momentBySway * (1 - trimMomentLoss*trim) * s.SwayMS
	load.YawNM -= scaleKgM * lengthM * lengthM * speedMS * momentByYaw * s.YawRateRadS
	return load
}

// addCrossFlowDrag sums the drag of ten strips of the hull.
func (s *Ship) addCrossFlowDrag(load Load) Load {
	const (
		stripShare      = 0.1  // of her length
		sternStripShare = 0.45 // of her length: the middle of the last strip, aft of midships
		midshipsDrag    = 0.7
		dragFall        = 0.4 // from stern to bow
	)
	lengthM := s.LengthM
	shallow := s.shallowFactor()
	for forwardM := -sternStripShare * lengthM; forwardM < lengthM/2; forwardM += stripShare * lengthM {
		acrossMS := s.SwayMS + forwardM*s.YawRateRadS
		drag := midshipsDrag - dragFall*forwardM/lengthM
		stripN := -0.5 * waterDensityKgM3 * s.DraughtM * stripShare * lengthM * drag * shallow * acrossMS * math.Abs(acrossMS)
		load.StarboardN += stripN
		load.YawNM += forwardM * stripN
	}
	return load
}

// heelYawNM turns a heeled hull toward its high side.
func (s *Ship) heelYawNM() float64 {
	const perRad = 0.005
	return -0.5 * waterDensityKgM3 * s.LengthM * s.LengthM * s.DraughtM * s.SurgeMS * s.SurgeMS * perRad * s.HeelRad
}

// swayAddedMassKg uses Clarke's regression.
func (s *Ship) swayAddedMassKg() float64 {
	const leastForm = 0.8
	breadthRatio := s.BreadthM / s.LengthM
	form := max(1+0.16*s.BlockCoefficient*s.BreadthM/s.DraughtM-5.1*breadthRatio*breadthRatio, leastForm)
	return 0.5 * waterDensityKgM3 * math.Pi * s.DraughtM * s.DraughtM * s.LengthM * form * s.shallowFactor()
}
