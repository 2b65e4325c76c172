package sim

import (
	"math"
	"math/rand"

	"seatrial/internal/calc"
)

const (
	windWaveCount  = 48
	swellWaveCount = 16
	// A significant height squared is this many times the sum of the squared amplitudes.
	heightToAmplitudes = 8
)

// sea is a JONSWAP wind sea and a swell, each a sum of regular waves.
type sea struct {
	heightM float64 // the significant height of the wind sea
	fromDeg float64
	waves   [windWaveCount + swellWaveCount]wave // the wind sea comes first
	drift   Load
}

// grownHeightM is the significant height that the wind raises in time.
func grownHeightM(weather *Weather) float64 {
	heightMByWindMS := calc.Curve{
		{X: 0, Y: 0.1}, {X: 9, Y: 1.8}, {X: 15, Y: 3.8}, {X: 19, Y: 5.5}, {X: 26, Y: 8.5}, {X: 35, Y: 12},
	}
	return weather.SeaShare * heightMByWindMS.At(weather.WindMS)
}

// start raises a full sea, and draws each wave's frequency from a band of its own.
func (s *sea) start(random *rand.Rand, weather *Weather) {
	const (
		lowestRadS        = 0.28
		highestOverLowest = 7.5
		leastSwellPeriodS = 5
		// The swell's band, as shares of its middle frequency.
		swellBandStart = 0.88
		swellBandWidth = 0.24
	)
	s.heightM = grownHeightM(weather)
	s.fromDeg = weather.WindFromDeg
	swellRadS := 2 * math.Pi / max(weather.SwellPeriodS, leastSwellPeriodS)
	for i := range s.waves {
		// The swell's waves make this draw too. Without it, every later draw would change.
		frequencyRadS := lowestRadS * math.Pow(highestOverLowest, (float64(i)+random.Float64())/windWaveCount)
		if i >= windWaveCount {
			place := float64(i-windWaveCount) + random.Float64()
			frequencyRadS = swellRadS * (swellBandStart + swellBandWidth*place/swellWaveCount)
		}
		s.waves[i] = newWave(random, frequencyRadS)
	}
}

// grow lets the sea follow the wind for one second.
func (s *sea) grow(weather *Weather) {
	const (
		openGrowthS      = 3 * calc.HourS
		shelteredGrowthS = 240
		shelteredShare   = 0.5
		veerS            = 2 * calc.HourS
	)
	growthS := float64(openGrowthS)
	if weather.SeaShare < shelteredShare {
		growthS = shelteredGrowthS
	}
	s.heightM += (grownHeightM(weather) - s.heightM) / growthS
	s.fromDeg += math.Remainder(weather.WindFromDeg-s.fromDeg, 360) / veerS

	s.shareOutWindSea()
	for i := windWaveCount; i < len(s.waves); i++ {
		s.waves[i].amplitudeM = weather.SwellHeightM / math.Sqrt(heightToAmplitudes*swellWaveCount)
	}
}

// shareOutWindSea gives the wind waves the amplitudes of a JONSWAP spectrum.
func (s *sea) shareOutWindSea() {
	const (
		peakPeriodPerRootM = 4.3
		leastPeakPeriodS   = 3.5
		peakGain           = 1.2
		peakWidth          = 0.0128 // 2σ²
	)
	peakRadS := 2 * math.Pi / max(leastPeakPeriodS, peakPeriodPerRootM*math.Sqrt(s.heightM))
	var energies [windWaveCount]float64
	var total float64
	for i := range energies {
		ratio := s.waves[i].frequencyRadS / peakRadS
		ratio4 := ratio * ratio * ratio * ratio
		energies[i] = math.Exp(-1.25/ratio4) / ratio4 * (1 + peakGain*math.Exp(-(ratio-1)*(ratio-1)/peakWidth))
		total += energies[i]
	}
	for i, energy := range energies {
		s.waves[i].amplitudeM = s.heightM * math.Sqrt(energy/total/heightToAmplitudes)
	}
}

// meet finds how each wave acts on the ship at her present heading and speed.
func (s *sea) meet(ship *Ship, weather *Weather) {
	const (
		windSeaSpreadDeg = 24
		swellSpreadDeg   = 8
	)
	s.drift = Load{}
	for i := range s.waves {
		w := &s.waves[i]
		fromDeg := s.fromDeg + windSeaSpreadDeg*w.spread
		if i >= windWaveCount {
			fromDeg = weather.SwellFromDeg + swellSpreadDeg*w.spread
		}
		w.meet(ship, fromDeg)
		s.drift = s.drift.plus(w.drift(ship))
	}
}

// seaEffect is what all the waves do to the ship at one moment.
type seaEffect struct {
	load     Load
	slopeRad float64
	gmM      float64 // the change of GM
	swayMS   float64 // to and fro; only the instruments feel it
}

// advance moves the waves past the ship by one step.
func (s *sea) advance(ship *Ship) seaEffect {
	const leastAmplitudeM = 0.005
	effect := seaEffect{load: s.drift}
	weightN := ship.MassKg * GravityMS2
	for i := range s.waves {
		w := &s.waves[i]
		w.phaseRad += StepS * (w.frequencyRadS + w.numberRadM*(ship.SurgeMS*w.cos+ship.SwayMS*w.sin))
		if w.amplitudeM < leastAmplitudeM {
			continue
		}
		sin, cos := math.Sincos(w.phaseRad)
		effect.slopeRad += w.slopeRad * sin
		effect.load.AheadN += weightN * w.surge * sin
		effect.load.YawNM += weightN * ship.LengthM * w.yaw * cos
		effect.gmM += ship.GMPerWaveM * w.effectiveM * cos
		effect.swayMS -= GravityMS2 * w.slopeRad / w.frequencyRadS * cos
	}
	return effect
}
