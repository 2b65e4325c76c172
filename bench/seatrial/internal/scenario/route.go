package scenario

import (
	"math"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// ferryRoute shuttles between two berths 27 miles apart, and swings off each.
func ferryRoute(v *voyage) step {
	const (
		alongsideS = 40 * calc.MinuteS
		arrivedM   = 60
	)
	v.Orders.CourseDeg = 217 // she lies with her stern to the other berth
	v.Orders.Held = true
	v.Weather.StreamSetDeg = 120
	lastBerthM := sim.EarthVector{}
	nextBerthM := sim.EarthVector{North: 40000, East: 30000}
	var arrivalS float64
	return func(timeS float64) {
		toGoM := nextBerthM.Minus(v.PositionM)
		goneM := lastBerthM.Minus(v.PositionM).Length()
		v.nearHarbour(timeS, min(toGoM.Length(), goneM))
		switch {
		case timeS < arrivalS+alongsideS:
			v.Orders.SpeedKn = 0
		case toGoM.Length() < arrivedM:
			lastBerthM, nextBerthM = nextBerthM, lastBerthM
			arrivalS = timeS
		default:
			v.cross(timeS, toGoM, goneM)
		}
	}
}

// nearHarbour gives less tide, sea, depth and wind, and more turbulence, as she nears a berth.
func (v *voyage) nearHarbour(timeS, offBerthM float64) {
	weather := &v.Weather
	weather.StreamMS = tideMS(timeS, calc.Ramp(offBerthM, 800, 4000, 0, 1))
	weather.SeaShare = calc.Ramp(offBerthM, 2500, 8000, 0.03, 0.6)
	v.Ship.DepthM = calc.Ramp(offBerthM, 1000, 8000, 10, 45)
	weather.LocalShare *= calc.Ramp(offBerthM, 500, 4000, 0.7, 1)
	weather.Turbulence = max(weather.Turbulence, calc.Ramp(offBerthM, 500, 4000, 0.18, sim.OpenSeaTurbulence))
}

// cross gives the orders between the berths.
func (v *voyage) cross(timeS float64, toGoM sim.EarthVector, goneM float64) {
	const (
		finalApproachM = 300 // she keeps her course from here
		heldWithinM    = 500
		swingWithinM   = 100
		swungRad       = 10 * calc.RadPerDeg
		trafficEveryS  = 5000
		giveWayS       = 420
		trafficBeyondM = 6000
	)
	speedKnByDistanceM := calc.Curve{{X: 0, Y: 0.8}, {X: 500, Y: 6}, {X: 1200, Y: 9}, {X: 3000, Y: 12}, {X: 5000, Y: 18}}
	orders := &v.Orders
	offBerthM := min(toGoM.Length(), goneM)
	if toGoM.Length() > finalApproachM {
		orders.CourseDeg = toGoM.DirectionRad() / calc.RadPerDeg
	}
	if math.Mod(timeS, trafficEveryS) < giveWayS && offBerthM > trafficBeyondM {
		orders.CourseDeg += giveWayDeg
	}
	orders.Held = offBerthM < heldWithinM
	orders.OverGround = true
	orders.SpeedKn = speedKnByDistanceM.At(offBerthM)
	toSwingRad := calc.SignedRad(orders.CourseDeg*calc.RadPerDeg - v.Ship.HeadingRad)
	if orders.Held && goneM < swingWithinM && math.Abs(toSwingRad) > swungRad {
		orders.SpeedKn = 0
	}
}
