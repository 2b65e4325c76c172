// Package wind turns what an anemometer reads into the wind that blows: it
// corrects the reading, takes out the ship's motion and changes the height.
//
// A wind is a speed and the angle that it comes from, clockwise in radians. The
// functions work in any one frame: angles off the bow with the ship's motion
// ahead and to starboard, or true directions with her motion north and east.
// None of them allocates.
package wind

import "math"

const turn = 2 * math.Pi

// calmMS is the speed under which a sum of vectors is rounding error, and its
// direction would differ from one processor to the next.
const calmMS = 1e-9

// Vector is a wind.
type Vector struct {
	SpeedMS float64
	FromRad float64
}

// Motion is the ship's velocity, over the ground or through the water.
type Motion struct {
	AheadMS     float64
	StarboardMS float64
}

// Toward returns the motion at a speed toward an angle. For motion over the
// ground in the ship's frame, the angle is her course less her heading.
func Toward(speedMS, angleRad float64) Motion {
	sin, cos := math.Sincos(angleRad)
	return Motion{AheadMS: speedMS * cos, StarboardMS: speedMS * sin}
}

// Components returns the parts of the wind that come from ahead and from starboard.
func (v Vector) Components() (aheadMS, starboardMS float64) {
	sin, cos := math.Sincos(v.FromRad)
	return v.SpeedMS * cos, v.SpeedMS * sin
}

// FromComponents is the inverse of [Vector.Components]. The angle is from -π to
// π, and zero in a calm.
func FromComponents(aheadMS, starboardMS float64) Vector {
	speed := math.Sqrt(aheadMS*aheadMS + starboardMS*starboardMS)
	if speed < calmMS {
		return Vector{}
	}
	return Vector{SpeedMS: speed, FromRad: math.Atan2(starboardMS, aheadMS)}
}

// True takes the ship's motion out of the apparent wind. Motion over the ground
// gives the ground wind, and motion through the water the water wind. The angle
// is from -π to π, and zero in a calm.
func True(apparent Vector, m Motion) Vector {
	ahead, starboard := apparent.Components()
	return FromComponents(ahead-m.AheadMS, starboard-m.StarboardMS)
}

// Apparent is the inverse of [True].
func Apparent(trueWind Vector, m Motion) Vector {
	return True(trueWind, Motion{AheadMS: -m.AheadMS, StarboardMS: -m.StarboardMS})
}

// Ground returns the ground wind as a true direction, 0 to 2π, from values as
// instruments send them (Smith, Bourassa and Sharp 1999). It reports false if
// one is NaN, a speed is negative or an angle is outside 0 to 2π.
func Ground(apparent Vector, headingRad, courseRad, groundSpeedMS float64) (Vector, bool) {
	if !isSpeed(apparent.SpeedMS) || !isSpeed(groundSpeedMS) ||
		!isBearing(apparent.FromRad) || !isBearing(headingRad) || !isBearing(courseRad) {
		return Vector{}, false
	}
	apparent.FromRad += headingRad
	v := True(apparent, Toward(groundSpeedMS, courseRad))
	v.FromRad = Wrap(v.FromRad)
	return v, true
}

func isSpeed(ms float64) bool    { return ms >= 0 && !math.IsInf(ms, 1) }
func isBearing(rad float64) bool { return rad >= 0 && rad <= turn }

// Wrap returns the same angle in [0, 2π).
func Wrap(rad float64) float64 {
	if rad >= 0 && rad < turn {
		return rad
	}
	if math.Abs(rad) >= turn {
		rad = math.Mod(rad, turn)
	}
	if rad < 0 {
		rad += turn
	}
	if rad == turn { // a tiny negative angle rounds up to a whole turn
		return 0
	}
	return rad
}

// Signed returns the same angle in (-π, π].
func Signed(rad float64) float64 {
	if rad > -math.Pi && rad <= math.Pi {
		return rad
	}
	if rad = Wrap(rad); rad > math.Pi {
		rad -= turn
	}
	return rad
}
