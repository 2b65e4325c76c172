package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"beamwind/model"
	"beamwind/model/windload/internal/form"
)

const (
	folds = 5
	// termPenalty is what one more coefficient must gain in cross-validated error.
	termPenalty = 1.1
)

// candidate is a left-hand side and the terms on the right, beside the constant.
type candidate struct {
	form            string
	breadth, length bool
}

func (c candidate) terms(s sample) []float64 {
	terms := []float64{1}
	if c.length {
		terms = append(terms, s.lengthM)
	}
	if c.breadth {
		terms = append(terms, s.breadthM)
	}
	return terms
}

// candidates lists the forms of eqs 3 and 4, and each with the constant alone.
func candidates(parameter string, withBreadth bool) []candidate {
	if parameter == "B" {
		return []candidate{{form: "P", length: true}}
	}
	var all []candidate
	for _, name := range form.Names {
		if !withBreadth && form.Divisor(name, 1, 0) == 0 {
			continue
		}
		all = append(all, candidate{form: name}, candidate{form: name, length: true})
		if withBreadth {
			all = append(all, candidate{form: name, breadth: true}, candidate{form: name, breadth: true, length: true})
		}
	}
	return all
}

// result is a chosen regression and its cross-validated residual ratio.
type result struct {
	form.Fitted
	ships int     // rows of the fleet that have the value
	ratio float64 // over those rows; NaN if there are none
}

// choose returns the physically sound form with the least cross-validated error.
func choose(target model.Regression, samples []sample) (result, error) {
	best, bestScore := result{}, math.Inf(1)
	for _, c := range candidates(target.Parameter, target.WithBreadth) {
		fitted, ok := fit(target, c, samples)
		if !ok || !sound(fitted) {
			continue
		}
		residuals, ok := crossValidate(target, c, samples)
		if !ok {
			continue
		}
		// The margin keeps the earlier of two forms that are the same but for rounding.
		score := rms(samples, residuals, true) * math.Pow(termPenalty, float64(len(c.terms(sample{}))))
		if score < bestScore-1e-9 {
			best, bestScore = result{Fitted: fitted, ratio: rms(samples, residuals, false)}, score
		}
	}
	if best.Form == "" {
		return result{}, fmt.Errorf("no form fits %s of %s", target.Parameter, target.Type)
	}
	for _, s := range samples {
		if s.table != kitamura {
			best.ships++
		}
	}
	return best, nil
}

// crossValidate returns each sample's residual ratio when its band of lengths
// is estimated from the others. Leaving out single rows would flatter a smoothed
// table, whose neighbours give each row away.
func crossValidate(target model.Regression, c candidate, samples []sample) ([]float64, bool) {
	var residuals []float64
	for fold := range folds {
		from, to := fold*len(samples)/folds, (fold+1)*len(samples)/folds
		fitted, ok := fit(target, c, slices.Concat(samples[:from], samples[to:]))
		if !ok {
			return nil, false
		}
		for _, s := range samples[from:to] {
			residuals = append(residuals, form.Value(fitted.Regression, s.lengthM, s.breadthM)/s.value-1)
		}
	}
	return residuals, true
}

// rms is eq. 6, weighted. Agreement with Kitamura's regression helps to choose a
// form, but is no measure of the error for a ship.
func rms(samples []sample, residuals []float64, withKitamura bool) float64 {
	var sum, weight float64
	for i, s := range samples {
		if withKitamura || s.table != kitamura {
			sum += s.weight * residuals[i] * residuals[i]
			weight += s.weight
		}
	}
	return math.Sqrt(sum / weight)
}

// fit finds the coefficients by least squares on relative errors. The errors are
// taken relative to the estimate, by iteration: relative to the data they would
// favour the smallest areas, and understate the wind.
func fit(target model.Regression, c candidate, samples []sample) (form.Fitted, bool) {
	f := withRange(target, samples)
	f.Form = c.form
	width := len(c.terms(sample{}))
	if len(samples) <= width {
		return f, false
	}

	design, wanted := mat.NewDense(len(samples), width, nil), mat.NewVecDense(len(samples), nil)
	for pass := range 20 {
		for i, s := range samples {
			size := s.value
			if pass > 0 {
				size = form.Value(f.Regression, s.lengthM, s.breadthM)
			}
			if size <= 0 {
				return f, false
			}
			scale := math.Sqrt(s.weight) / size
			for j, term := range c.terms(s) {
				design.Set(i, j, term*form.Divisor(c.form, s.lengthM, s.breadthM)*scale)
			}
			wanted.SetVec(i, s.value*scale)
		}
		var x mat.VecDense
		if err := x.SolveVec(design, wanted); err != nil {
			return f, false
		}
		f.C = x.AtVec(0)
		if c.length {
			f.B = x.AtVec(1)
		}
		if c.breadth {
			f.A = x.AtVec(width - 1)
		}
	}
	return f, true
}

// withRange sets the range of the samples, rounded outward.
func withRange(r model.Regression, samples []sample) form.Fitted {
	f := form.Fitted{Regression: r, MinSlenderness: math.Inf(1)}
	f.MinLengthM, f.MaxLengthM = math.Floor(samples[0].lengthM), math.Ceil(samples[len(samples)-1].lengthM)
	for _, s := range samples {
		tenths := 10 * s.lengthM / s.breadthM
		f.MinSlenderness = min(f.MinSlenderness, math.Floor(tenths)/10)
		f.MaxSlenderness = max(f.MaxSlenderness, math.Ceil(tenths)/10)
	}
	return f
}

// sound reports whether a regression behaves like a ship all over its range. In
// design tables breadth follows length so closely that the data alone allow
// forms in which a wider or longer ship has less area.
func sound(f form.Fitted) bool {
	// The least and greatest powers of breadth that the value may follow.
	lo, hi := 0.0, 1.5
	if f.Parameter == "AF" {
		lo, hi = 0.5, 2.5
	}
	const steps, nudge, slack = 10, 1.0001, 1e-6
	for i := range steps + 1 {
		l := f.MinLengthM + (f.MaxLengthM-f.MinLengthM)*float64(i)/steps
		for _, b := range []float64{l / f.MinSlenderness, l / f.MaxSlenderness} {
			v := form.Value(f.Regression, l, b)
			power := func(l, b float64) float64 { return math.Log(form.Value(f.Regression, l, b)/v) / math.Log(nudge) }
			if v <= 0 || power(l*nudge, b) < -slack || power(l*nudge, b*nudge) < 0.5 {
				return false
			}
			if wider := power(l, b*nudge); f.WithBreadth && (wider < lo-slack || wider > hi+slack) {
				return false
			}
		}
	}
	return true
}
