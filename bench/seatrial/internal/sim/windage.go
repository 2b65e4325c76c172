package sim

import "math"

// WindLoad uses Blendermann's form. It takes the air's velocity at 10 m, relative to the water.
func (s *Ship) WindLoad(airMS ShipVector) Load {
	// The centre of pressure moves toward the windward end, by this share of her length.
	const centreShiftPerRad = 0.18

	fromAheadMS := s.SurgeMS - s.sideWindShare*airMS.Ahead
	fromStarboardMS := s.SwayMS - s.sideWindShare*airMS.Starboard
	angleRad := math.Atan2(fromStarboardMS, fromAheadMS)
	sin, cos := math.Sincos(angleRad)

	dynamicPa := 0.5 * airDensityKgM3 * (fromAheadMS*fromAheadMS + fromStarboardMS*fromStarboardMS)
	dragRatio := s.LongitudinalDrag * s.FrontAreaM2 / s.SideAreaM2 / s.LateralDrag
	pressurePa := dynamicPa / (1 - s.CrossForce/2*(1-dragRatio)*4*sin*sin*cos*cos)
	starboardN := -pressurePa * s.SideAreaM2 * s.LateralDrag * sin
	centreForwardM := s.SideForwardM - centreShiftPerRad*s.OverallLengthM*(math.Abs(angleRad)-math.Pi/2)
	return Load{
		AheadN:     -pressurePa * s.FrontAreaM2 * s.LongitudinalDrag * cos,
		StarboardN: starboardN,
		YawNM:      starboardN * centreForwardM,
	}
}
