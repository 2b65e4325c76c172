package scenario

import (
	"math/rand"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// In the ferry's storms, the wind passes her limit near minute 40: between these two times.
const (
	earlyFaultS = 10 * calc.MinuteS
	lateFaultS  = 50 * calc.MinuteS
)

func faultScenarios() []Scenario {
	const hours = 1.5
	quarter := blow{speedKn: 10, angleDeg: 125, firstMS: 12, lastMS: 25}.script
	scenarios := []Scenario{
		{Fault, "heel-self-levels", sim.CarCarrier, hours, together(cargoShift(18), fault{spoil: levelHeel}.from(0))},
		{Fault, "rudder-half-scale", sim.CarCarrier, hours, together(quarter, fault{spoil: scaleRudder(0.5)}.from(earlyFaultS))},
		{Fault, "log-creeps-high", sim.CarCarrier, hours, together(quarter, fault{spoil: creepLog}.from(earlyFaultS))},
		{Fault, "vane-mirrored", sim.CarCarrier, hours, together(quarter, vaneMirrored().from(earlyFaultS))},
	}
	underWay := blow{speedKn: 16, angleDeg: 35, firstMS: 15, lastMS: 29}.script
	hoveTo := blow{speedKn: 12, angleDeg: 5, firstMS: 15, lastMS: 29}.script
	for _, f := range anemometerFaults() {
		scenarios = append(scenarios,
			Scenario{Fault, f.title + "-early", sim.Ferry, hours, together(underWay, f.from(earlyFaultS))},
			Scenario{Fault, f.title + "-late", sim.Ferry, hours, together(underWay, f.from(lateFaultS))},
			Scenario{Fault, f.title + "-hove-to", sim.Ferry, hours, together(hoveTo, f.from(lateFaultS))},
		)
	}
	return scenarios
}

// fault is one way in which an instrument goes wrong.
type fault struct {
	title   string
	silentS float64 // the anemometer first sends nothing for this long
	spoil   spoiler
}

// spoiler changes one reading.
type spoiler func(r *sim.Reading, state *faultState)

// faultState is what a fault knows and remembers in one voyage.
type faultState struct {
	sinceS float64       // since the fault began
	past   []sim.Reading // every sound reading of the voyage, ending with the present one
	random *rand.Rand
	mean   float64 // for a spoiler that averages; zero at first
}

// from returns a script in which the fault begins at startS, and lasts to the end.
func (f fault) from(startS float64) script {
	return func(v *voyage) step {
		if v.options.WithoutFault {
			return func(float64) {}
		}
		state := faultState{random: v.random}
		v.Instruments.Fault = func(timeS float64, r *sim.Reading) {
			state.past = append(state.past, *r)
			state.sinceS = timeS - startS
			if v.Instruments.Faulty {
				f.spoil(r, &state)
				r.WindSilent = state.sinceS < f.silentS
			}
		}
		return func(timeS float64) { v.Instruments.Faulty = timeS >= startS }
	}
}
