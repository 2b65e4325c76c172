package advisor

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// memory is what survives a restart. Histories keep it, so later versions must
// read it: fields may be added, and none may change its meaning.
type memory struct {
	Seq uint64 `json:"seq"`
	settings
	Alerts []entry `json:"alerts,omitempty"` // those that have ever changed
	// Stopped names the configured anemometers that had dropped to zero. After a
	// restart nothing else would tell that from a calm.
	Stopped []string `json:"stopped_anemometers,omitempty"`
}

func (a *Advisor) memory(all bool) memory {
	m := memory{Seq: a.board.Seq, settings: a.settings}
	for _, e := range a.board.Entries {
		if all || e.Alert.Seq > 0 {
			m.Alerts = append(m.Alerts, e)
		}
	}
	for _, s := range a.live.Anemometers.configured() {
		if s.Watch.Fault == atZero {
			m.Stopped = append(m.Stopped, s.Name)
		}
	}
	return m
}

// Memory returns what should survive a restart, as JSON: the alerts, the count of
// their changes under "seq", and the crew's settings. Every later version reads it.
func (a *Advisor) Memory() []byte {
	data, err := json.Marshal(a.memory(false))
	if err != nil {
		// Only a year beyond 9999 cannot be written. The count is what must not be lost.
		return fmt.Appendf(nil, `{"seq":%d}`, a.board.Seq)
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
	for i := range m.Alerts {
		e := &m.Alerts[i]
		e.Latch.Ticks, e.Latch.HeldTicks = 0, 0
		if e.Alert.State == Transferred {
			e.EnteredAt = never
		}
	}
	if err := a.recall(m); err != nil {
		return err
	}
	for _, s := range a.live.Anemometers.configured() {
		if slices.Contains(m.Stopped, s.Name) {
			s.Watch.Fault, s.Watch.UsualMS = atZero, suddenDropFromMS
		}
	}
	return nil
}

func (a *Advisor) recall(m memory) error {
	b := newBoard()
	b.Seq = m.Seq
	for _, e := range m.Alerts {
		kind, ok := kindOf(e.Alert.Key)
		if !ok {
			continue // of a later version
		}
		if !slices.Contains([]AlertState{Normal, Unacknowledged, Silenced, Acknowledged, Rectified, Transferred}, e.Alert.State) {
			return fmt.Errorf("alert %s is remembered in the unknown state %q", e.Alert.Key, e.Alert.State)
		}
		d := catalogue[kind]
		e.Alert.Schema, e.Alert.ID, e.Alert.Priority, e.Alert.Title = Schema, d.id, d.priority, d.title
		b.Entries[kind], b.Seq = e, max(b.Seq, e.Alert.Seq)
	}
	if !m.Mode.known() {
		m.Mode = AtSea
	}
	if err := a.adopt(m.settings); err != nil {
		return fmt.Errorf("remembered terrain: %w", err)
	}
	a.board = b
	return nil
}

// checkpointLayout names the layout of live. Raise it with any change to that,
// or to what it means.
const checkpointLayout = 1

type checkpoint struct {
	Memory      memory          `json:"memory"`
	Layout      int             `json:"layout"`
	Anemometers []string        `json:"anemometers"` // as configured
	Live        json.RawMessage `json:"live"`
}

func (c *Config) anemometerNames() []string {
	names := make([]string, len(c.Anemometers))
	for i, a := range c.Anemometers {
		names[i] = a.Name
	}
	return names
}

// Checkpoint returns all that the advisor knows, averages included, as JSON.
func (a *Advisor) Checkpoint() ([]byte, error) {
	gathered, err := json.Marshal(&a.live)
	if err != nil {
		return nil, fmt.Errorf("write checkpoint: %w", err)
	}
	return json.Marshal(checkpoint{a.memory(true), checkpointLayout, a.cfg.anemometerNames(), gathered})
}

// Resume takes up a checkpoint made on the same steady clock. With the same
// version and configuration the advisor then goes on exactly as the first would
// have. With other anemometers, or from a version that kept its averages
// otherwise, alerts and settings carry on and the averages start afresh. If there
// is an error, nothing has changed.
func (a *Advisor) Resume(data []byte) error {
	var c checkpoint
	if err := json.Unmarshal(data, &c); err != nil {
		return fmt.Errorf("read checkpoint: %w", err)
	}
	if c.Layout == 0 {
		return errors.New("read checkpoint: it names no layout")
	}
	gathered := newLive(&a.cfg)
	if c.Layout == checkpointLayout {
		gathered = live{}
		if err := json.Unmarshal(c.Live, &gathered); err != nil {
			return fmt.Errorf("read checkpoint: %w", err)
		}
		if !gathered.mend() {
			return errors.New("read checkpoint: its averages are damaged")
		}
		if !slices.Equal(c.Anemometers, a.cfg.anemometerNames()) || !gathered.Anemometers.mount(a.cfg.Anemometers) {
			usableAt := gathered.Anemometers.UsableAt
			gathered.Anemometers = newAnemometers(a.cfg.Anemometers)
			gathered.Anemometers.UsableAt = usableAt
		}
	}
	if err := a.recall(c.Memory); err != nil {
		return err
	}
	a.live = gathered
	return nil
}

// mend makes decoded windows ready for use, and reports whether all are sound.
func (l *live) mend() bool {
	conning, averages := newConning(), newAverages()
	sound := l.Rolling.Record.mend(rollSamples) && l.Rolling.Unbroken >= 0 && l.Rolling.Unbroken <= rollSamples
	for i, w := range l.Conning.windows() {
		sound = sound && w.mend(len(conning.windows()[i].Values))
	}
	for _, s := range l.Anemometers.Series {
		if s == nil {
			return false
		}
		sound = sound && s.Trend.Minutes.mend(trendMinutes) && s.Averages.sound()
		for i, w := range s.Averages.windows() {
			sound = sound && w.mend(len(averages.windows()[i].Values))
		}
	}
	return sound
}

func (a *averages) sound() bool {
	return a.Newest.Rank <= groundWind && a.ApparentTicks >= 0 && !slices.ContainsFunc(a.Running.Counts[:], func(n int64) bool { return n < 0 })
}

// mount gives decoded series their anemometers, and reports whether these still pick the same senders.
func (a *anemometers) mount(setups []Anemometer) bool {
	a.setups = setups
	for i, s := range a.Series {
		switch {
		case s.Match == unmatched && len(setups) == 0:
		case s.Match < 0 || s.Match >= len(setups) || i < len(setups) && s.Match != i:
			return false
		case s.Heard && setups[s.Match].fit(s.From) < 0:
			return false
		default:
			s.setup = setups[s.Match]
		}
	}
	return len(a.Series) >= len(setups)
}
