package advisor

import (
	"fmt"
	"time"
)

const (
	silenceLasts = 30 * time.Second
	// reviseEvery is the least time between changes made only to bring a text up to date.
	reviseEvery = 30 * time.Second
)

// entry is all that is known of one alert.
type entry struct {
	Alert Alert `json:"alert"` // as last published
	Latch latch `json:"latch"`
	Gist  gist  `json:"gist"` // of the published text

	EnteredAt instant `json:"entered_at"` // the present state, or the latest repeat
	ChangedAt instant `json:"changed_at"`
}

// board keeps the state of every alert and numbers their changes.
type board struct {
	Seq     uint64
	Entries [alertKinds]entry
}

// stamp is a moment on both clocks.
type stamp struct {
	at  instant
	utc time.Time
}

// narrator words an alert whose cause is present.
type narrator interface {
	gist(alertKind) gist
	text(alertKind) string
}

func newBoard() board {
	var b board
	for kind, d := range catalogue {
		b.Entries[kind].Alert = d.alert()
	}
	return b
}

func (d definition) alert() Alert {
	return Alert{Schema: Schema, Type: "alert", Key: d.key, ID: d.id, Priority: d.priority, State: Normal, Title: d.title}
}

func (b *board) latched(kind alertKind) bool { return b.Entries[kind].Latch.On }

func (b *board) anyLatched() bool {
	for kind := range alertKinds {
		if b.latched(kind) {
			return true
		}
	}
	return false
}

// step applies one tick's findings and returns the changes, alarms first.
func (b *board) step(now stamp, findings *[alertKinds]finding, words narrator, repeatAfter time.Duration) []Alert {
	var changes []Alert
	for kind := range b.Entries {
		e := &b.Entries[kind]
		e.Latch.step(&findings[kind])
		// An entry restored from before a restart may have been made on a clock that ran ahead.
		e.EnteredAt, e.ChangedAt = min(e.EnteredAt, now.at), min(e.ChangedAt, now.at)
		if e.Alert.Time.IsZero() {
			e.Alert.Time = now.utc
		}
	}
	for _, alarms := range [...]bool{true, false} {
		for kind := range alertKinds {
			e := &b.Entries[kind]
			if e.Alert.State == Normal && !e.Latch.On || (e.Alert.Priority == Alarm) != alarms {
				continue
			}
			next := b.moved(kind, now.at, findings[kind].verdict, repeatAfter)
			reworded := e.reword(&next, kind, now.at, &findings[kind], words)
			if reworded || next != e.Alert {
				changes = append(changes, b.publish(e, next, now))
			}
		}
	}
	return changes
}

// moved returns an alert as its latch, its timers and the alarm above it leave it.
func (b *board) moved(kind alertKind, now instant, v verdict, repeatAfter time.Duration) Alert {
	e := &b.Entries[kind]
	a := e.Alert
	a.Held, a.SupersededBy = e.Latch.Held, ""
	above := catalogue[kind].supersededBy
	switch {
	case v == off:
		a.State = Normal
	case !e.Latch.On:
		a.State = a.State.next(a.Priority, clears)
	case above != noAlert && b.latched(above):
		a.State, a.SupersededBy = Acknowledged, catalogue[above].key
	case !a.State.Active():
		a.State = a.State.next(a.Priority, arises)
	case a.State == Silenced && !now.within(silenceLasts, e.EnteredAt):
		a.State = a.State.next(a.Priority, silenceEnds)
	case a.State == Transferred && e.EnteredAt == never:
		// After a restart nobody is known to be watching over it.
		a.State = a.State.next(a.Priority, reclaimed)
	case a.State == Unacknowledged && a.Priority == Warning && !now.within(repeatAfter, e.EnteredAt):
		a.Repeats++
	}
	if !a.State.Active() {
		a.Repeats = 0
	}
	return a
}

// reword brings the text of an alert up to date if it is changing anyway, or if
// what it says no longer holds. It reports whether the text changed.
func (e *entry) reword(next *Alert, kind alertKind, now instant, f *finding, words narrator) bool {
	if !e.Latch.On || f.verdict != due {
		return false
	}
	changing := *next != e.Alert
	if !changing && (next.SupersededBy != "" || now.within(reviseEvery, e.ChangedAt)) {
		return false
	}
	g := words.gist(kind)
	if !changing && !g.outdates(e.Gist) {
		return false
	}
	text := words.text(kind)
	if !changing && text == next.Text {
		return false
	}
	e.Gist, next.Text, next.Value, next.Limit = g, text, f.value, f.limit
	return true
}

func (b *board) publish(e *entry, next Alert, now stamp) Alert {
	if next.State != e.Alert.State || next.Repeats != e.Alert.Repeats {
		e.EnteredAt = now.at
	}
	b.Seq++
	next.Seq, next.Time = b.Seq, now.utc
	e.Alert, e.ChangedAt = next, now.at
	return next
}

// answer applies the crew's action to the alert with this key, or to every alert
// if the key is empty.
func (b *board) answer(now stamp, key string, by stimulus) ([]Alert, error) {
	entries := b.Entries[:]
	if key != "" {
		kind, ok := kindOf(key)
		if !ok {
			return nil, fmt.Errorf("no alert has the key %q", key)
		}
		entries = entries[kind : kind+1]
		if err := entries[0].refuses(by); err != nil {
			return nil, err
		}
	}
	var changes []Alert
	for i := range entries {
		e := &entries[i]
		next := e.Alert
		if next.State = next.State.next(next.Priority, by); next.State != e.Alert.State {
			changes = append(changes, b.publish(e, next, now))
		}
	}
	return changes, nil
}

// refuses says why an action makes no sense for this alert. To repeat an action,
// as two displays may, is no error.
func (e *entry) refuses(by stimulus) error {
	switch a := e.Alert; {
	case a.Priority == Caution:
		return fmt.Errorf("%s is a caution, which needs no answer and clears by itself", a.Key)
	case by == transferred && !a.State.Active():
		return fmt.Errorf("%s is not active", a.Key)
	case by == transferred && a.SupersededBy != "":
		return fmt.Errorf("%s is superseded by %s", a.Key, a.SupersededBy)
	}
	return nil
}
