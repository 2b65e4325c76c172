package sim

import (
	"math"

	"seatrial/internal/calc"
)

// EarthVector is a position, velocity or force in the earth's axes.
type EarthVector struct{ North, East float64 }

// ShipVector is a velocity or force in the ship's axes.
type ShipVector struct{ Ahead, Starboard float64 }

// Load is a horizontal force on the ship. A positive moment turns her to starboard.
type Load struct{ AheadN, StarboardN, YawNM float64 }

func (l Load) plus(other Load) Load {
	return Load{
		AheadN:     l.AheadN + other.AheadN,
		StarboardN: l.StarboardN + other.StarboardN,
		YawNM:      l.YawNM + other.YawNM,
	}
}

// Toward returns the vector of a length and a compass direction.
func Toward(directionDeg, length float64) EarthVector {
	return EarthVector{
		North: length * math.Cos(directionDeg*calc.RadPerDeg),
		East:  length * math.Sin(directionDeg*calc.RadPerDeg),
	}
}

// Minus returns v less other.
func (v EarthVector) Minus(other EarthVector) EarthVector {
	return EarthVector{North: v.North - other.North, East: v.East - other.East}
}

// Length returns the vector's length.
func (v EarthVector) Length() float64 { return math.Hypot(v.North, v.East) }

// DirectionRad returns the vector's direction, from -π to π clockwise from north.
func (v EarthVector) DirectionRad() float64 { return math.Atan2(v.East, v.North) }

func (v EarthVector) inShipAxes(headingRad float64) ShipVector {
	sin, cos := math.Sincos(headingRad)
	return ShipVector{
		Ahead:     v.North*cos + v.East*sin,
		Starboard: v.East*cos - v.North*sin,
	}
}
