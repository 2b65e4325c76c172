package ship

import (
	"errors"
	"fmt"

	"beamwind/advisor/internal/figure"
	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/model/capsize"
	"beamwind/model/helm"
	"beamwind/model/stability"
	"beamwind/model/windload"
)

// Loading holds the work that is done once for a loading condition.
type Loading struct {
	Condition   model.Condition
	Booklet     *Loading // the configured condition that it is, or starts from
	Loads       *windload.Model
	Caveats     windload.Caveats
	Helm        *helm.Model
	Particulars helm.Particulars
	Stability   *stability.Assessment // nil without booklet data
	Capsize     *capsize.Model        // nil also where she has no range of stability
}

func (s *Ship) prepare(c model.Condition) (*Loading, error) {
	loads, err := windload.New(s.Ship, c)
	if err != nil {
		return nil, fmt.Errorf("windage: %w", err)
	}
	steered, err := helm.New(s.Ship, c, loads, s.helmLimits)
	if err != nil {
		return nil, fmt.Errorf("steering: %w", err)
	}
	l := &Loading{Condition: c, Loads: loads, Caveats: loads.Caveats(), Helm: steered, Particulars: steered.Particulars()}
	if err := l.prepareStability(s.Ship); err != nil {
		return nil, fmt.Errorf("stability: %w", err)
	}
	return l, nil
}

func (l *Loading) prepareStability(ship model.Ship) error {
	s, err := stability.Assess(ship, l.Condition, l.Loads.StabilitySide())
	if _, noBooklet := errors.AsType[*stability.MissingError](err); noBooklet {
		return nil
	}
	if err != nil {
		return err
	}
	l.Stability = s
	// A ship with no positive GM has no estimate, and already fails the Code.
	if m, err := capsize.New(ship, l.Condition, s); err == nil {
		l.Capsize = m
	}
	return nil
}

// HasBooklet reports whether there is a ship, with stability data for this condition.
func (l *Loading) HasBooklet() bool { return l != nil && l.Stability != nil }

// HasCapsizeModel reports whether her capsizing can be estimated.
func (l *Loading) HasCapsizeModel() bool { return l != nil && l.Capsize != nil }

// HasRollPeriod reports whether she has a stated period with which a measured one may be compared.
func (l *Loading) HasRollPeriod() bool { return l.HasBooklet() && !l.Stability.Roll.PeriodPoor }

// HeelLimitDeg is her limit on steady heel. With no booklet data it is the IS Code's.
func (l *Loading) HeelLimitDeg() float64 {
	const codeDeg = 16
	if l.HasBooklet() {
		return l.Stability.HeelLimitRad / units.Degree
	}
	return codeDeg
}

// LeverM returns the heeling lever of a wind's load, positive to starboard.
func (l *Loading) LeverM(load windload.Load) figure.Number {
	return figure.Maybe(stability.HeelingLever(&l.Condition, load.KNm, load.YN))
}

// HeelDeg returns the heel at which GZ meets a lever.
func (l *Loading) HeelDeg(leverM figure.Number) figure.Number {
	if l.Stability == nil || !leverM.Valid {
		return figure.Number{}
	}
	rad, ok := l.Stability.Heel(leverM.Value)
	return figure.Maybe(rad/units.Degree, ok)
}
