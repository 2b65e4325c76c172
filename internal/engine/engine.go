// Package engine joins the parser to the advisor. Whatever happens on a voyage is an
// [Event], and [Engine.Apply] is the only way to give the advisor one. The daemon,
// replay and verify all use it, so they cannot disagree. The only other calls that
// change an engine are Restore and Resume, which take up the state of an earlier one.
package engine

import (
	"fmt"
	"iter"
	"time"

	"beamwind/advisor"
	"beamwind/nmea"
)

// Options are all that an engine needs of a configuration.
type Options struct {
	Advisor advisor.Config
	// Parsers holds the parsing settings of each configured input, by its name.
	Parsers map[string]nmea.Options
	// OtherInputs applies to inputs that Parsers does not name, such as log files.
	// Its NoChecksum applies to all inputs.
	OtherInputs nmea.Options
	// OwnTalkers are those of the wind that our outputs send.
	OwnTalkers []string
}

// Advisor is the part of an [advisor.Advisor] that is used beside [Engine.Apply]: to
// ask how things stand, and to carry its state from one engine to the next.
type Advisor interface {
	Alerts() []advisor.Alert
	Describe() advisor.Description
	Polar() advisor.Polar
	TakeChecks() iter.Seq2[string, advisor.Number]
	UTC(at time.Time) time.Time

	Memory() []byte
	Restore(memory []byte) error
	Checkpoint() ([]byte, error)
	Resume(checkpoint []byte) error
}

// Engine takes events and gives advice. It is not safe for concurrent use.
type Engine struct {
	Advisor

	// OnReading, if set, sees each reading that the advisor is given.
	OnReading func(at time.Time, input string, r *nmea.Reading)

	advisor *advisor.Advisor
	table   *advisor.Table
	opts    Options
	parser  *Parser
	counts  perInput[*Counts]
	parsed  Parsed // the last line that the engine parsed itself

	rowReading nmea.Reading // is used again for each reading that comes from a row
}

// New returns an engine that has been given nothing yet.
func New(opts Options) (*Engine, error) {
	a, err := advisor.New(opts.Advisor)
	if err != nil {
		return nil, fmt.Errorf("start the advisor: %w", err)
	}
	e := &Engine{advisor: a, table: a.Table(), opts: opts}
	e.parser = e.NewParser()
	e.Advisor = withBuses{Advisor: a, engine: e}
	return e, nil
}

// Apply gives the advisor one event. The times of events must not go back.
// A line costs no allocation.
func (e *Engine) Apply(event Event) (result Result) {
	switch event.Kind {
	case KindLine:
		e.parser.Parse(event.At, event.Input, event.Line, &e.parsed)
		result.Outcome = e.take(event.At, event.Input, &e.parsed)
	case KindOverlong:
		e.parsed.SetOverlong()
		result.Outcome = e.take(event.At, event.Input, &e.parsed)
	case KindTick:
		result.State = event.State
		if result.State == nil {
			result.State = new(advisor.State)
		}
		result.Changes = e.advisor.TickInto(event.At, result.State)
	case KindCommand:
		result.Changes, result.Refused = e.advisor.Command(event.At, *event.Command)
	case KindEquipment:
		e.advisor.SetEquipment(*event.Equipment)
	case KindSystemClock:
		e.advisor.SystemClock(event.At, event.UTC)
	case KindParsedLine:
		result.Outcome = e.take(event.At, event.Input, event.Parsed)
	case KindRow:
		e.takeRow(event.At, event.Input, event.Means)
	case KindHeldRow:
		e.readHeld(event.At, event.Input, *event.Means)
	case KindMeansTick:
		result.State, result.Changes = e.table.Tick(event.At, event.Means)
	}
	return result
}

// take counts a parsed line, and gives the advisor its reading.
func (e *Engine) take(at time.Time, input string, p *Parsed) nmea.Outcome {
	e.countsOf(input).add(&p.verdict)
	r := &p.reading
	switch p.verdict.outcome {
	case nmea.Used:
		if e.OnReading != nil {
			e.OnReading(at, input, r)
		}
		e.advisor.Read(at, input, r)
	case nmea.MarkedInvalid:
		if r.NoFix() {
			e.advisor.Read(at, input, r)
		}
	case nmea.Empty, nmea.OutOfRange: // some sounders send a filler such as 99999.9
		if r.NoBottom() {
			e.advisor.Read(at, input, r)
		}
	}
	return p.verdict.outcome
}
