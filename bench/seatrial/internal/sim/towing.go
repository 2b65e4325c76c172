package sim

import (
	"math"

	"seatrial/internal/calc"
)

// hold returns the load of thrusters, tugs and lines. They are ideal: they cancel the wind, and
// bring her to the ordered speed and the autopilot's aim. It also notes the bow thruster's share.
func (v *Voyage) hold() Load {
	const (
		thrusterSpacingShare = 0.9 // of her length, between the forces at bow and stern
		useSmoothingS        = 60
		surgeResponseS       = 15
		mostSurgeMS2         = 0.03
		swayResponseS        = 4
		inertiaDivisor       = 10
		headingResponseS2    = 100
		yawResponseS         = 5
	)
	ship := v.Ship
	wind := ship.WindLoad(v.wind.overHullMS.inShipAxes(ship.HeadingRad))
	bowN := math.Abs(wind.StarboardN/2 + wind.YawNM/(thrusterSpacingShare*ship.LengthM))
	v.truth.ThrusterUse += (bowN/ship.ThrusterN - v.truth.ThrusterUse) * StepS / useSmoothingS

	groundMS := v.groundMS.inShipAxes(ship.HeadingRad)
	surgeMS2 := calc.Clamp((v.Orders.SpeedKn*calc.MSPerKn-groundMS.Ahead)/surgeResponseS, mostSurgeMS2)
	offRad := calc.SignedRad(v.autopilot.aimRad - ship.HeadingRad)
	yawRadS2 := offRad/headingResponseS2 + (v.autopilot.aimRateRadS-ship.YawRateRadS)/yawResponseS
	inertiaKgM2 := ship.MassKg * ship.LengthM * ship.LengthM / inertiaDivisor
	return Load{
		AheadN:     ship.MassKg*surgeMS2 - wind.AheadN,
		StarboardN: -ship.MassKg*groundMS.Starboard/swayResponseS - wind.StarboardN,
		YawNM:      inertiaKgM2*yawRadS2 - wind.YawNM,
	}
}

// trawlLoad is the load of warps that lead from the stern, against the stern's motion.
func trawlLoad(ship *Ship, pullN float64) Load {
	const (
		armShare     = 0.45 // of her length, aft of midships
		leastSpeedMS = 1
	)
	sternSwayMS := ship.SwayMS - ship.LengthM*ship.YawRateRadS/2
	return Load{
		AheadN: -pullN,
		YawNM:  armShare * ship.LengthM * pullN * sternSwayMS / max(ship.SurgeMS, leastSpeedMS),
	}
}
