package sensors

import (
	"slices"

	"beamwind/advisor/internal/sensors/instrument"
)

// Memory is what the sensors keep across a restart: what is held against each instrument.
// Fields may be added, and none may change its meaning.
type Memory struct {
	// Stopped names the anemometers that had dropped to zero. After a restart nothing else would tell that from a calm.
	Stopped     []string           `json:"stopped_anemometers,omitempty"`
	Anemometers []anemometerMemory `json:"anemometers,omitempty"`

	instrument.Doubts

	HadGroundWind bool    `json:"had_ground_wind,omitempty"`
	LastSpeedMS   float64 `json:"last_speed_ms,omitempty"`
}

type anemometerMemory struct {
	Name      string            `json:"name"`
	Fault     instrument.Health `json:"fault,omitempty"`
	Odd       bool              `json:"odd,omitempty"` // it was at odds with its twin
	Shortfall float64           `json:"shortfall"`
	Doubts    doubts            `json:"doubts,omitzero"`
	// How she heeled while the anemometer was believed.
	Heel [2]heelPair `json:"heel,omitzero"`
}

// Memory returns what should survive a restart.
func (s *Sensors) Memory() Memory {
	a := &s.Anemometers
	m := Memory{
		Anemometers:   slices.Clone(a.Remembered),
		Doubts:        s.Doubts(),
		HadGroundWind: a.HadGroundWind,
		LastSpeedMS:   a.LastSpeedMS,
	}
	for _, each := range a.Series {
		kept := anemometerMemory{each.Name, each.Self.Fault, each.doubted(), each.Shortfall, each.Doubts, each.Heel.Earlier}
		if kept != (anemometerMemory{Name: each.Name, Shortfall: 1}) {
			m.Anemometers = append(m.Anemometers, kept)
		}
		if each.Self.Fault == instrument.AtZero {
			m.Stopped = append(m.Stopped, each.Name)
		}
	}
	return m
}

// Restore takes up what [Sensors.Memory] returned.
func (s *Sensors) Restore(m Memory) {
	s.Panel.Restore(m.Doubts)

	a := &s.Anemometers
	a.HadGroundWind = m.HadGroundWind
	a.LastSpeedMS = m.LastSpeedMS
	a.Remembered = m.Anemometers[:min(len(m.Anemometers), len(a.setups)+maxExtraSeries)]
	if len(m.Anemometers) == 0 { // as in a memory that has only the names
		for _, name := range m.Stopped {
			a.Remembered = append(a.Remembered, anemometerMemory{Name: name, Fault: instrument.AtZero})
		}
	}
	// One that has been heard, as before a checkpoint, holds its own doubts.
	a.Remembered = slices.DeleteFunc(a.Remembered, func(m anemometerMemory) bool {
		series := a.named(m.Name)
		return series != nil && series.Heard
	})
}

// recall gives an anemometer that has just spoken what was held against it before a restart.
func (a *anemometers) recall(s *anemometer, now instant) {
	i := slices.IndexFunc(a.Remembered, func(m anemometerMemory) bool { return m.Name == s.Name })
	if i < 0 {
		return
	}
	m := a.Remembered[i]
	a.Remembered = slices.Delete(a.Remembered, i, i+1)
	s.Shortfall = max(m.Shortfall, 1)
	s.Doubts = m.Doubts
	s.Heel.Earlier = m.Heel
	s.Self.Fault = m.Fault
	if m.Fault == instrument.AtZero {
		s.Self.UsualMS = suddenDropFromMS
	}
	if m.Odd {
		s.OddTicks = oddTicks
		s.OddAt = now
	}
}
