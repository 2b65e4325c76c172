package scenario

import (
	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

func dangerScenarios() []Scenario {
	return []Scenario{
		{Danger, "quarter", sim.CarCarrier, 1, blow{speedKn: 10, angleDeg: 125, firstMS: 12, lastMS: 27}.script},
		{Danger, "quarter", sim.Ferry, 1, blow{speedKn: 10, angleDeg: 125, firstMS: 12, lastMS: 26}.script},
		{Danger, "bow", sim.Coaster, 1, blow{speedKn: 11, angleDeg: 50, firstMS: 12, lastMS: 28}.script},
		{Danger, "bow", sim.CarCarrier, 1, blow{speedKn: 9, angleDeg: 45, firstMS: 14, lastMS: 31}.script},
		{Danger, "running", sim.Trawler, 1, blow{speedKn: 12, angleDeg: 155, firstMS: 14, lastMS: 26}.script},
		{Danger, "beam", sim.Coaster, 1, blow{speedKn: 10, angleDeg: 95, firstMS: 12, lastMS: 25}.script},
		{Danger, "pilot", sim.CarCarrier, 1, pilotStation{angleDeg: 110, windMS: 16, boardingKn: 4}.script},
		{Danger, "pilot", sim.Container, 1, pilotStation{angleDeg: 110, windMS: 17, boardingKn: 3}.script},
		{Danger, "weak-rudder", sim.CarCarrier, 1, pilotWithWeakRudder()},
		{Danger, "lee-then-pilot", sim.CarCarrier, 1, leeThenPilot()},
		{Danger, "squall", sim.Ferry, 0.75, squall()},
		{Danger, "blackout", sim.Ferry, 1, blackout()},
		{Danger, "parametric", sim.Container, 1.5, parametricRoll()},
		{Danger, "shift", sim.CarCarrier, 1.1, cargoShift(18)},
		{Danger, "shift-calm", sim.CarCarrier, 1.1, cargoShift(4)},
		{Danger, "tender-turn", sim.CarCarrier, 1.25, tenderTurn()},
		{Danger, "drag", sim.CarCarrier, 1.2, anchoredInStorm(70)},
		{Danger, "drag", sim.Coaster, 1.2, anchoredInStorm(9)},
	}
}

// pilotSeaShare is the height of the sea at a pilot station over that of the open sea.
const pilotSeaShare = 0.4

// pilotStation slows her for a pilot in a steady wind.
type pilotStation struct{ angleDeg, windMS, boardingKn float64 }

func (p pilotStation) script(v *voyage) step {
	const (
		approachKn = 14
		slowFromS  = 20 * calc.MinuteS
		slowUntilS = 50 * calc.MinuteS
	)
	weather := blow{speedKn: approachKn, angleDeg: p.angleDeg, firstMS: p.windMS, lastMS: p.windMS}.script(v)
	v.Weather.SeaShare = pilotSeaShare
	return func(timeS float64) {
		weather(timeS)
		v.Orders.SpeedKn = calc.Ramp(timeS, slowFromS, slowUntilS, approachKn, p.boardingKn)
	}
}

func pilotWithWeakRudder() script {
	approach := pilotStation{angleDeg: 110, windMS: 16, boardingKn: 4}
	return together(approach.script, eachSecond(func(v *voyage, _ float64) { v.Ship.RudderLift = 0.4 }))
}

// leeThenPilot rounds a headland, and passes through its lee before she slows.
func leeThenPilot() script {
	const (
		enterS   = 700
		leaveS   = 1000
		edgeS    = 120
		leeShare = 0.6
	)
	approach := pilotStation{angleDeg: 140, windMS: 17, boardingKn: 4}
	return together(approach.script, eachSecond(func(v *voyage, timeS float64) {
		if timeS > enterS {
			v.Orders.CourseDeg = 30
		}
		v.Weather.LocalShare = calc.Ramp(timeS, enterS, enterS+edgeS, 1, leeShare) * calc.Ramp(timeS, leaveS, leaveS+edgeS, 1, 1/leeShare)
	}))
}

// squall trebles a beam wind in 40 s, and takes most of that away again ten minutes later.
func squall() script {
	before := blow{speedKn: 12, angleDeg: 100, firstMS: 12, lastMS: 12}
	return together(before.script, eachSecond(func(v *voyage, timeS float64) {
		v.Weather.LocalShare = calc.Ramp(timeS, 1500, 1540, 1, 3) * calc.Ramp(timeS, 2000, 2400, 1, 0.4)
	}))
}

func blackout() script {
	const failsS = 25 * calc.MinuteS
	gale := blow{speedKn: 14, angleDeg: 20, firstMS: 24, lastMS: 24}
	return together(gale.script, eachSecond(func(v *voyage, timeS float64) { v.Orders.EngineDead = timeS > failsS }))
}

// parametricRoll meets a growing head swell about twice in each roll.
func parametricRoll() script {
	gale := blow{speedKn: 8, angleDeg: 10, firstMS: 19, lastMS: 19}
	return together(gale.script, eachSecond(func(v *voyage, timeS float64) {
		v.Weather.SwellHeightM = calc.Ramp(timeS, 10*calc.MinuteS, 40*calc.MinuteS, 3, 8)
		v.Weather.SwellPeriodS = 16.5
		v.Weather.SwellFromDeg = 5
		v.Ship.GMPerWaveM = 0.6
	}))
}

// cargoShift lists her away from a beam wind, between minutes 40 and 50.
func cargoShift(windMS float64) script {
	const leverM = -0.33
	beamWind := blow{speedKn: 16, angleDeg: 80, firstMS: windMS, lastMS: windMS}
	return together(beamWind.script, eachSecond(func(v *voyage, timeS float64) {
		v.Ship.ListLeverM = calc.Ramp(timeS, 40*calc.MinuteS, 50*calc.MinuteS, 0, leverM)
	}))
}

// tenderTurn makes a fast turn with far less GM than is stated.
func tenderTurn() script {
	const turnS = 50 * calc.MinuteS
	breeze := blow{speedKn: 17, angleDeg: 330, firstMS: 8, lastMS: 8}
	return together(breeze.script, eachSecond(func(v *voyage, timeS float64) {
		v.Ship.LostGMM = 1.05
		v.Orders.RateDegMin = 50
		if timeS > turnS {
			v.Orders.CourseDeg = 80
		}
	}))
}
