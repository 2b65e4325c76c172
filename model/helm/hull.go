package helm

import (
	"math"

	"beamwind/model"
)

// hullForm is one set of hull derivatives, ready to be solved for the drift.
//
// Moments are taken about the point where the rudder's force acts, which leaves
// the rudder out (Im and Tran 2008, eq. 22). The hull's moment about that point
// is c1·s + c2·s|s| + c3·s³.
type hullForm struct {
	model.Hull
	c1, c2, c3 float64
	limitRad   float64
	maxS       float64 // s at the drift limit
	maxMoment  float64
}

func newHullForm(h model.Hull, rudderX, limitRad float64) hullForm {
	f := hullForm{
		Hull: h, limitRad: limitRad, maxS: limitRad,
		c1: h.N1 - rudderX*h.Y1, c2: h.N2 - rudderX*h.Y2, c3: h.N3 - rudderX*h.Y3,
	}
	if h.Sine {
		f.maxS = math.Sin(limitRad)
	}
	f.maxMoment = f.moment(f.maxS)
	return f
}

func (f *hullForm) moment(s float64) float64 { return s * (f.c1 + s*(f.c2+s*f.c3)) }
func (f *hullForm) slope(s float64) float64  { return f.c1 + s*(2*f.c2+3*s*f.c3) }

// rises reports whether the moment grows all the way to the drift limit.
func (f *hullForm) rises() bool {
	if f.c3 > 0 {
		if s := -f.c2 / (3 * f.c3); s > 0 && s < f.maxS && f.slope(s) <= 0 {
			return false
		}
	}
	return f.slope(0) > 0 && f.slope(f.maxS) > 0
}

// drift returns the angle at which the hull gives a moment within ±maxMoment,
// and its side force there.
func (f *hullForm) drift(moment float64) (driftRad, side float64) {
	target := math.Abs(moment)
	// Without the cubic term this is the root itself.
	s := 2 * target / (f.c1 + math.Sqrt(max(0, f.c1*f.c1+4*f.c2*target)))
	if f.c3 != 0 {
		s = f.refine(min(s, f.maxS), target)
	}
	side = s * (f.Y1 + s*(f.Y2+s*f.Y3))
	if f.Sine {
		s = math.Asin(s)
	}
	if moment < 0 {
		return -s, -side
	}
	return s, side
}

// refine is Newton's method, falling back on bisection where a step leaves the bracket.
func (f *hullForm) refine(s, target float64) float64 {
	low, high := 0.0, f.maxS
	for range 60 {
		miss := f.moment(s) - target
		if miss > 0 {
			high = s
		} else {
			low = s
		}
		step := miss / f.slope(s)
		s -= step
		if math.Abs(step) < 1e-6 { // the error is now about its square
			break
		}
		if !(s > low && s < high) {
			s = (low + high) / 2
		}
	}
	return s
}

const (
	deepWater      = 4.0 // depth over draught from which the bottom is not felt
	shallowestData = 1.2
)

// shallowFactors returns what Y1, Y2 and N1 are multiplied by, in the form of
// Kijima et al. (1990). No usable correction is known for the other terms. For a
// very flat hull the formula falls under 1, which no shallow water does.
func shallowFactors(p *Particulars, depthM float64) (y1, y2, n1 float64) {
	h := min(p.DraughtM/depthM, 1/shallowestData)
	flatness := p.BlockCoefficient * p.BreadthM / p.DraughtM
	logGap := math.Log(1 - h)
	factor := func(n float64) float64 { return max(1, math.Exp(-n*logGap)-h) }
	return factor(0.40 * flatness), factor(1.74 - 0.26*flatness), factor(0.425 * flatness)
}
