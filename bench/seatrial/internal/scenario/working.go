package scenario

import (
	"math"

	"seatrial/internal/calc"
)

// trawling steams, shoots, tows for three hours, and hauls before the wind.
func trawling(v *voyage) step {
	const (
		cycleS     = 5 * calc.HourS
		legS       = 90 * calc.MinuteS
		shootS     = 3700
		towS       = 4500
		haulS      = 15300
		aboardS    = 16500
		pullN      = 55e3
		mostTideMS = 0.5
	)
	speedKnByTimeS := calc.Curve{
		{X: 3600, Y: 10}, {X: shootS, Y: 5}, {X: towS, Y: 3.8}, {X: haulS, Y: 3.8}, {X: 15600, Y: 2}, {X: 17900, Y: 2}, {X: cycleS, Y: 10},
	}
	v.Weather.SeaShare = 0.7
	v.Weather.StreamSetDeg = 40
	return func(timeS float64) {
		v.Weather.StreamMS = tideMS(timeS, mostTideMS)
		inCycleS := math.Mod(timeS, cycleS)
		if math.Mod(inCycleS, legS) == 0 {
			v.Orders.CourseDeg = v.anyDirectionDeg()
		}
		if inCycleS > haulS {
			v.Orders.CourseDeg = v.Weather.WindFromDeg + 180
		}
		v.Orders.SpeedKn = speedKnByTimeS.At(inCycleS)
		v.Orders.TrawlPullN = pullN * calc.Ramp(inCycleS, shootS, towS, 0, 1) * calc.Ramp(inCycleS, haulS, aboardS, 1, 0)
	}
}

// station dodges head to wind at 3 kn, holds a position on her thrusters, and steams to the next.
func station(v *voyage) step {
	const (
		cycleS       = 4 * calc.HourS
		holdS        = 4800
		steamS       = 12000
		alterEveryS  = 600
		offWindDeg   = 10
		steamTurnDeg = 140
		mostTideMS   = 1
	)
	speedKnByTimeS := calc.Curve{
		{X: holdS, Y: 3}, {X: 4900, Y: 0}, {X: 11900, Y: 0}, {X: steamS, Y: 9}, {X: 14100, Y: 9}, {X: cycleS, Y: 3},
	}
	v.Weather.SeaShare = 0.6
	v.Weather.StreamSetDeg = v.anyDirectionDeg()
	return func(timeS float64) {
		v.Weather.StreamMS = tideMS(timeS, mostTideMS)
		inCycleS := math.Mod(timeS, cycleS)
		switch {
		case inCycleS < steamS && math.Mod(timeS, alterEveryS) == 0:
			v.Orders.CourseDeg = v.Weather.WindFromDeg + offWindDeg
		case inCycleS == steamS:
			v.Orders.CourseDeg += steamTurnDeg
		}
		v.Orders.Held = inCycleS > holdS && inCycleS < steamS
		v.Orders.SpeedKn = speedKnByTimeS.At(inCycleS)
	}
}
