package scenario

import (
	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

func adviceScenarios() []Scenario {
	onTheBow := blow{speedKn: 12, angleDeg: 60, firstMS: 16, lastMS: 27}
	return []Scenario{
		{Advice, "parametric", sim.Container, 1, parametricRoll()},
		{Advice, "storm", sim.Ferry, 1.2, stormBySeed(blow{speedKn: 12, firstMS: 16, lastMS: 27})},
		{Advice, "storm", sim.CarCarrier, 1.2, stormBySeed(blow{speedKn: 10, firstMS: 16, lastMS: 27})},
		{Advice, "storm", sim.Container, 1.2, stormBySeed(blow{speedKn: 9, firstMS: 16, lastMS: 28})},
		{Advice, "storm", sim.Coaster, 1.2, stormBySeed(blow{speedKn: 9, firstMS: 16, lastMS: 27})},
		{Advice, "storm", sim.Trawler, 1.2, stormBySeed(blow{speedKn: 8, firstMS: 16, lastMS: 27})},
		{Advice, "vane-mirrored", sim.Ferry, 1.2, together(onTheBow.script, vaneMirrored().from(5*calc.MinuteS))},
	}
}

// stormBySeed lets the seed choose the wind's angle: 1 is 30°, and so on to 6, which is 180°. Then it repeats.
func stormBySeed(storm blow) script {
	const (
		angles  = 6
		stepDeg = 30
	)
	return func(v *voyage) step {
		angled := storm
		angled.angleDeg = float64(stepDeg * ((v.options.Seed-1)%angles + 1))
		return angled.script(v)
	}
}
