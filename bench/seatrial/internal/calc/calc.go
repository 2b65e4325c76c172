// Package calc holds unit conversions, and arithmetic on angles and curves.
package calc

import "math"

// Conversion factors.
const (
	MSPerKn   = 1852.0 / 3600
	RadPerDeg = math.Pi / 180
	MinuteS   = 60
	HourS     = 3600
	DayS      = 86400
)

// Square returns x times x.
func Square(x float64) float64 { return x * x }

// Clamp limits x to the range from -most to most.
func Clamp(x, most float64) float64 { return max(-most, min(most, x)) }

// SignedRad returns the same direction as an angle from -π to π.
func SignedRad(angleRad float64) float64 { return math.Remainder(angleRad, 2*math.Pi) }

// CompassDeg returns the same direction in degrees from 0 to 359.9, rounded to a tenth.
func CompassDeg(angleRad float64) float64 {
	roundedDeg := math.Round(angleRad/RadPerDeg*10) / 10
	return math.Mod(math.Mod(roundedDeg, 360)+360, 360)
}

// Ramp is before until x reaches fromX, after from toX on, and a straight line between them.
func Ramp(x, fromX, toX, before, after float64) float64 {
	share := max(0, min(1, (x-fromX)/(toX-fromX)))
	return before + (after-before)*share
}

// Point is a point of a [Curve].
type Point struct{ X, Y float64 }

// Curve is one or more points in order of X, joined by straight lines.
type Curve []Point

// At returns the curve's value at x. Beyond either end, it is the value at that end.
func (c Curve) At(x float64) float64 {
	if x <= c[0].X {
		return c[0].Y
	}
	for i := 1; i < len(c); i++ {
		left, right := c[i-1], c[i]
		if x <= right.X {
			return left.Y + (right.Y-left.Y)*(x-left.X)/(right.X-left.X)
		}
	}
	return c[len(c)-1].Y
}
