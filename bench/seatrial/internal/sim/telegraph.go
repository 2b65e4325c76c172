package sim

import "seatrial/internal/calc"

// telegraph sets the shaft for the ordered speed, and slowly corrects it as an officer would.
type telegraph struct {
	correction float64 // a share of full shaft speed
}

// shaft advances the correction by one step, and returns the order as a share of full shaft speed.
func (t *telegraph) shaft(ship *Ship, speedKn float64) float64 {
	const (
		mostErrorMS     = 0.5
		responseS       = 200
		responseSPerM   = 2 // of her length
		leastCorrection = -0.1
		mostCorrection  = 1
		leastShaft      = 0.15
		mostShaft       = 1.03
	)
	errorMS := calc.Clamp(speedKn*calc.MSPerKn-ship.SurgeMS, mostErrorMS)
	change := errorMS / ship.topSpeedMS() * StepS / (responseS + responseSPerM*ship.LengthM)
	t.correction = max(leastCorrection, min(mostCorrection, t.correction+change))

	inCalm := speedKn / ship.TopSpeedKn
	if inCalm+t.correction >= mostShaft {
		t.correction = mostShaft - inCalm
		return mostShaft
	}
	return max(leastShaft, inCalm+t.correction)
}
