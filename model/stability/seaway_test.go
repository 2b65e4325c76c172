package stability

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"
)

// waveTrain is a JONSWAP sea, or with a width a swell of Gaussian shape.
type waveTrain struct {
	heightM, peakS float64
	gamma, width   float64
	angleRad       float64 // off the bow, where it comes from
	spreadRad      float64
}

func (w waveTrain) shape(omega float64) float64 {
	x := omega * w.peakS / (2 * math.Pi)
	if w.width > 0 {
		return math.Exp(-(x - 1) * (x - 1) / (2 * w.width * w.width))
	}
	sigma := 0.07
	if x > 1 {
		sigma = 0.09
	}
	return math.Exp(-1.25/(x*x*x*x)) / (x * x * x * x * x) * math.Pow(w.gamma, math.Exp(-(x-1)*(x-1)/(2*sigma*sigma)))
}

// seaway is a ship under way, and what rolls her.
type seaway struct {
	periodS, damping, speedMS, draughtM float64
	waves                               []waveTrain
	windMS, windHeelRad                 float64
	turnHeelRad                         float64 // of a turn every quarter of an hour
	noiseRad                            float64 // of the sensor, which reads to 0.1°
}

const (
	seawaySamples = 8192 // 68 minutes
	seawayStepS   = 1.0 / RollRateHz / 2
)

// forcing returns a Gaussian heeling moment, as the heel that it would give, at
// intervals of seawayStepS. Waves act at their frequency of encounter.
func (s seaway) forcing(random *rand.Rand) []float64 {
	const n = 2 * seawaySamples
	const step = 2 * math.Pi / (n * seawayStepS)
	variance := make([]float64, n/2+1)
	for _, w := range s.waves {
		const components, first, spacing = 6000, 0.15, 0.0004
		shape, total := make([]float64, components), 0.0
		for i := range shape {
			shape[i] = w.shape(first + float64(i)*spacing)
			total += shape[i]
		}
		for i, share := range shape {
			omega := first + float64(i)*spacing
			k := omega * omega / gravity
			sin, cos := math.Sincos(w.angleRad + w.spreadRad*random.NormFloat64())
			slope := 0.8 * k * sin * math.Exp(-k*s.draughtM/2)
			if bin := int(math.Abs(omega+k*s.speedMS*cos)/step + 0.5); bin < n/2 {
				variance[bin] += w.heightM * w.heightM / 16 * share / total * slope * slope
			}
		}
	}
	coefficients := make([]complex128, n/2+1)
	for i := 1; i < n/2; i++ {
		if omega := float64(i) * step; s.windMS > 0 { // Davenport
			x := 600 * omega / (math.Pi * s.windMS)
			variance[i] += 16 * 0.003 * s.windHeelRad * s.windHeelRad / omega * x * x / (1 + x*x) / math.Cbrt(1+x*x) * step
		}
		coefficients[i] = cmplx.Rect(math.Sqrt(variance[i]*random.ExpFloat64()/2), 2*math.Pi*random.Float64())
	}
	moment := fourier.NewFFT(n).Sequence(nil, coefficients)
	for i := range moment {
		moment[i] += s.windHeelRad
		if math.Mod(float64(i)*seawayStepS, 900) > 780 {
			moment[i] += s.turnHeelRad
		}
	}
	return moment
}

// roll integrates the roll equation, with quadratic damping, and returns what the sensor reads.
func (s seaway) roll(random *rand.Rand) []float64 {
	const substeps = 4
	const dt = seawayStepS / substeps
	omega := 2 * math.Pi / s.periodS
	angle, rate := s.windHeelRad, 0.0
	read := make([]float64, 0, seawaySamples)
	for i, moment := range s.forcing(random) {
		for range substeps {
			rate += dt * (omega*omega*(moment-angle) - 2*s.damping*omega*rate - 0.3*rate*math.Abs(rate))
			angle += dt * rate
		}
		if i%2 == 1 {
			read = append(read, math.Round((angle+s.noiseRad*random.NormFloat64())/(0.1*degree))*0.1*degree)
		}
	}
	return read
}

func between(random *rand.Rand, lo, hi float64) float64 { return lo + (hi-lo)*random.Float64() }

// windSea draws a ship with a stated period and a share of her stated GM, in a wind
// from forward of the quarter and the sea that it raises.
func windSea(random *rand.Rand, statedS, gmShare float64) seaway {
	wind, angle := between(random, 10, 24), between(random, 40, 110)*degree
	height := 0.06717 * math.Pow(wind, 1.5) * between(random, 0.5, 1)
	return seaway{
		periodS: statedS / math.Sqrt(gmShare), damping: between(random, 0.03, 0.1),
		speedMS: between(random, 0, 9), draughtM: between(random, 3, 9),
		waves:  []waveTrain{{height, 5 * math.Sqrt(height), between(random, 1, 3.3), 0, angle, between(random, 0, 0.4)}},
		windMS: wind, windHeelRad: between(random, 2, 7) * degree * wind * wind / 676 * math.Sin(angle) / gmShare,
		noiseRad: between(random, 0, 0.05) * degree,
	}
}

// misleadingSea draws a sound ship in weather that rolls her at another period than
// her own: a swell, often from the quarter, with or without wind, wind sea and turns.
func misleadingSea(random *rand.Rand, statedS float64) seaway {
	s := windSea(random, statedS, 1)
	s.damping, s.speedMS = between(random, 0.02, 0.15), between(random, 0, 11)
	s.waves[0].angleRad = between(random, 0, 180) * degree
	s.windHeelRad *= math.Sin(s.waves[0].angleRad)
	swell := waveTrain{between(random, 1, 5), between(random, 8, 20), between(random, 3, 10), 0, between(random, 80, 170) * degree, between(random, 0, 0.2)}
	if random.IntN(2) == 0 {
		swell.width = between(random, 0.03, 0.15)
	}
	switch random.IntN(5) {
	case 0:
		s.waves, s.windMS = []waveTrain{swell}, 0
	case 1:
		s.waves, s.windHeelRad = []waveTrain{swell}, s.windHeelRad*between(random, 0, 0.5)
	case 2:
		s.waves[0].angleRad = between(random, 115, 170) * degree
	default:
		s.waves[0].heightM *= between(random, 0.1, 1)
		s.waves = append(s.waves, swell)
	}
	if random.IntN(5) == 0 {
		s.turnHeelRad = between(random, 1, 5) * degree
	}
	return s
}
