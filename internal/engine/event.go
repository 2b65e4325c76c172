package engine

import (
	"encoding/json"
	"time"

	"beamwind/advisor"
	"beamwind/nmea"
)

// Kind says what an [Event] is.
type Kind uint8

// The kinds of event. Each has a function of the same name that makes one.
const (
	KindLine Kind = iota + 1
	KindOverlong
	KindTick
	KindCommand
	KindEquipment
	KindSystemClock

	// These occur only in a replay of logs. A history has no record for them.
	KindParsedLine
	KindRow
	KindHeldRow
	KindMeansTick
)

// Event is one thing that the advisor is told. A history stores every event of the daemon, so
// the same events in the same order give the same advice again.
type Event struct {
	Kind Kind
	At   time.Time // on the steady clock

	// Only the fields of the event's kind are set.
	Input     string
	Line      []byte
	Command   *advisor.Command
	Equipment *advisor.Equipment
	UTC       time.Time
	Parsed    *Parsed
	Means     *nmea.Means
	State     *advisor.State // that a tick fills in; nil asks for a new one
}

// Line is one line, without its end, from the named input. Nothing keeps raw.
func Line(at time.Time, input string, raw []byte) Event {
	return Event{Kind: KindLine, At: at, Input: input, Line: raw}
}

// Overlong is a line that was dropped unread for its length.
func Overlong(at time.Time, input string) Event {
	return Event{Kind: KindOverlong, At: at, Input: input}
}

// Tick asks for the advice of one second.
func Tick(at time.Time) Event { return Event{Kind: KindTick, At: at} }

// TickInto is [Tick] for a caller that has finished with each state before the next tick,
// and so can give the same one again. The state must not be changed between ticks.
func TickInto(at time.Time, state *advisor.State) Event {
	return Event{Kind: KindTick, At: at, State: state}
}

// Command is an order from the crew or from another system.
func Command(at time.Time, c advisor.Command) Event {
	return Event{Kind: KindCommand, At: at, Command: &c}
}

// Equipment is a change in the health of the inputs, the recorder or the broker.
func Equipment(at time.Time, e advisor.Equipment) Event {
	return Event{Kind: KindEquipment, At: at, Equipment: &e}
}

// SystemClock says that the system's clock has stepped, and reads utc at the time at.
func SystemClock(at, utc time.Time) Event {
	return Event{Kind: KindSystemClock, At: at, UTC: utc}
}

// ParsedLine is a line that a parser from [Engine.NewParser] has read. Nothing keeps p.
func ParsedLine(at time.Time, input string, p *Parsed) Event {
	return Event{Kind: KindParsedLine, At: at, Input: input, Parsed: p}
}

// Row is a row of a table. One that stands for no seconds is a sample, and is read at once.
// A row of means is only counted: [HeldRow] and [MeansTick] give its figures to the advisor.
func Row(at time.Time, input string, m *nmea.Means) Event {
	return Event{Kind: KindRow, At: at, Input: input, Means: m}
}

// HeldRow gives the ship's motion at one second, from a row of means that still holds.
func HeldRow(at time.Time, input string, m *nmea.Means) Event {
	return Event{Kind: KindHeldRow, At: at, Input: input, Means: m}
}

// MeansTick asks for the advice of all the seconds that m stands for, from at on.
func MeansTick(at time.Time, m *nmea.Means) Event {
	return Event{Kind: KindMeansTick, At: at, Means: m}
}

// Result is what an engine made of an [Event].
type Result struct {
	Outcome nmea.Outcome    // of a line
	State   *advisor.State  // of a tick
	Changes []advisor.Alert // of a tick or a command
	Refused error           // why a command was not carried out

	stateJSON []byte
}

// SetOrigin marks the state and the changes as not live. Call it before [Result.StateJSON].
func (r *Result) SetOrigin(origin string) {
	if r.State != nil {
		r.State.Origin = origin
	}
	for i := range r.Changes {
		r.Changes[i].Origin = origin
	}
}

// StateJSON encodes the state once, so that the same bytes are recorded and published.
func (r *Result) StateJSON() (data []byte, err error) {
	if r.stateJSON == nil {
		r.stateJSON, err = json.Marshal(r.State)
	}
	return r.stateJSON, err
}
