package advisor

import (
	"math"
	"time"

	"beamwind/model"
)

const degree = math.Pi / 180

// Config is all that an [Advisor] is told before it starts. Begin with [DefaultConfig].
type Config struct {
	// Ship may have no conditions, and the advisor then reports the wind only.
	Ship        model.Ship
	Environment model.Environment
	// Anemometers lists the wind sensors to use. With none, every sender of wind
	// is used and taken to be at 10 m.
	Anemometers []Anemometer
	// StaleAfter is the age at which wind, heading and speed no longer count.
	StaleAfter time.Duration
	Alerts     Thresholds
	Handling   Handling
}

// Anemometer picks one wind sensor's sentences. An empty Input, Talker or Source
// matches any.
type Anemometer struct {
	Name                  string
	Input, Talker, Source string
	Mounting              model.Mounting
	// Averaging is the time over which the instrument damps its output; zero for none.
	Averaging time.Duration
}

// Thresholds say when alerts rise and clear.
type Thresholds struct {
	RiseAfter     time.Duration // a gust raises its alert at once
	ClearAfter    time.Duration
	RepeatAfter   time.Duration // an unacknowledged warning sounds again
	WindLostAfter time.Duration
	Hysteresis    float64 // the fraction inside its threshold at which an alert clears

	HighWindMS         float64
	GustMarginFraction float64 // of the limiting wind or gust
	CounterRudderRad   float64
	CapsizePerHour     float64
	LowGMFraction      float64 // of the condition's GM
	UnexplainedListRad float64
}

// Handling holds the limits and help that bear on steering and berthing.
type Handling struct {
	DriftLimitRad   float64
	SteerageSpeedMS float64 // below it she is held by thrusters and tugs, not steered
	TugPullN        float64 // of the tugs that she has in harbour, together
	TugMargin       float64 // bollard pull asked for, over the force needed
}

// DefaultConfig returns the default settings, with no ship.
func DefaultConfig() Config {
	return Config{
		Environment: model.Environment{
			Terrain:            model.Terrain{Kind: model.Sea},
			AirDensityKgM3:     1.225,
			MeanPressureWeight: 0.6,
		},
		StaleAfter: 5 * time.Second,
		Alerts: Thresholds{
			RiseAfter:          10 * time.Second,
			ClearAfter:         60 * time.Second,
			RepeatAfter:        4 * time.Minute,
			WindLostAfter:      10 * time.Second,
			Hysteresis:         0.1,
			HighWindMS:         20,
			GustMarginFraction: 0.85,
			CounterRudderRad:   20 * degree,
			CapsizePerHour:     0.001,
			LowGMFraction:      0.65,
			UnexplainedListRad: 5 * degree,
		},
		Handling: Handling{DriftLimitRad: 20 * degree, SteerageSpeedMS: 1, TugMargin: 1.25},
	}
}
