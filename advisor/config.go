package advisor

import (
	"errors"
	"time"

	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/model/helm"
)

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

	// In these, zero is the default.
	Master MasterLimits
	Heel   HeelThresholds
	Waves  WaveThresholds
}

// MasterLimits add to the master's limit on the steady wind. They need no booklet data.
type MasterLimits struct {
	GustMS float64 // zero is no limit
	Sound  bool    // high-wind is a warning, and not a silent caution
}

// HeelThresholds say when the measured heel raises its alerts. Zero is the default.
type HeelThresholds struct {
	HeavyRollRad   float64 // 18°, rising to 22° for a small craft
	ExtremeHeelRad float64 // 25°, or nine tenths of the flooding angle if that is less
}

// WaveThresholds say when entered waves raise their alert. Zero is the default.
type WaveThresholds struct {
	// LeastHeightM is the height under which waves have no dangerous sectors.
	// The default is a fiftieth of her length, and from 1 to 3 m.
	LeastHeightM float64
	// HeavyHeightM is the height from which the advice is to heave to. Zero is 4 m, or 0.03 of her length if that is more.
	HeavyHeightM float64
}

// Handling holds the limits and help that bear on steering and berthing.
type Handling struct {
	DriftLimitRad   float64
	SteerageSpeedMS float64 // below it she is held by thrusters and tugs, not steered
	TugPullN        float64 // of the tugs that she has in harbour, together
	TugMargin       float64 // bollard pull asked for, over the force needed
	// RudderReserve multiplies the predicted rudder and drift for counter-rudder, until
	// a condition is calibrated or learned. Zero is 1.5.
	RudderReserve float64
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
			CounterRudderRad:   20 * units.Degree,
			CapsizePerHour:     0.001,
			LowGMFraction:      0.65,
			UnexplainedListRad: 5 * units.Degree,
		},
		Handling: Handling{DriftLimitRad: 20 * units.Degree, SteerageSpeedMS: 1, TugMargin: 1.25},
	}
}

// check refuses settings with which an alert could never rise or never clear,
// such as those of a Config that did not begin as [DefaultConfig].
func (c *Config) check() error {
	t := &c.Alerts
	switch {
	case c.StaleAfter <= 0:
		return errors.New("StaleAfter must be positive; begin with DefaultConfig")
	case t.RiseAfter < 0 || t.ClearAfter < 0 || t.RepeatAfter <= 0 || t.WindLostAfter <= 0:
		return errors.New("an alert's delay is negative, or RepeatAfter or WindLostAfter is zero")
	case !(t.Hysteresis >= 0 && t.Hysteresis < 1):
		return errors.New("the hysteresis must be at least 0 and under 1")
	}
	for _, v := range []float64{t.HighWindMS, t.GustMarginFraction, t.CounterRudderRad, t.CapsizePerHour, t.LowGMFraction, t.UnexplainedListRad} {
		if !(v > 0) {
			return errors.New("every alert threshold must be positive")
		}
	}
	for _, v := range []float64{t.Master.GustMS, t.Heel.HeavyRollRad, t.Heel.ExtremeHeelRad, t.Waves.LeastHeightM, t.Waves.HeavyHeightM} {
		if !(v >= 0) {
			return errors.New("no alert threshold may be negative")
		}
	}
	return nil
}

// HelmLimits returns the settings that the steering model takes.
func (c *Config) HelmLimits() helm.Limits {
	return helm.Limits{
		AdvisoryRudderRad: c.Alerts.CounterRudderRad,
		DriftRad:          c.Handling.DriftLimitRad,
		SteerageSpeedMS:   c.Handling.SteerageSpeedMS,
		TugPullN:          c.Handling.TugPullN,
		TugMargin:         c.Handling.TugMargin,
	}
}

func (c *Config) limits() ship.Limits {
	t := &c.Alerts
	return ship.Limits{
		RiseS:              window.Seconds(t.RiseAfter),
		ClearS:             window.Seconds(t.ClearAfter),
		WindLostAfter:      t.WindLostAfter,
		Hysteresis:         t.Hysteresis,
		HighWindMS:         t.HighWindMS,
		HighGustMS:         t.Master.GustMS,
		GustMarginFraction: t.GustMarginFraction,
		CapsizePerHour:     t.CapsizePerHour,
		LowGMFraction:      t.LowGMFraction,
		UnexplainedListRad: t.UnexplainedListRad,
		HeavyRollRad:       t.Heel.HeavyRollRad,
		ExtremeHeelRad:     t.Heel.ExtremeHeelRad,
		LeastWaveHeightM:   t.Waves.LeastHeightM,
		HeavySeaM:          t.Waves.HeavyHeightM,
		CounterRudderRad:   t.CounterRudderRad,
		DriftLimitRad:      c.Handling.DriftLimitRad,
		SteerageSpeedMS:    c.Handling.SteerageSpeedMS,
		RudderReserve:      c.Handling.RudderReserve,
		TugPullN:           c.Handling.TugPullN,
	}
}
