package scenario

import (
	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// HelmPassageS is how long a ship of the helm group is at sea before she slows for a pilot.
const HelmPassageS = 16 * calc.HourS

func helmScenarios() []Scenario {
	const hours = 17.5
	variants := []struct {
		title  string
		change script
	}{
		{"plain", together()},
		{"flat-sea", eachSecond(flatSea)},
		{"weak-rudder", eachSecond(func(v *voyage, _ float64) { v.Ship.RudderLift = 0.55 })},
		{"zero-4-deg", eachSecond(func(v *voyage, _ float64) { v.Instruments.RudderZeroDeg = 4 })},
		{"reads-0.6", fault{spoil: scaleRudder(0.6)}.from(0)},
		{"head-trim", eachSecond(func(v *voyage, _ float64) { v.Ship.SternTrimM = -1.2 })},
		{"stern-trim", eachSecond(sternTrimAtSea)},
		{"one-screw", eachSecond(oneScrewEveryOtherWatch)},
		{"shallow", eachSecond(func(v *voyage, _ float64) { v.Ship.DepthM = 1.6 * v.Ship.DraughtM })},
		{"perfect-mast", eachSecond(func(v *voyage, _ float64) { v.Instruments.Distortion = 0 })},
	}
	var scenarios []Scenario
	for _, variant := range variants {
		for _, ship := range []sim.ShipName{sim.Ferry, sim.CarCarrier} {
			scenarios = append(scenarios, Scenario{Helm, variant.title, ship, hours, together(passageThenPilot, variant.change)})
		}
	}
	return scenarios
}

// passageThenPilot makes many changes of course at sea, and then slows in a quartering wind.
func passageThenPilot(v *voyage) step {
	const (
		passageKn    = 16
		boardingKn   = 3
		slowFromS    = HelmPassageS + 20*calc.MinuteS
		slowUntilS   = HelmPassageS + 80*calc.MinuteS
		pilotWindMS  = 16
		windChangeS  = 200
		windAngleDeg = 120
	)
	officer := navigator{waypointS: 40 * calc.MinuteS, trafficS: 4 * calc.HourS}
	atSea := together(oceanDay, officer.script)(v)
	return func(timeS float64) {
		v.Orders.SpeedKn = calc.Ramp(timeS, slowFromS, slowUntilS, passageKn, boardingKn)
		if timeS < HelmPassageS {
			atSea(timeS)
			return
		}
		v.Weather.WindMS += (pilotWindMS - v.Weather.WindMS) / windChangeS
		v.Weather.LocalShare = 1
		v.Weather.LocalVeerDeg = 0
		v.Weather.SeaShare = pilotSeaShare
		v.Orders.CourseDeg = v.Weather.WindFromDeg - windAngleDeg
	}
}

func flatSea(v *voyage, _ float64) {
	v.Weather.SeaShare = 0.01
	v.Weather.SwellHeightM = 0
}

// sternTrimAtSea puts her on an even keel for the pilot, so what was learned at sea no longer holds.
func sternTrimAtSea(v *voyage, timeS float64) {
	v.Ship.SternTrimM = 2
	if timeS > HelmPassageS {
		v.Ship.SternTrimM = 0
	}
}

func oneScrewEveryOtherWatch(v *voyage, timeS float64) {
	const (
		watchS = 4 * calc.HourS
		armM   = 6
	)
	v.Ship.OneScrewArmM = armM * float64(int(timeS/watchS)%2)
}
