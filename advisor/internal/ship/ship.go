// Package ship holds her description and her prepared loadings. They are shared, and never changed.
package ship

import (
	"cmp"
	"fmt"
	"time"

	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/model/helm"
)

// Limits are the configured thresholds. The advisor's Config describes them.
type Limits struct {
	RiseS, ClearS int // the delays of alerts
	WindLostAfter time.Duration
	Hysteresis    float64

	HighWindMS, HighGustMS float64
	GustMarginFraction     float64
	CapsizePerHour         float64
	LowGMFraction          float64
	UnexplainedListRad     float64
	HeavyRollRad           float64
	ExtremeHeelRad         float64
	LeastWaveHeightM       float64
	HeavySeaM              float64

	CounterRudderRad float64
	DriftLimitRad    float64
	SteerageSpeedMS  float64
	RudderReserve    float64
	TugPullN         float64
}

// ClearingShare is the share of its threshold at which an alert clears.
func (l *Limits) ClearingShare() float64 { return 1 - l.Hysteresis }

// Ship is the ship as configured.
type Ship struct {
	model.Ship
	Limits
	Environment model.Environment
	Loadings    []*Loading // one for each condition

	helmLimits helm.Limits
}

// New prepares every condition. There may be none.
func New(described model.Ship, environment model.Environment, limits Limits, helmLimits helm.Limits) (*Ship, error) {
	s := &Ship{Ship: described, Limits: limits, Environment: environment, helmLimits: helmLimits}
	for _, c := range described.Conditions {
		l, err := s.prepare(c)
		if err != nil {
			return nil, fmt.Errorf("condition %q: %w", c.Name, err)
		}
		l.Booklet = l
		s.Loadings = append(s.Loadings, l)
	}
	return s, nil
}

// Find returns the configured condition of this name, or nil.
func (s *Ship) Find(name string) *Loading {
	for _, l := range s.Loadings {
		if l.Condition.Name == name {
			return l
		}
	}
	return nil
}

// Booklet returns the configured condition of this name, or else the first. It is nil if there are none.
func (s *Ship) Booklet(name string) *Loading {
	if len(s.Loadings) == 0 {
		return nil
	}
	return cmp.Or(s.Find(name), s.Loadings[0])
}

// ExtremeHeelDeg is the heel that raises extreme-heel. The loading may be nil.
func (s *Ship) ExtremeHeelDeg(l *Loading) float64 {
	deg := 25.0
	if l != nil && l.Condition.FloodingRad > 0 {
		deg = min(deg, 0.9*l.Condition.FloodingRad/units.Degree)
	}
	return cmp.Or(s.ExtremeHeelRad/units.Degree, deg)
}

// HeavyRollDeg is the roll that raises heavy-roll. The loading may be nil.
func (s *Ship) HeavyRollDeg(l *Loading) float64 {
	const shipM, craftM = 60, 24
	smallness := 0.0
	if s.LengthOverallM > 0 {
		smallness = min(max((shipM-s.LengthOverallM)/(shipM-craftM), 0), 1)
	}
	return cmp.Or(s.HeavyRollRad/units.Degree, min(18+4*smallness, 0.9*s.ExtremeHeelDeg(l)))
}
