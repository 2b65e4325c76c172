package advisor

import (
	"encoding/json"
	"fmt"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/plan"
	"beamwind/advisor/internal/port"
	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/steering"
)

// These names let one struct embed all three.
type (
	alertMemory     = alert.Memory
	sensorMemory    = sensors.Memory
	stabilityMemory = stability.Memory
)

// memory is what survives a restart. Histories keep it, so later versions must
// read it: fields may be added, and none may change its meaning.
type memory struct {
	alertMemory
	settings
	sensorMemory
	stabilityMemory
	Learning steering.Learning `json:"learning,omitzero"`
	Port     portMemory        `json:"port,omitzero"`
	Advice   plan.Memory       `json:"advice,omitzero"`
}

type portMemory struct {
	situation.Memory
	port.Watches
}

func (a *Advisor) memory(allAlerts bool) memory {
	l := &a.live
	return memory{
		alertMemory:     a.board.Memory(allAlerts),
		settings:        a.settings,
		sensorMemory:    l.Sensors.Memory(),
		stabilityMemory: l.Stability.Memory(),
		Learning:        l.Steering.Learning,
		Port:            portMemory{l.Situation.Memory, l.Port.Watches},
		Advice:          l.Plan.Memory,
	}
}

// Memory returns what should survive a restart, as JSON: the alerts, the count of
// their changes under "seq", the crew's settings, the doubts about instruments and the
// height of the sea. Every later version reads it.
func (a *Advisor) Memory() []byte {
	m := a.memory(false)
	data, err := json.Marshal(m)
	if err != nil {
		// Only a year beyond 9999 cannot be written. The count is what must not be lost.
		return fmt.Appendf(nil, `{"seq":%d}`, m.Seq)
	}
	return data
}

// Restore takes up what [Advisor.Memory] returned. Alerts that were active stay so
// until fresh data clears them. If there is an error, nothing has changed.
func (a *Advisor) Restore(data []byte) error {
	var m memory
	if err := json.Unmarshal(data, &m); err != nil {
		return fmt.Errorf("read the advisor's memory: %w", err)
	}
	m.Interrupt()
	return a.takeUp(&m, a.live)
}

// takeUp is the one way in which a memory comes back: after a restart, a reload or a step back of the clock.
// The stages go on from the given averages. If there is an error, nothing has changed.
func (a *Advisor) takeUp(m *memory, averages live) error {
	if err := m.Check(); err != nil {
		return err
	}
	if !situation.Mode(m.Mode).Known() {
		m.Mode = AtSea
	}
	if err := a.adopt(m.settings); err != nil {
		return fmt.Errorf("remembered terrain: %w", err)
	}
	a.board.Restore(m.alertMemory)
	a.live = averages
	a.live.Sensors.Restore(m.sensorMemory)
	a.live.Situation.Memory = m.Port.Memory
	a.live.Stability.Restore(m.stabilityMemory)
	a.live.Steering.Learning = m.Learning
	a.live.Port.Watches = m.Port.Watches
	a.live.Plan.Restore(m.Advice)
	return nil
}
