package sensors

import (
	"cmp"
	"slices"
	"time"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/nmea"
)

// Memory is what the sensors keep across a restart: what is held against each instrument, and
// what the wind was. Fields may be added, and none may change its meaning.
type Memory struct {
	// Stopped names the anemometers that had dropped to zero. The first release keeps nothing else of them.
	Stopped     []string           `json:"stopped_anemometers,omitempty"`
	Anemometers []anemometerMemory `json:"anemometers,omitempty"`
	instrument.Doubts

	HadGroundWind bool          `json:"had_ground_wind,omitempty"`
	LastSpeedMS   float64       `json:"last_speed_ms,omitempty"`
	Bound         bound         `json:"wind_bound,omitzero"`
	Gust          pastGust      `json:"gust,omitzero"`
	ListDeg       nmea.Optional `json:"list_deg,omitzero"`
	ToWindward    bool          `json:"heels_to_windward,omitempty"`
	Turns         turnMemory    `json:"turn_heel,omitzero"`
}

// pastGust is the highest gust of ten minutes, at 10 m over the sea.
type pastGust struct {
	SpeedMS float64 `json:"speed_ms"`
	At      instant `json:"at"`
}

type anemometerMemory struct {
	Name      string  `json:"name"`
	Odd       bool    `json:"odd,omitempty"` // it was at odds with its twin
	Shortfall float64 `json:"shortfall"`
	Doubts    doubts  `json:"doubts,omitzero"`
	// Fault is where earlier versions kept a frozen or zero reading.
	Fault instrument.Health `json:"fault,omitempty"`
}

type doubts struct {
	Trust    instrument.Trust `json:"trust"`
	StuckRad float64          `json:"stuckRad,omitempty"`

	// These are where earlier versions kept how much more the wind might be.
	Step dispute `json:"step,omitzero"`
	Turn dispute `json:"turn,omitzero"`
	Heel dispute `json:"heel,omitzero"`
}

type dispute struct {
	Share float64 `json:"share"` // of the reading
}

// Memory returns what should survive a restart.
func (s *Sensors) Memory() Memory {
	a := &s.Anemometers
	m := Memory{
		Anemometers:   slices.Clone(a.Remembered),
		Doubts:        s.Doubts(),
		HadGroundWind: a.HadGroundWind,
		LastSpeedMS:   a.LastSpeedMS,
		Bound:         a.Bound,
		Gust:          a.highestGust(),
		ListDeg:       a.Witnesses.ListDeg,
		ToWindward:    a.Witnesses.ToWindward,
		Turns:         a.Witnesses.Turn.turnMemory,
	}
	for _, each := range a.Series {
		kept := anemometerMemory{Name: each.Name, Odd: each.doubted(), Shortfall: each.Shortfall}
		if !each.Trust.Believed() || each.Trust.Overruled != "" {
			kept.Doubts = doubts{Trust: each.Trust, StuckRad: each.StuckRad}
		}
		if kept != (anemometerMemory{Name: each.Name, Shortfall: 1}) {
			m.Anemometers = append(m.Anemometers, kept)
		}
		if each.Trust.Doubt == instrument.AtZero {
			m.Stopped = append(m.Stopped, each.Name)
		}
	}
	return m
}

// highestGust returns that of the anemometer in use, or the one from before a restart if that still counts and is higher.
func (a *anemometers) highestGust() (highest pastGust) {
	if a.PastGust.counts(a.UsableAt) || a.UsableAt == never {
		highest = a.PastGust
	}
	inUse := a.named(a.Chosen)
	if inUse == nil {
		return highest
	}
	for age := range tenMinutes {
		if peakMS := inUse.toSea10m * inUse.Averages.Peaks.At(age).Float(); peakMS > highest.SpeedMS {
			highest = pastGust{peakMS, a.TickedAt - instant(1000*age)}
		}
	}
	return highest
}

func (g pastGust) counts(now instant) bool {
	return g.At <= now && now.Within(tenMinutes*time.Second, g.At)
}

// Restore takes up what [Sensors.Memory] returned.
func (s *Sensors) Restore(m Memory) {
	s.Panel.Restore(m.Doubts)
	a := &s.Anemometers
	a.HadGroundWind = m.HadGroundWind
	a.LastSpeedMS = m.LastSpeedMS
	a.Bound = m.Bound
	a.Witnesses.ListDeg = m.ListDeg
	a.Witnesses.ToWindward = m.ToWindward
	a.Witnesses.Turn.turnMemory = m.Turns
	if a.Chosen == "" { // it has no averages
		a.PastGust = m.Gust
	}
	a.Remembered = slices.Clone(m.Anemometers[:min(len(m.Anemometers), len(a.setups)+maxExtraSeries)])
	if len(m.Anemometers) == 0 {
		for _, name := range m.Stopped {
			a.Remembered = append(a.Remembered, anemometerMemory{Name: name, Fault: instrument.AtZero})
		}
	}
	for _, series := range a.Series {
		if series.Heard {
			a.recall(series, series.Self.LastAt)
		}
	}
}

// recall gives an anemometer that has spoken what the memory holds against it.
func (a *anemometers) recall(s *anemometer, now instant) {
	i := slices.IndexFunc(a.Remembered, func(m anemometerMemory) bool { return m.Name == s.Name })
	if i < 0 {
		return
	}
	m := a.Remembered[i]
	a.Remembered = slices.Delete(a.Remembered, i, i+1)
	s.Trust = m.Doubts.Trust
	s.Trust.Doubt = cmp.Or(m.Fault, s.Trust.Doubt)
	s.StuckRad = m.Doubts.StuckRad
	s.Shortfall = max(m.Shortfall, 1)
	s.disputedShare = max(m.Doubts.Step.Share, m.Doubts.Turn.Share, m.Doubts.Heel.Share)
	if m.Odd && !s.doubted() {
		s.OddTicks = disagreement.lastsS
		s.OddAt = now
	}
}
