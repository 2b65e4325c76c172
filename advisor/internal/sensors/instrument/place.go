package instrument

import (
	"math"
	"math/cmplx"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// Offset is metres over the ground, with north as its real part and east as its imaginary part.
// On board, they are ahead and to starboard.
type Offset = complex128

// Place is a point on the earth. Offsets between places hold over some miles.
type Place struct {
	LatitudeRad  float64 `json:"lat_rad"`
	LongitudeRad float64 `json:"lon_rad"`
}

// From returns the way from another place.
func (p Place) From(q Place) Offset { return Position(p).From(Position(q)) }

// DistanceM returns the distance to another place.
func (p Place) DistanceM(q Place) float64 { return cmplx.Abs(p.From(q)) }

// Plus returns the place at an offset from this one.
func (p Place) Plus(o Offset) Place {
	east := imag(o) / earthRadiusM / max(math.Cos(p.LatitudeRad), 1e-6)
	return Place{p.LatitudeRad + real(o)/earthRadiusM, wind.Signed(p.LongitudeRad + east)}
}

// Scaled returns an offset times a number.
func Scaled(o Offset, by float64) Offset { return complex(real(o)*by, imag(o)*by) }

// Pose is where she is and how she lies. Either may be unknown.
type Pose struct {
	Place      Place         `json:"place"` // of the antenna
	HasPlace   bool          `json:"has_place"`
	HeadingRad nmea.Optional `json:"heading_rad"`
}
