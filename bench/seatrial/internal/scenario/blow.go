package scenario

import "seatrial/internal/calc"

// blow holds her on 000 while the wind goes from firstMS to lastMS, between minutes 15 and 45.
type blow struct {
	speedKn         float64
	angleDeg        float64 // of the wind, off the bow
	firstMS, lastMS float64
}

func (b blow) script(v *voyage) step {
	const (
		riseStartS = 15 * calc.MinuteS
		riseEndS   = 45 * calc.MinuteS
		// A sea takes hours to grow, so it starts as that of a wind this far up the rise.
		seaHeadStart = 0.75
	)
	v.Orders.SpeedKn = b.speedKn
	v.Weather.WindFromDeg = b.angleDeg
	return func(timeS float64) {
		v.Weather.WindMS = b.firstMS + seaHeadStart*(b.lastMS-b.firstMS)
		if timeS > riseEndS {
			v.Weather.WindMS = b.lastMS
		}
		v.Weather.LocalShare = calc.Ramp(timeS, riseStartS, riseEndS, b.firstMS, b.lastMS) / v.Weather.WindMS
	}
}
