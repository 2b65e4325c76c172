package instrument

import (
	"math"

	"beamwind/nmea"
)

// rudderCheck finds a rudder indicator that keeps one reading while the wind asks for another.
type rudderCheck struct {
	HeldRad   float64       `json:"heldRad"`
	HeldS     int           `json:"heldS"`     // since the reading changed, or since the last look
	NeededDeg nmea.Optional `json:"neededDeg"` // at the first look at this reading
	Stuck     bool          `json:"stuck"`
}

func (c *rudderCheck) stuck(rudderRad nmea.Optional, dtS int, neededDeg func() (float64, bool)) bool {
	const lookEveryS, otherDeg = 300, 0.5
	if !rudderRad.Valid {
		return false
	}
	if rudderRad.Value != c.HeldRad {
		*c = rudderCheck{HeldRad: rudderRad.Value}
	}
	c.HeldS += dtS
	if c.HeldS < lookEveryS {
		return c.Stuck
	}
	c.HeldS = 0
	switch deg, known := neededDeg(); {
	case !known:
	case !c.NeededDeg.Valid:
		c.NeededDeg = nmea.Some(deg)
	case math.Abs(deg-c.NeededDeg.Value) > otherDeg:
		c.Stuck = true
	}
	return c.Stuck
}
