package alert

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/window"
)

const silenceLasts = 30 * time.Second

// Stamp is a moment on both clocks.
type Stamp struct {
	At  window.Instant
	UTC time.Time
}

// Message is one alert as it stood after a change. The advisor's Alert describes its fields.
type Message struct {
	Type         string        `json:"type"`
	Time         time.Time     `json:"time"`
	Seq          uint64        `json:"seq"`
	Key          string        `json:"key"`
	ID           ID            `json:"id"`
	Priority     Priority      `json:"priority"`
	State        State         `json:"state"`
	Title        string        `json:"title"`
	Text         string        `json:"text"`
	Value        figure.Number `json:"value"`
	Limit        figure.Number `json:"limit"`
	SupersededBy string        `json:"superseded_by,omitempty"`
	Repeats      int           `json:"repeats,omitempty"`
	Held         bool          `json:"held,omitempty"`
	RaisedAt     time.Time     `json:"raised_at,omitzero"`
}

// slot is one alert on the board.
type slot struct {
	Entry
	source  Source
	rule    Definition
	above   *slot   // the alarm that supersedes it, or nil
	finding Finding // of the latest tick
}

// put gives an entry the parts of its alert that never change.
func (s *slot) put(e Entry) {
	s.Entry = e
	s.Alert.Type = "alert"
	s.Alert.Key = s.rule.Key
	s.Alert.ID = s.rule.ID
	s.Alert.Priority = s.rule.Priority
	s.Alert.Title = s.rule.Title
}

// Board keeps the state of every alert and numbers their changes. At each tick, call Judge and then Step.
type Board struct {
	repeatAfter time.Duration
	seq         uint64
	slots       []slot // in order of id
}

// NewBoard returns a board on which every alert is normal. An unacknowledged warning sounds again after repeatAfter.
func NewBoard(sources []Source, repeatAfter time.Duration) *Board {
	b := &Board{repeatAfter: repeatAfter}
	for _, source := range sources {
		b.slots = append(b.slots, slot{source: source, rule: *source.definition()})
	}
	slices.SortFunc(b.slots, func(a, b slot) int { return cmp.Compare(a.rule.ID, b.rule.ID) })
	for i := range b.slots {
		s := &b.slots[i]
		if j := slices.IndexFunc(b.slots, func(other slot) bool { return other.rule.ID == s.rule.SupersededBy }); j >= 0 {
			s.above = &b.slots[j]
		}
	}
	b.Restore(Memory{})
	return b
}

// find returns nil if no alert has the key.
func (b *Board) find(key string) *slot {
	for i := range b.slots {
		if b.slots[i].rule.Key == key {
			return &b.slots[i]
		}
	}
	return nil
}

// Messages returns every alert as it stands, in order of id.
func (b *Board) Messages() []Message {
	messages := make([]Message, len(b.slots))
	for i := range b.slots {
		messages[i] = b.slots[i].Alert
	}
	return messages
}

// Standing returns the alerts whose cause is latched.
func (b *Board) Standing() (set Set) {
	for i := range b.slots {
		if s := &b.slots[i]; s.Latch.On {
			set |= SetOf(s.rule.ID)
		}
	}
	return set
}

// Reset unlatches the alerts that the changes end. The next tick publishes that.
func (b *Board) Reset(by Change) {
	for i := range b.slots {
		if s := &b.slots[i]; s.rule.ResetOn&by != 0 {
			s.Latch = latch{}
		}
	}
}

// Judge asks every rule for its finding, and lets that last for dtS seconds. It returns the alerts that then stand.
func (b *Board) Judge(dtS int) Set {
	for i := range b.slots {
		s := &b.slots[i]
		s.finding = s.source.judge()
		s.Latch.step(&s.finding, dtS)
	}
	return b.Standing()
}

// Step moves the alerts as their latches stand, and returns the changes, alarms first.
// windQuestion says why the wind may be more than it reads.
func (b *Board) Step(now Stamp, advice Advice, windQuestion func() string) (changes []Message) {
	var moving Set
	for i := range b.slots {
		s := &b.slots[i]
		// An entry restored from before a restart may have been made on a clock that ran ahead.
		s.EnteredAt = min(s.EnteredAt, now.At)
		s.ChangedAt = min(s.ChangedAt, now.At)
		if s.Alert.Time.IsZero() {
			s.Alert.Time = now.UTC
		}
		if s.Latch.On || s.Alert.State != Normal {
			moving |= SetOf(s.rule.ID)
		}
	}
	if moving == 0 {
		return nil
	}
	for _, alarms := range [...]bool{true, false} {
		for i := range b.slots {
			s := &b.slots[i]
			if !moving.Has(s.rule.ID) || (s.rule.Priority == Alarm) != alarms {
				continue
			}
			next := s.moved(now.At, b.repeatAfter)
			s.reword(&next, now.At, advice, windQuestion)
			if next != s.Alert {
				changes = append(changes, b.publish(s, next, now))
			}
		}
	}
	return changes
}

// moved returns an alert as its latch, its timers and the alarm above it leave it.
func (s *slot) moved(now window.Instant, repeatAfter time.Duration) Message {
	a := s.Alert
	a.Held = s.Latch.Held
	a.SupersededBy = ""
	switch {
	case s.finding.Verdict == Off:
		a.State = Normal
	case !s.Latch.On:
		a.State = a.State.next(a.Priority, clears)
	case s.above != nil && s.above.Latch.On:
		a.State = Acknowledged
		a.SupersededBy = s.above.rule.Key
	case !a.State.Active():
		a.State = a.State.next(a.Priority, arises)
	case s.Latch.returned, s.muchWorse():
		a.State = a.State.next(a.Priority, returns)
	case a.State == Silenced && !now.Within(silenceLasts, s.EnteredAt):
		a.State = a.State.next(a.Priority, silenceEnds)
	case a.State == Transferred && s.EnteredAt == window.Never:
		a.State = a.State.next(a.Priority, Reclaim)
	case a.State == Unacknowledged && a.Priority == Warning && !now.Within(repeatAfter, s.EnteredAt):
		a.Repeats++
	}
	if !a.State.Active() {
		a.Repeats = 0
	}
	s.noteSeverity(a.State)
	return a
}

func (b *Board) publish(s *slot, next Message, now Stamp) Message {
	if next.State.Active() && !s.Alert.State.Active() {
		next.RaisedAt = now.UTC
	}
	if next.State != s.Alert.State || next.Repeats != s.Alert.Repeats {
		s.EnteredAt = now.At
	}
	b.seq++
	next.Seq = b.seq
	next.Time = now.UTC
	s.Alert = next
	return next
}

// Answer applies the crew's action to the alert with this key, or to every alert if the key is empty.
func (b *Board) Answer(now Stamp, key string, by Stimulus) ([]Message, error) {
	if key != "" {
		s := b.find(key)
		if s == nil {
			return nil, fmt.Errorf("no alert has the key %q", key)
		}
		if err := s.refuses(by); err != nil {
			return nil, err
		}
	}
	var changes []Message
	for i := range b.slots {
		s := &b.slots[i]
		next := s.Alert
		next.State = next.State.next(next.Priority, by)
		if (key == "" || key == next.Key) && next.State != s.Alert.State {
			changes = append(changes, b.publish(s, next, now))
		}
	}
	return changes, nil
}

// refuses says why an action makes no sense for this alert. To repeat an action,
// as two displays may, is no error.
func (s *slot) refuses(by Stimulus) error {
	switch a := s.Alert; {
	case a.Priority == Caution:
		return fmt.Errorf("%s is a caution: it needs no acknowledgement and clears by itself", a.Key)
	case by == Transfer && !a.State.Active():
		return fmt.Errorf("%s is not active", a.Key)
	case by == Transfer && a.SupersededBy != "":
		return fmt.Errorf("%s is superseded by %s", a.Key, a.SupersededBy)
	}
	return nil
}

// WindWarningStands reports whether a warning or an alarm stands that rests on the wind.
func (b *Board) WindWarningStands() bool {
	for i := range b.slots {
		// The grade tells of a latch that an earlier version kept.
		if s := &b.slots[i]; s.Latch.On && s.rule.Priority != Caution && (s.Latch.OnWind || s.Latch.Grade.Wind > 0) {
			return true
		}
	}
	return false
}

// worseStep is the growth of a danger that sounds it again. A wind that much stronger presses 1.7 times as hard.
const worseStep = 1.3

func (s *slot) muchWorse() bool {
	return s.Alert.State == Acknowledged && s.finding.Verdict == Exceeded && s.Severity > 0 && s.finding.Severity >= worseStep*s.Severity
}

// noteSeverity follows the danger until the crew have answered for it.
func (s *slot) noteSeverity(next State) {
	switch {
	case !next.Active():
		s.Severity = 0
	case s.finding.Verdict != Exceeded:
	case next != Acknowledged || s.Severity == 0 || s.above != nil && s.above.Latch.On:
		s.Severity = max(s.Severity, s.finding.Severity)
	}
}
