package sim

import (
	"math"

	"seatrial/internal/calc"
)

const (
	inflowShare       = 0.75 // of her speed, at the screw: one less the wake fraction
	usefulThrustShare = 0.83 // one less the thrust deduction
	topSpeedSlip      = 0.35
)

// screw gives a thrust of bollardN·n·(n − inflow/pitchMS), where n is the share of full shaft speed.
type screw struct {
	pitchMS  float64 // the inflow at which full shaft speed gives no thrust
	bollardN float64
}

// fitScrew returns the screw that drives her at top speed at full shaft speed.
func (s *Ship) fitScrew() screw {
	return screw{
		pitchMS:  inflowShare * s.TopSpeedKn * calc.MSPerKn / (1 - topSpeedSlip),
		bollardN: s.resistanceN(s.topSpeedMS()) / usefulThrustShare / topSpeedSlip,
	}
}

func (s *Ship) inflowMS() float64 { return inflowShare * s.SurgeMS }

// moveShaft follows an order as far as the engine's torque allows.
func (s *Ship) moveShaft(ordered float64) {
	const (
		mostTorque = 1.45 // over that at top speed
		// From stop to full takes one second for each 3 m of her length.
		responseMS = 3
	)
	if ordered > 0 {
		idle := max(0, s.inflowMS()/s.screw.pitchMS) // the shaft speed that gives no thrust
		ordered = min(ordered, idle/2+math.Sqrt(idle*idle/4+topSpeedSlip*mostTorque))
	}
	s.Shaft += calc.Clamp(ordered-s.Shaft, StepS*responseMS/s.LengthM)
}

func (s *Ship) thrustN() float64 {
	const asternShare = 0.6
	thrustN := s.screw.bollardN * math.Abs(s.Shaft) * (s.Shaft - s.inflowMS()/s.screw.pitchMS)
	if s.Shaft < 0 {
		thrustN = -asternShare * s.screw.bollardN * s.Shaft * s.Shaft
	}
	if s.OneScrewArmM != 0 {
		thrustN /= 2
	}
	return thrustN
}

// raceMS is the speed that the screw adds to the water far behind it.
func (s *Ship) raceMS(thrustN float64) float64 {
	inflowMS := s.inflowMS()
	gainM2S2 := 8 * thrustN / (waterDensityKgM3 * math.Pi * s.PropellerDiameterM * s.PropellerDiameterM)
	return math.Sqrt(max(0, inflowMS*inflowMS+gainM2S2)) - math.Abs(inflowMS)
}
