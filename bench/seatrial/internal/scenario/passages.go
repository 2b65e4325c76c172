package scenario

import "seatrial/internal/calc"

func oceanPassage(speedKn float64) script {
	const currentMS = 0.3
	officer := navigator{waypointS: 4 * calc.HourS, trafficS: 3 * calc.HourS}
	return together(oceanDay, officer.script, func(v *voyage) step {
		v.setOut(speedKn)
		return func(float64) { v.Weather.StreamMS = currentMS }
	})
}

func coastalPassage(speedKn float64) script {
	const (
		depthM     = 35
		mostTideMS = 1.5
	)
	officer := navigator{waypointS: 45 * calc.MinuteS, trafficS: calc.HourS}
	return together(coastalDay, skipDraw, officer.script, func(v *voyage) step {
		v.Ship.DepthM = depthM
		v.setOut(speedKn)
		return func(timeS float64) { v.Weather.StreamMS = tideMS(timeS, mostTideMS) }
	})
}

// skipDraw throws one random number away, which keeps a voyage as it was when its figures were recorded.
func skipDraw(v *voyage) step {
	v.random.Float64()
	return func(float64) {}
}

// setOut has her follow a track at a speed, in a stream that sets in any direction.
func (v *voyage) setOut(speedKn float64) {
	v.Orders.SpeedKn = speedKn
	v.Orders.OverGround = true
	v.Weather.StreamSetDeg = v.anyDirectionDeg()
}

func fjordPassage() script {
	officer := navigator{waypointS: 15 * calc.MinuteS, trafficS: 2 * calc.HourS}
	return together(coastalDay, officer.script, fjord)
}

// fjord has a wind that the sides channel, and a lee behind each spur.
func fjord(v *voyage) step {
	const (
		speedKn     = 15
		seaShare    = 0.1
		turbulence  = 0.2
		leastReachS = 200
		reachRangeS = 600
		veerDeg     = 35
		changeS     = 30
	)
	v.Orders.SpeedKn = speedKn
	v.Weather.SeaShare = seaShare
	var reachEndS, reachVeerDeg, nowVeerDeg float64
	reachShare, nowShare := 1.0, 1.0
	return func(timeS float64) {
		if timeS > reachEndS {
			reachEndS = v.uniform(timeS+leastReachS, reachRangeS)
			reachShare = v.uniform(0.45, 0.6)
			reachVeerDeg = veerDeg * v.random.NormFloat64()
		}
		nowShare += (reachShare - nowShare) / changeS
		nowVeerDeg += (reachVeerDeg - nowVeerDeg) / changeS
		v.Weather.LocalShare = nowShare
		v.Weather.LocalVeerDeg = nowVeerDeg
		v.Weather.Turbulence = turbulence
	}
}
