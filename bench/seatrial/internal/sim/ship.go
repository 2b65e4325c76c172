package sim

import (
	"fmt"
	"math"

	"seatrial/internal/calc"
)

// Ship is a model in surge, sway, yaw and roll: Clarke's linear hull, cross-flow drag and an MMG rudder.
type Ship struct {
	Particulars
	Hidden
	Condition
	Motion

	sideWindShare float64 // the wind on her side over that at 10 m
	mastWindShare float64 // the wind at the anemometer over that at 10 m
	screw         screw
}

// Condition is how a ship differs from her configuration, and the water that she is in.
type Condition struct {
	DepthM       float64
	LostGMM      float64 // by which the stated GM is too high
	ListLeverM   float64 // of a weight that has shifted to starboard
	SternTrimM   float64
	OneScrewArmM float64 // the turning arm of the one screw that is left; zero when all work
}

// Motion is how a ship moves. Sway, yaw and heel are positive to starboard.
type Motion struct {
	HeadingRad   float64 // not wrapped: two turns to starboard add 4π
	SurgeMS      float64 // through the water
	SwayMS       float64 // through the water
	YawRateRadS  float64
	HeelRad      float64
	RollRateRadS float64
	RudderRad    float64
	Shaft        float64 // a share of full shaft speed

	// A pendulum feels these accelerations.
	lateralMS2 float64
	rollRadS2  float64
}

// Controls are the orders to the steering gear and the engine, which both take time to follow.
type Controls struct {
	RudderRad float64
	Shaft     float64 // a share of full shaft speed
}

// Surroundings are what acts on a ship from outside. The zero value is a flat calm.
type Surroundings struct {
	AirMS        ShipVector // the air's velocity at 10 m, relative to the water
	Load         Load       // of waves, tugs, a trawl or a cable
	WaveSlopeRad float64
	WaveGMM      float64 // the waves' change of GM
}

// NewShip returns a ship at rest in deep water, upright and heading north.
func NewShip(name ShipName) (*Ship, error) {
	const (
		deepWaterM = 200
		// The wind on her side is taken at a share of its mean height.
		sideHeightShare  = 0.75
		leastSideHeightM = 6
	)
	hidden, err := hiddenOf(name)
	if err != nil {
		return nil, err
	}
	particulars, err := readParticulars(name)
	if err != nil {
		return nil, fmt.Errorf("read the configuration of the %s: %w", name, err)
	}
	s := &Ship{Particulars: particulars, Hidden: hidden, Condition: Condition{DepthM: deepWaterM}}
	s.sideWindShare = windShareAt(max(sideHeightShare*s.SideAreaM2/s.OverallLengthM, leastSideHeightM))
	s.mastWindShare = windShareAt(s.MastHeightM)
	s.screw = s.fitScrew()
	return s, nil
}

// Step advances her motion by [StepS]. The caller keeps her position.
func (s *Ship) Step(controls Controls, around Surroundings) {
	const (
		surgeMassRatio = 1.06 // with the water that moves with her
		// The shares of the added mass in sway that act in surge during a turn, and in yaw.
		turnAddedShare = 0.6
		yawAddedShare  = 0.8
		// Her radius of gyration in yaw is a quarter of her length.
		lengthOverGyrationSquared = 16
	)
	s.moveRudder(controls.RudderRad)
	s.moveShaft(controls.Shaft)

	thrustN := s.thrustN()
	rudder := s.rudderLoad(thrustN)
	water := s.addHullLoad(rudder)
	water.YawNM += s.heelYawNM() + s.OneScrewArmM*thrustN
	wind := s.WindLoad(around.AirMS)

	before := s.Motion
	addedKg := s.swayAddedMassKg()
	turnN := (s.MassKg + turnAddedShare*addedKg) * before.SwayMS * before.YawRateRadS
	aheadN := usefulThrustShare*thrustN - s.resistanceN(before.SurgeMS) + water.AheadN + turnN + wind.AheadN + around.Load.AheadN
	starboardN := water.StarboardN + wind.StarboardN + around.Load.StarboardN - s.MassKg*before.SurgeMS*before.YawRateRadS
	yawNM := water.YawNM + wind.YawNM + around.Load.YawNM
	swayMS2 := starboardN / (s.MassKg + addedKg)
	yawInertiaKgM2 := s.LengthM * s.LengthM * (s.MassKg + yawAddedShare*addedKg) / lengthOverGyrationSquared

	s.SurgeMS += StepS * aheadN / (surgeMassRatio * s.MassKg)
	s.SwayMS += StepS * swayMS2
	s.YawRateRadS += StepS * yawNM / yawInertiaKgM2
	s.HeadingRad += StepS * s.YawRateRadS
	s.lateralMS2 = swayMS2 + before.SurgeMS*before.YawRateRadS
	s.roll(wind.StarboardN, before.SurgeMS, around)
}

// WaterVelocityMS returns her velocity through the water.
func (s *Ship) WaterVelocityMS() EarthVector {
	sin, cos := math.Sincos(s.HeadingRad)
	return EarthVector{
		North: s.SurgeMS*cos - s.SwayMS*sin,
		East:  s.SurgeMS*sin + s.SwayMS*cos,
	}
}

func (s *Ship) topSpeedMS() float64 { return s.TopSpeedKn * calc.MSPerKn }
