package handcheck

import (
	"math"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// Each trial takes its own copy of a ship at rest.

const trialShaft = 0.85 // of full shaft speed

func bringToTrialSpeed(ship *sim.Ship) {
	ship.SurgeMS = trialShaft * ship.TopSpeedKn * calc.MSPerKn
	ship.Shaft = trialShaft
}

func steer(ship *sim.Ship, rudderRad float64) {
	ship.Step(sim.Controls{RudderRad: rudderRad, Shaft: trialShaft}, sim.Surroundings{})
}

type circle struct {
	diameterLengths float64 // the tactical diameter
	advanceLengths  float64
	heelDeg         float64 // the greatest, outward
}

// turnCircle turns her through 180° with the rudder hard to starboard.
func turnCircle(ship sim.Ship) circle {
	const hardOverRad = 35 * calc.RadPerDeg
	bringToTrialSpeed(&ship)
	var northM, eastM, advanceM, heelRad float64
	for ship.HeadingRad < math.Pi {
		steer(&ship, hardOverRad)
		velocityMS := ship.WaterVelocityMS()
		northM += sim.StepS * velocityMS.North
		eastM += sim.StepS * velocityMS.East
		heelRad = min(heelRad, ship.HeelRad)
		if ship.HeadingRad < math.Pi/2 {
			advanceM = northM
		}
	}
	return circle{
		diameterLengths: eastM / ship.LengthM,
		advanceLengths:  advanceM / ship.LengthM,
		heelDeg:         -heelRad / calc.RadPerDeg,
	}
}

// zigzagOvershootDeg is the first overshoot of a 10°/10° zigzag.
func zigzagOvershootDeg(ship sim.Ship) float64 {
	const (
		zigzagDeg = 10
		zigzagRad = zigzagDeg * calc.RadPerDeg
	)
	bringToTrialSpeed(&ship)
	for ship.HeadingRad < zigzagRad {
		steer(&ship, zigzagRad)
	}
	for ship.YawRateRadS > 0 && ship.HeadingRad < math.Pi {
		steer(&ship, -zigzagRad)
	}
	return ship.HeadingRad/calc.RadPerDeg - zigzagDeg
}

// rollPeriodS lets her go from a small heel, and times two whole rolls.
func rollPeriodS(ship sim.Ship) float64 {
	const (
		startRad = 3 * calc.RadPerDeg
		rolls    = 2
	)
	ship.HeelRad = startRad
	var elapsedS float64
	for reversals := 0; reversals < 2*rolls; {
		beforeRadS := ship.RollRateRadS
		ship.Step(sim.Controls{}, sim.Surroundings{})
		elapsedS += sim.StepS
		if beforeRadS*ship.RollRateRadS < 0 {
			reversals++
		}
	}
	return elapsedS / rolls
}

// beamWindHeelDeg is her steady heel when she is held beam-on to the wind of the IMO weather criterion.
func beamWindHeelDeg(ship sim.Ship) float64 {
	const (
		windMS  = 26
		settleS = 1000
	)
	airMS := sim.ShipVector{Starboard: -windMS}
	held := sim.Surroundings{AirMS: airMS, Load: sim.Load{StarboardN: -ship.WindLoad(airMS).StarboardN}}
	for range int(settleS / sim.StepS) {
		ship.Step(sim.Controls{}, held)
		ship.SurgeMS = 0
		ship.SwayMS = 0
		ship.YawRateRadS = 0
	}
	return -ship.HeelRad / calc.RadPerDeg
}

// beamWindHeelByHandDeg is the criterion's heeling lever over her GM.
func beamWindHeelByHandDeg(ship *sim.Ship) float64 {
	const pressurePa = 504
	momentNM := pressurePa * ship.SideAreaM2 * (ship.SideHeightM + ship.DraughtM/2)
	return momentNM / (ship.MassKg * sim.GravityMS2 * ship.GMM) / calc.RadPerDeg
}
