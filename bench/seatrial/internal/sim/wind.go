package sim

import (
	"math"
	"math/rand"

	"seatrial/internal/calc"
)

// windShareAt is the wind at a height over that at 10 m.
func windShareAt(heightM float64) float64 {
	const (
		referenceM = 10
		exponent   = 0.10
	)
	return math.Pow(heightM/referenceM, exponent)
}

// wind is the turbulent air. Three sizes of eddy approximate Kaimal's spectrum, on a slow wander.
type wind struct {
	// The air's velocity at 10 m. The smallest eddies average out over the hull.
	overHullMS EarthVector
	atMastMS   EarthVector

	speedWander, directionWander noise
	large, medium, small         eddy
}

// eddy is the turbulence of one size.
type eddy struct {
	sizeM         float64
	share         float64 // of the turbulence; the squares of the three shares add up to 1
	along, across noise
}

// gust is a wind along and across the mean wind, as shares of the mean.
type gust struct{ along, across float64 }

func newWind() wind {
	return wind{
		large:  eddy{sizeM: 700, share: 0.6},
		medium: eddy{sizeM: 120, share: 0.65},
		small:  eddy{sizeM: 15, share: 0.47},
	}
}

// blow advances the wind by one step. The eddies pass the ship at the apparent wind's speed.
func (w *wind) blow(random *rand.Rand, weather *Weather, apparentMS float64) {
	const (
		speedWanderShare   = 0.05
		speedWanderS       = 1200
		directionWanderDeg = 5
		directionWanderS   = 900
		leastPassingMS     = 3
	)
	meanMS := weather.WindMS * weather.LocalShare * (1 + speedWanderShare*w.speedWander.next(random, speedWanderS))
	fromDeg := weather.WindFromDeg + weather.LocalVeerDeg + directionWanderDeg*w.directionWander.next(random, directionWanderS)
	sin, cos := math.Sincos(fromDeg * calc.RadPerDeg)
	velocityMS := func(g gust) EarthVector {
		return EarthVector{
			North: -meanMS * (g.along*cos - g.across*sin),
			East:  -meanMS * (g.along*sin + g.across*cos),
		}
	}

	passingMS := max(apparentMS, leastPassingMS)
	sum := gust{along: 1}
	w.large.addTo(&sum, random, weather.Turbulence, passingMS)
	w.medium.addTo(&sum, random, weather.Turbulence, passingMS)
	w.overHullMS = velocityMS(sum)
	w.small.addTo(&sum, random, weather.Turbulence, passingMS)
	w.atMastMS = velocityMS(sum)
}

// addTo advances the eddy by one step. Across the wind it is weaker, and half the size.
func (e *eddy) addTo(sum *gust, random *rand.Rand, turbulence, passingMS float64) {
	const acrossShare = 0.75
	strength := turbulence * e.share
	sum.along += strength * e.along.next(random, e.sizeM/passingMS)
	sum.across += acrossShare * strength * e.across.next(random, e.sizeM/2/passingMS)
}
