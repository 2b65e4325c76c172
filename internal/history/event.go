package history

import (
	"encoding/json"
	"fmt"
	"time"

	"beamwind/advisor"
	"beamwind/store"
)

// event is a record, decoded as far as any reader needs. Of its pointers, only
// the one for its kind is set.
type event struct {
	store.Record
	utc time.Time
	// late marks a command or alert change from a time when recording had failed.
	late bool

	start     *start
	command   *command
	alert     *advisor.Alert
	equipment *advisor.Equipment
	clock     *systemClock
	gap       *gap
}

// kindHole is never stored. It tells a listener that records are missing here.
const kindHole = 0

// decoder makes events of the records of a history, taken in order.
type decoder struct {
	event  event
	offset time.Duration // UTC less the steady clock
	inGap  bool
}

// decode returns r as an event, which is valid until the next call.
func (d *decoder) decode(r store.Record) (*event, error) {
	e := &d.event
	*e = event{Record: r, utc: r.Time.Add(d.offset)}
	var err error
	switch r.Kind {
	case kindState:
		e.utc, err = stateTime(r.Data)
	case kindStart:
		e.start, err = decodeStart(r.Data)
		e.utc, d.inGap = e.start.UTC, false
	case kindCommand:
		e.command, err = unmarshal[command](r.Data)
		e.utc = e.command.UTC
	case kindAlert:
		e.alert, err = unmarshal[advisor.Alert](r.Data)
		e.utc = e.alert.Time
	case kindEquipment:
		e.equipment, err = unmarshal[advisor.Equipment](r.Data)
	case kindSystemClock:
		e.clock, err = unmarshal[systemClock](r.Data)
	case kindGap:
		e.gap, err = unmarshal[gap](r.Data)
		d.inGap = true
	}
	if err != nil {
		return nil, fmt.Errorf("a record of kind %d is malformed: %w", r.Kind, err)
	}
	if r.Kind == kindState || r.Kind == kindStart {
		d.offset = e.utc.Sub(r.Time)
	}
	e.late = d.inGap
	return e, nil
}

func unmarshal[T any](data []byte) (*T, error) {
	v := new(T)
	return v, json.Unmarshal(data, v)
}
