package instrument

import (
	"math"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// Way is how the ship is moving and lying at one moment.
type Way struct {
	HeadingRad nmea.Optional `json:"headingRad"`
	Ground     wind.Motion   `json:"ground"`
	Water      wind.Motion   `json:"water"`
	HasGround  bool          `json:"hasGround"`
	HasWater   bool          `json:"hasWater"`
	// AssumedCourse is set where, for want of a heading or a course, she is taken
	// to move over the ground the way she points.
	AssumedCourse bool `json:"assumedCourse"`
	// GroundSpeedProved is set where her rudder has shown that GNSS is right and the log wrong.
	GroundSpeedProved bool          `json:"groundSpeedProved"`
	Attitude          wind.Attitude `json:"attitude"`
}

// Rank orders the kinds of wind by how well they stand for the true one. The
// numbers are kept in histories, and must not change.
type Rank uint8

// The ranks.
const (
	NoWind            Rank = 0
	DoubtedWind       Rank = 1 // from a sensor that was last seen at odds with its twin
	ApparentWind      Rank = 2
	SensorWind        Rank = 3 // the instrument's own true wind
	AssumedGroundWind Rank = 4
	WaterWind         Rank = 5
	GroundWind        Rank = 6
)

// Best returns the motion to take out of the apparent wind, and the rank of the result.
func (w *Way) Best() (wind.Motion, Rank) {
	switch {
	case w.HasGround && !w.AssumedCourse:
		return w.Ground, GroundWind
	case w.HasWater:
		return w.Water, WaterWind
	case w.HasGround:
		return w.Ground, AssumedGroundWind
	}
	return wind.Motion{}, ApparentWind
}

// SpeedGrade orders the sources of her speed for steering. The numbers are kept in histories, and must not change.
type SpeedGrade uint8

// The grades.
const (
	NoSpeed           SpeedGrade = 0
	SpeedOverGround   SpeedGrade = 1
	SpeedThroughWater SpeedGrade = 2
)

// SteeringSpeed returns her speed ahead, and its grade.
func (w *Way) SteeringSpeed() (speedMS float64, grade SpeedGrade) {
	switch {
	case w.HasWater:
		return w.Water.AheadMS, SpeedThroughWater
	case w.GroundSpeedProved:
		return w.Ground.AheadMS, SpeedThroughWater
	case w.HasGround:
		return w.Ground.AheadMS, SpeedOverGround
	}
	return 0, NoSpeed
}

// GroundSpeedMS is zero when it is unknown.
func (w *Way) GroundSpeedMS() float64 { return SpeedOf(w.Ground) }

// SpeedOf returns the size of a motion.
func SpeedOf(m wind.Motion) float64 {
	return math.Sqrt(m.AheadMS*m.AheadMS + m.StarboardMS*m.StarboardMS)
}
