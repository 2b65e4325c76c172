// Package form holds the regression forms of Ueno et al. (2012), eqs 3-5, for
// the estimator and for the program that fits its table.
package form

import (
	"math"

	"beamwind/model"
)

// Names lists the left-hand sides. The first three do for heights and lengths.
var Names = []string{"P", "P/LOA", "P/B", "P/LOA^2", "P/(LOA*B)", "P/B^2"}

// Divisor returns what a left-hand side divides its parameter by, or zero if
// there is no such form.
func Divisor(name string, lengthM, breadthM float64) float64 {
	switch name {
	case "P":
		return 1
	case "P/LOA":
		return lengthM
	case "P/B":
		return breadthM
	case "P/LOA^2":
		return lengthM * lengthM
	case "P/(LOA*B)":
		return lengthM * breadthM
	case "P/B^2":
		return breadthM * breadthM
	}
	return 0
}

// Value returns the parameter that a regression gives for a ship.
func Value(r model.Regression, lengthM, breadthM float64) float64 {
	return Divisor(r.Form, lengthM, breadthM) * (r.A*breadthM + r.B*lengthM + r.C)
}

// Fitted is a regression with the proportions of the ships behind it. The zero
// proportions are unknown.
type Fitted struct {
	model.Regression
	MinSlenderness, MaxSlenderness float64 // length overall over breadth
}

// Estimate returns the parameter for a ship of any size, and whether she is
// inside the range that was fitted. A straight line soon goes wrong outside its
// data, so there the nearest ship inside is scaled to her instead.
func (f Fitted) Estimate(lengthM, breadthM float64) (value float64, inside bool) {
	nearLength := min(max(lengthM, f.MinLengthM), f.MaxLengthM)
	inside = nearLength == lengthM
	scale := lengthM / nearLength
	nearBreadth, widening := 0.0, 1.0
	if f.WithBreadth {
		slenderness := lengthM / breadthM
		near := min(max(slenderness, f.MinSlenderness), f.MaxSlenderness)
		inside = inside && near == slenderness
		nearBreadth, widening = nearLength/near, near/slenderness
	}

	value = Value(f.Regression, nearLength, nearBreadth) * scale
	switch f.Parameter {
	case "AL":
		value *= heightScale(scale)
	case "AF":
		value *= heightScale(scale) * widening
	}
	return value, inside
}

// heightScale says how heights change with length. A smaller ship is taller for
// her length, as her decks must still clear a person's head.
func heightScale(lengthScale float64) float64 {
	return max(lengthScale, math.Pow(lengthScale, 0.7))
}
