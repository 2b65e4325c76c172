package sim

import (
	"math"

	"seatrial/internal/calc"
)

// roll advances her heel by one step. A ship that capsizes stays at capsizedRad.
func (s *Ship) roll(windStarboardN, surgeMS float64, around Surroundings) {
	const (
		topSpeedDampingGain = 0.6
		quadraticDamping    = 0.35
		capsizedRad         = 70 * calc.RadPerDeg
	)
	naturalRadS := 2 * math.Pi / s.RollPeriodS
	speedFactor := 1 + topSpeedDampingGain*math.Abs(surgeMS)/s.topSpeedMS()
	dampingPerS := 2*naturalRadS*s.RollDamping*speedFactor + quadraticDamping*math.Abs(s.RollRateRadS)
	gmChangeM := around.WaveGMM - s.LostGMM
	netLeverM := s.heelingLeverM(windStarboardN) - s.rightingLeverM() - gmChangeM*math.Sin(s.HeelRad)

	s.rollRadS2 = naturalRadS*naturalRadS*(netLeverM/s.GMM+around.WaveSlopeRad) - dampingPerS*s.RollRateRadS
	s.RollRateRadS += StepS * s.rollRadS2
	s.HeelRad += StepS * s.RollRateRadS
	if math.Abs(s.HeelRad) > capsizedRad {
		s.HeelRad = math.Copysign(capsizedRad, s.HeelRad)
		s.RollRateRadS = 0
	}
}

// heelingLeverM is the lever of the wind, a turn and a shifted weight together.
func (s *Ship) heelingLeverM(windStarboardN float64) float64 {
	const beamEndsShare = 0.25 // of the wind's moment, that is left at 90° of heel
	cos := math.Cos(s.HeelRad)
	armM := s.HeelArm*s.SideHeightM + s.DraughtM/2
	exposed := beamEndsShare + (1-beamEndsShare)*calc.Square(cos)*cos
	windM := windStarboardN * armM * exposed / (s.MassKg * GravityMS2)
	turnM := s.lateralMS2 * (s.KGM - s.DraughtM/2) / GravityMS2
	return windM - turnM + s.ListLeverM*cos
}

func (s *Ship) rightingLeverM() float64 {
	return math.Copysign(1, s.HeelRad) * s.gz.At(math.Abs(s.HeelRad)/calc.RadPerDeg)
}
