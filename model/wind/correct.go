package wind

import (
	"math"
	"sort"

	"beamwind/model"
)

// maxHeelRad bounds the heel correction at a factor of √2. Past it the sensor
// stands in the hull's wake, and dividing by the cosine would only magnify noise.
const maxHeelRad = math.Pi / 4

// Attitude is how the ship lies at the moment of a reading. Leave a field zero
// when it is unknown, and its correction is not made.
type Attitude struct {
	HeelRad      float64 // positive to starboard
	RollRateRadS float64 // positive when rolling to starboard
}

// Correct turns an anemometer's reading into the apparent wind off the bow, -π
// to π, at the sensor's height. It applies the zero line, then the distortion
// table, then mast motion and heel where the mounting asks for them.
func Correct(m model.Mounting, read Vector, a Attitude) Vector {
	v := Vector{SpeedMS: read.SpeedMS, FromRad: read.FromRad + m.ZeroLineRad}
	if len(m.Distortion) > 0 {
		factor, offset := distortionAt(m.Distortion, Wrap(v.FromRad))
		v = Vector{SpeedMS: v.SpeedMS * factor, FromRad: v.FromRad + offset}
	}
	swinging := m.CorrectMastMotion && a.RollRateRadS != 0
	heeled := m.CorrectHeel && a.HeelRad != 0
	if !swinging && !heeled {
		v.FromRad = Signed(v.FromRad)
		return v
	}

	// The sensor swings in its own plane, about an axis near the waterline, so
	// it feels all of its motion but only cos(heel) of the cross wind.
	ahead, starboard := v.Components()
	if swinging {
		starboard -= m.HeightM * a.RollRateRadS
	}
	if heeled {
		starboard /= math.Cos(min(math.Abs(a.HeelRad), maxHeelRad))
	}
	return FromComponents(ahead, starboard)
}

// distortionAt interpolates between the rows on either side of an angle, across
// the bow if need be.
func distortionAt(rows []model.Distortion, angleRad float64) (factor, offsetRad float64) {
	next := sort.Search(len(rows), func(i int) bool { return rows[i].AngleRad > angleRad })
	lo, hi := rows[(next+len(rows)-1)%len(rows)], rows[next%len(rows)]
	share := 0.0
	if span := Wrap(hi.AngleRad - lo.AngleRad); span > 0 {
		share = Wrap(angleRad-lo.AngleRad) / span
	}
	return lo.SpeedFactor + share*(hi.SpeedFactor-lo.SpeedFactor),
		lo.OffsetRad + share*Signed(hi.OffsetRad-lo.OffsetRad)
}
