package sim

import (
	"math"
	"math/rand"

	"seatrial/internal/calc"
)

// wave is one regular wave in deep water.
type wave struct {
	frequencyRadS float64
	numberRadM    float64
	spread        float64 // its direction off the mean one, in standard deviations
	phaseRad      float64
	amplitudeM    float64

	// The rest is set by meet.
	sin, cos   float64 // of the angle off the bow from which it comes
	atDepth    float64 // the share of its motion that is left at half her draught
	slopeRad   float64 // the slope that rolls her
	surge      float64 // the force over her weight
	yaw        float64 // the moment over her weight and length
	effectiveM float64 // the amplitude of Grim's effective wave, which changes her GM
}

func newWave(random *rand.Rand, frequencyRadS float64) wave {
	return wave{
		frequencyRadS: frequencyRadS,
		numberRadM:    frequencyRadS * frequencyRadS / GravityMS2,
		spread:        random.NormFloat64(),
		phaseRad:      2 * math.Pi * random.Float64(),
	}
}

// meet finds the amplitudes of the wave's effects on the ship.
func (w *wave) meet(ship *Ship, fromDeg float64) {
	const (
		rollShare  = 0.85
		surgeShare = 0.7
		yawDivisor = 14
		notZeroRad = 1e-6 // keeps a wave from dead abeam from dividing by zero
	)
	w.sin, w.cos = math.Sincos(fromDeg*calc.RadPerDeg - ship.HeadingRad)
	w.atDepth = math.Exp(-w.numberRadM * ship.DraughtM / 2)
	steepness := w.numberRadM * w.amplitudeM * w.atDepth

	// A wave that is short beside the hull pushes different parts of it in opposite directions.
	bowRad := w.numberRadM*ship.LengthM*w.cos/2 + notZeroRad // the phase at the bow, less that amidships
	sinBow, cosBow := math.Sincos(bowRad)
	lengthShare := 3 * (sinBow - bowRad*cosBow) / (bowRad * bowRad * bowRad)
	breadthDivisor := 1 + calc.Square(w.numberRadM*ship.BreadthM*w.sin/4)

	w.slopeRad = rollShare * steepness * w.sin * lengthShare / breadthDivisor
	w.surge = surgeShare * steepness * w.cos * lengthShare
	w.yaw = steepness * w.sin * lengthShare * bowRad / yawDivisor
	w.effectiveM = w.amplitudeM * 2 * bowRad * sinBow / (math.Pi*math.Pi - bowRad*bowRad)
}

// drift is the wave's steady push on the ship.
func (w *wave) drift(ship *Ship) Load {
	const (
		reflectedShare    = 0.6
		yawArmShare       = 0.06 // of her length
		stoppedResistance = 0.25
		resistancePerMS   = 0.08
	)
	energyNPerM := 0.5 * waterDensityKgM3 * GravityMS2 * w.amplitudeM * w.amplitudeM
	passesUnder := calc.Square(calc.Square(w.atDepth))
	reflectedNPerM := energyNPerM * reflectedShare * calc.Square(1-passesUnder)

	resistance := stoppedResistance + resistancePerMS*max(0, ship.SurgeMS)*max(0, w.cos)
	shortness := w.numberRadM * ship.LengthM / 4 // added resistance fades in waves much longer than the ship
	return Load{
		AheadN:     -energyNPerM * ship.BreadthM * resistance * w.cos * shortness * shortness / (1 + shortness*shortness),
		StarboardN: -reflectedNPerM * ship.LengthM * w.sin * math.Abs(w.sin),
		YawNM:      -reflectedNPerM * ship.LengthM * ship.LengthM * yawArmShare * w.sin * w.cos,
	}
}
