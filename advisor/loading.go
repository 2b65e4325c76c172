package advisor

import (
	"errors"
	"fmt"

	"beamwind/model"
	"beamwind/model/capsize"
	"beamwind/model/helm"
	"beamwind/model/stability"
	"beamwind/model/windload"
)

// loading holds the work that is done once for a loading condition.
type loading struct {
	condition  model.Condition
	loads      *windload.Model
	helm       *helm.Model
	maxSpeedMS float64
	stability  *stability.Assessment // nil without booklet data
	capsize    *capsize.Model        // nil also where she has no range of stability
	flags      flagSet
}

func newLoading(cfg *Config, c model.Condition) (*loading, error) {
	l := &loading{condition: c}
	var err error
	if l.loads, err = windload.New(cfg.Ship, c); err != nil {
		return nil, fmt.Errorf("windage: %w", err)
	}
	caveats := l.loads.Caveats()
	l.flags.setIf(caveats.Estimated, flagEstimatedWindage)
	l.flags.setIf(caveats.Extrapolated, flagExtrapolatedWindage)
	l.flags.setIf(caveats.OutOfRange, flagWindModelRange)
	l.flags.setIf(caveats.BorrowedHeelArm, flagBorrowedHeelArm)
	l.flags.setIf(caveats.BorrowedYawArm, flagBorrowedYawArm)

	if err := l.prepareHelm(cfg); err != nil {
		return nil, fmt.Errorf("steering: %w", err)
	}
	if err := l.prepareStability(cfg.Ship); err != nil {
		return nil, fmt.Errorf("stability: %w", err)
	}
	return l, nil
}

func (l *loading) prepareHelm(cfg *Config) (err error) {
	if l.helm, err = helm.New(cfg.Ship, l.condition, l.loads, cfg.HelmLimits()); err != nil {
		return err
	}
	p := l.helm.Particulars()
	l.maxSpeedMS = p.MaxSpeedMS
	l.flags.setIf(p.EstimatedHull || p.EstimatedInteraction, flagEstimatedHull)
	l.flags.setIf(len(p.Estimated) > 0, flagEstimatedSteering)
	l.flags.setIf(len(p.OutOfRange) > 0, flagHullRange)
	l.flags.setIf(p.Twin, flagTwinScrew)
	l.flags.setIf(!p.Calibrated, flagUncalibrated)
	return nil
}

func (l *loading) prepareStability(ship model.Ship) error {
	p := l.loads.Particulars()
	s, err := stability.Assess(ship, l.condition, stability.Lateral{AreaM2: p.LateralAreaM2, CentroidHeightM: p.CentroidHeightM})
	if missing := new(stability.MissingError); errors.As(err, &missing) {
		l.flags.setIf(true, flagNoStabilityData)
		return nil
	} else if err != nil {
		return err
	}
	l.stability = s
	l.flags.setIf(len(s.Assumed) > 0, flagAssumedStabilityData)
	l.flags.setIf(!s.Roll.InRange, flagRollFormulaRange)

	// A ship with no positive GM has no estimate, and already fails the Code.
	if m, err := capsize.New(ship, l.condition, s); err == nil {
		l.capsize = m
		l.flags.setIf(m.Particulars().DampingAssumed, flagAssumedDamping)
		l.flags.setIf(m.Particulars().Clamped, flagCapsizeClamped)
	}
	return nil
}

// heelDeg returns the heel at which GZ meets a lever.
func (l *loading) heelDeg(leverM Number) Number {
	if l.stability == nil || !leverM.Valid {
		return Number{}
	}
	rad, ok := l.stability.Heel(leverM.Value)
	return maybe(rad/degree, ok)
}
