// Package figure holds quantities that may be missing, and writes them as messages do.
package figure

import (
	"math"

	"beamwind/internal/units"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// Number is a quantity that may be missing. The zero value is missing.
type Number struct {
	Value float64
	Valid bool
}

// Of returns v as present, unless it is not finite.
func Of(v float64) Number {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Number{}
	}
	return Number{Value: v, Valid: true}
}

// Maybe returns v as present if ok is set.
func Maybe(v float64, ok bool) Number {
	if !ok {
		return Number{}
	}
	return Of(v)
}

// Positive is for the model's quantities that are unknown when zero.
func Positive(v float64) Number { return Maybe(v, v > 0) }

// Degrees returns an angle in degrees.
func Degrees(rad float64) Number { return Of(rad / units.Degree) }

// Tonnes returns a force in tonnes.
func Tonnes(forceN float64) Number { return Of(forceN / units.TonneForce) }

// OptionalDegrees returns in degrees an angle that may be missing.
func OptionalDegrees(rad nmea.Optional) Number { return Maybe(rad.Value/units.Degree, rad.Valid) }

// Angles this near the seam are put on it. Otherwise rounding would write 360,
// and the last bit of a sine would choose between −180 and 180.
const seamDeg = 0.005

// Direction gives an angle from north in degrees, from 0 up to but not including 360.
func Direction(rad nmea.Optional) Number {
	deg := wind.Wrap(rad.Value) / units.Degree
	if deg > 360-seamDeg {
		deg = 0
	}
	return Maybe(deg, rad.Valid)
}

// OffBow gives an angle off the bow in degrees, over −180 and up to 180.
func OffBow(rad nmea.Optional) Number {
	deg := wind.Signed(rad.Value) / units.Degree
	if deg < -180+seamDeg {
		deg = 180
	}
	return Maybe(deg, rad.Valid)
}

// WrapDeg brings degrees to the range from 0 up to but not including 360.
func WrapDeg(deg float64) float64 { return deg - 360*math.Floor(deg/360) }

// SignedDeg brings degrees to the range from −180 up to but not including 180.
func SignedDeg(deg float64) float64 { return WrapDeg(deg+180) - 180 }

// Round rounds to a number of decimals, which may be negative.
func Round(v float64, decimals int) float64 {
	if decimals >= 0 {
		v = math.Round(v*math.Pow10(decimals)) / math.Pow10(decimals)
	} else {
		v = math.Round(v/math.Pow10(-decimals)) * math.Pow10(-decimals)
	}
	if v == 0 {
		return 0 // never −0
	}
	return v
}
