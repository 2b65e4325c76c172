package alert

import (
	"fmt"
	"slices"
	"strings"

	"beamwind/advisor/internal/window"
)

// Memory is the part of a board that outlasts a restart. Histories keep it, so
// fields may be added, and none may change its meaning.
type Memory struct {
	Seq    uint64  `json:"seq"`
	Alerts []Entry `json:"alerts,omitempty"`
}

// Entry is all that is kept of one alert.
type Entry struct {
	Alert Message    `json:"alert"` // as last published
	Latch latch      `json:"latch"`
	Text  Text       `json:"text,omitzero"` // the parts of the published text
	Gist  storedGist `json:"gist"`          // of the published text
	// Severity is the greatest that the danger had before the crew last answered.
	Severity float64 `json:"severity,omitempty"`

	EnteredAt window.Instant `json:"entered_at"` // the present state, or the latest repeat
	ChangedAt window.Instant `json:"changed_at"` // when its cause was last worded
}

// storedGist also has what the versions that kept a text whole stored beside it.
type storedGist struct {
	Gist
	Quote string `json:"quote,omitempty"` // the advice inside the text
	// A text that has these holds steering advice which is out of date.
	SpeedKn float64 `json:"speed_kn,omitempty"`
	TurnDeg float64 `json:"turn_deg,omitempty"`
}

// findParts is for an entry from a version that kept the text whole.
func (e *Entry) findParts() {
	if e.Text != (Text{}) {
		return
	}
	e.Text.Cause = e.Alert.Text
	if cause, then, found := strings.Cut(e.Alert.Text, e.Gist.Quote); found && e.Gist.Quote != "" {
		e.Text = Text{Cause: strings.TrimSpace(cause), Advice: e.Gist.Quote, Then: strings.TrimSpace(then)}
	}
	if e.Gist.SpeedKn != 0 || e.Gist.TurnDeg != 0 {
		e.Gist.Words = e.Alert.Text // no rule gives this, so the text is written again
	}
	e.Gist = storedGist{Gist: e.Gist.Gist}
}

// Memory returns the alerts that have ever changed, or all of them.
func (b *Board) Memory(all bool) Memory {
	m := Memory{Seq: b.seq}
	for i := range b.slots {
		if e := b.slots[i].Entry; all || e.Alert.Seq > 0 {
			m.Alerts = append(m.Alerts, e)
		}
	}
	return m
}

// Check refuses a memory that a board cannot take up.
func (m *Memory) Check() error {
	states := []State{Normal, Unacknowledged, Silenced, Acknowledged, Rectified, Transferred}
	for _, e := range m.Alerts {
		if !slices.Contains(states, e.Alert.State) {
			return fmt.Errorf("alert %s is remembered in the unknown state %q", e.Alert.Key, e.Alert.State)
		}
	}
	return nil
}

// Interrupt is for a memory from before a restart. Its delays start again, and nobody
// is known to be watching over an alert that was transferred.
func (m *Memory) Interrupt() {
	for i := range m.Alerts {
		e := &m.Alerts[i]
		e.Latch.TowardS = 0
		e.Latch.HeldS = 0
		if e.Alert.State == Transferred {
			e.EnteredAt = window.Never
		}
	}
}

// Restore takes up a memory that has passed [Memory.Check]. Alerts of a later version are left out.
func (b *Board) Restore(m Memory) {
	b.seq = m.Seq
	for i := range b.slots {
		b.slots[i].put(Entry{Alert: Message{State: Normal}})
	}
	for _, e := range m.Alerts {
		if s := b.find(e.Alert.Key); s != nil {
			e.findParts()
			s.put(e)
			b.seq = max(b.seq, e.Alert.Seq)
		}
	}
}
