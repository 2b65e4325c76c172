package scenario

import (
	"math"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// river slows and makes a lee for the pilot, runs up a bending channel on the flood, and berths with tugs.
func river(v *voyage) step {
	const (
		pilotS         = 3000
		leeAngleDeg    = 60 // of the wind, off the bow or the stern
		mostLeeTurnDeg = 45
		firstBendS     = 5400
		bendDeg        = 30
		mostBendDeg    = 60
		leastReachS    = 500
		reachRangeS    = 700
		tugsS          = 15500
	)
	speedKnByTimeS := calc.Curve{
		{X: 1800, Y: 15}, {X: 3300, Y: 8}, {X: 4200, Y: 8}, {X: 4800, Y: 12}, {X: 14000, Y: 11}, {X: 16000, Y: 6}, {X: 17500, Y: 0},
	}
	orders := &v.Orders
	orders.CourseDeg = v.anyDirectionDeg()
	nextBendS := float64(firstBendS)
	return func(timeS float64) {
		orders.SpeedKn = speedKnByTimeS.At(timeS)
		orders.Held = timeS > tugsS
		if timeS == pilotS {
			toLeeDeg := math.Remainder(v.Weather.WindFromDeg+leeAngleDeg-orders.CourseDeg, 180)
			orders.CourseDeg += calc.Clamp(toLeeDeg, mostLeeTurnDeg)
		}
		if timeS > nextBendS && !orders.Held {
			orders.CourseDeg += calc.Clamp(bendDeg*v.random.NormFloat64(), mostBendDeg)
			nextBendS = v.uniform(timeS+leastReachS, reachRangeS)
		}
		v.upRiver(timeS)
	}
}

// upRiver gives less depth, sea and wind as she goes inland, and a stream that follows the channel.
func (v *voyage) upRiver(timeS float64) {
	const (
		channelDraughts = 1.3
		streamTurnS     = 120
	)
	weather := &v.Weather
	v.Ship.DepthM = calc.Ramp(timeS, 3000, 7000, 45, channelDraughts*v.Ship.DraughtM)
	weather.SeaShare = calc.Ramp(timeS, 3000, 6000, coastalSeaShare, 0.03)
	weather.LocalShare *= calc.Ramp(timeS, 5000, 9000, 1, 0.75)
	weather.Turbulence = max(weather.Turbulence, calc.Ramp(timeS, 5000, 9000, sim.OpenSeaTurbulence, 0.19))
	weather.StreamMS = calc.Ramp(timeS, 4000, 7000, 0.3, 1.3) * calc.Ramp(timeS, 14000, 17000, 1, 0)
	weather.StreamSetDeg += math.Remainder(v.Orders.CourseDeg-weather.StreamSetDeg, 360) / streamTurnS
}
