package stability

import (
	"math"
	"sync"
)

// A roll spectrum is the forcing's spectrum times the resonance curve
//
//	|H|² = 1/((1 − x²)² + (2ζx)²),  x = ω/ω0
//
// On logarithmic axes that is a sum, and the curve has one shape wherever ω0 lies.
// So a window slides along the spectrum, and at each place the curve for several
// dampings is fitted by least squares, with a cubic standing for a broad forcing.

const (
	reach       = 20 // steps of logStep on either side of the window's centre
	windowSize  = 2*reach + 1
	forcingSize = 4 // terms of the cubic
)

var dampings = [...]float64{0.025, 0.04, 0.06, 0.09, 0.13}

func logResonance(x, zeta float64) float64 { return -math.Log((1-x*x)*(1-x*x) + 4*zeta*zeta*x*x) }

type window [windowSize]float64

// templates hold what the fit needs that is the same for all spectra.
type templates struct {
	// weight is each point's share of the periodogram's ordinates, which lie
	// closer at the higher frequencies, per cycle of the centre frequency.
	weight  window
	forcing [forcingSize]window // orthonormal under weight
	curves  [len(dampings)]window
	// peaks are the curves less the part that a forcing could mimic.
	peaks    [len(dampings)]window
	peakSize [len(dampings)]float64
}

func (t *templates) dot(a, b *window) (sum float64) {
	for i := range a {
		sum += t.weight[i] * a[i] * b[i]
	}
	return sum
}

// lessForcing returns what is left of v after its first terms of forcing are fitted.
func (t *templates) lessForcing(v window, terms int) window {
	for k := range terms {
		share := t.dot(&v, &t.forcing[k])
		for i := range v {
			v[i] -= share * t.forcing[k][i]
		}
	}
	return v
}

var resonanceTemplates = sync.OnceValue(func() *templates {
	t := new(templates)
	for i := range windowSize {
		u := float64(i-reach) * logStep
		x := math.Exp(u)
		t.weight[i] = x * logStep
		for k := range t.forcing {
			t.forcing[k][i] = math.Pow(u, float64(k))
		}
		for d, zeta := range dampings {
			t.curves[d][i] = logResonance(x, zeta)
		}
	}
	for k := range t.forcing {
		v := t.lessForcing(t.forcing[k], k)
		size := math.Sqrt(t.dot(&v, &v))
		for i := range v {
			t.forcing[k][i] = v[i] / size
		}
	}
	for d := range dampings {
		t.peaks[d] = t.lessForcing(t.curves[d], forcingSize)
		t.peakSize[d] = t.dot(&t.peaks[d], &t.peaks[d])
	}
	return t
})

// resonance is the best fit of the resonance curve at the centre of one window.
type resonance struct {
	damping int     // an index into dampings
	gain    float64 // the fall in the weighted sum of squares that the curve brings
	misfit  float64 // the sum that is left
}

func (t *templates) fit(logDensity *window) resonance {
	rest := t.lessForcing(*logDensity, forcingSize)
	best := resonance{gain: math.Inf(-1)}
	for d := range dampings {
		if gain := 2*t.dot(&rest, &t.peaks[d]) - t.peakSize[d]; gain > best.gain {
			best.damping, best.gain = d, gain
		}
	}
	best.misfit = t.dot(&rest, &rest) - best.gain
	return best
}

// impliedForcing returns the logarithm of the forcing that would give the spectrum.
func (t *templates) impliedForcing(logDensity window, r resonance) window {
	for i := range logDensity {
		logDensity[i] -= t.curves[r.damping][i]
	}
	return logDensity
}
