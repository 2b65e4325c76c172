package scenario

import (
	"fmt"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// letGo anchors her head to wind with 8 shackles in 25 m, and sets beamwind's anchor watch.
func (v *voyage) letGo(holdingTonnes float64) {
	const (
		cableM     = 220
		depthM     = 25
		distanceM  = 195 // from the hawse pipe to the anchor
		seaShare   = 0.15
		kgPerTonne = 1000
	)
	windFromDeg := v.Weather.WindFromDeg
	v.Ship.DepthM = depthM
	v.Weather.SeaShare = seaShare
	v.Weather.SwellHeightM = 0
	v.Orders.CourseDeg = windFromDeg
	v.Anchor = &sim.Anchor{
		PositionM: sim.Toward(windFromDeg, sim.HawseShare*v.Ship.OverallLengthM+distanceM),
		CableM:    cableM,
		HoldingN:  holdingTonnes * kgPerTonne * sim.GravityMS2,
	}
	v.replayFlags = []string{
		"--mode=anchored",
		fmt.Sprintf("--cable=%d", cableM),
		fmt.Sprintf("--depth=%d", depthM),
		"--ground=good",
		fmt.Sprintf("--anchor-distance=%d", distanceM),
		fmt.Sprintf("--anchor-bearing=%.0f", calc.CompassDeg(windFromDeg*calc.RadPerDeg)),
	}
}

// anchoredInTide lies at anchor through an ordinary day.
func anchoredInTide(holdingTonnes float64) script {
	const mostTideMS = 0.8
	return func(v *voyage) step {
		weather := coastalDay(v)
		weather(0) // she anchors head to the first wind
		v.letGo(holdingTonnes)
		return func(timeS float64) {
			weather(timeS)
			v.Weather.StreamMS = tideMS(timeS, mostTideMS)
		}
	}
}

// anchoredInStorm lies at anchor while the wind rises to force 10.
func anchoredInStorm(holdingTonnes float64) script {
	return func(v *voyage) step {
		weather := blow{angleDeg: 250, firstMS: 10, lastMS: 27}.script(v)
		v.letGo(holdingTonnes)
		return weather
	}
}
