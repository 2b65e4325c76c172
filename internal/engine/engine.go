// Package engine joins the parser to the advisor. The daemon, replay and verify
// all feed their lines through it, so they cannot disagree.
package engine

import (
	"fmt"
	"slices"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/nmea"
)

// Engine takes raw lines and gives advice. It is not safe for concurrent use.
type Engine struct {
	*advisor.Advisor

	// Options apply to inputs that the configuration does not name, such as log files.
	Options nmea.Options
	// OnReading, if set, sees each reading that the advisor is given.
	OnReading func(at time.Time, input string, r *nmea.Reading)

	configured []config.Input
	ownTalkers []string // of the wind that our outputs send
	inputs     []*input
	last       *input
	reading    nmea.Reading
	nextTick   time.Time
}

// Counts says what became of one input's lines.
type Counts struct {
	Input     string
	ByOutcome [nmea.NumOutcomes]uint64
	NoStatus  uint64 // used, though of an old form that cannot say that it is invalid
}

// Lines returns the number of lines of every outcome.
func (c *Counts) Lines() (n uint64) {
	for _, lines := range c.ByOutcome {
		n += lines
	}
	return n
}

type input struct {
	Counts
	parser *nmea.Parser
}

// New returns an engine for a configuration.
func New(cfg *config.Config) (*Engine, error) {
	a, err := advisor.New(cfg.Advisor)
	if err != nil {
		return nil, fmt.Errorf("start the advisor: %w", err)
	}
	e := &Engine{Advisor: a, configured: cfg.Inputs}
	for _, out := range cfg.Outputs {
		if out.Format == config.NMEA && out.Wind {
			e.ownTalkers = append(e.ownTalkers, out.Talker)
		}
	}
	return e, nil
}

func (e *Engine) input(name string) *input {
	if e.last != nil && e.last.Input == name {
		return e.last
	}
	i := slices.IndexFunc(e.inputs, func(in *input) bool { return in.Input == name })
	if i < 0 {
		options := e.Options
		if c := slices.IndexFunc(e.configured, func(in config.Input) bool { return in.Name == name }); c >= 0 {
			options = e.configured[c].Parser
			options.NoChecksum = options.NoChecksum || e.Options.NoChecksum
		}
		i, e.inputs = len(e.inputs), append(e.inputs, &input{Counts{Input: name}, nmea.NewParser(options)})
	}
	e.last = e.inputs[i]
	return e.last
}

// Line takes one line, without its end, from the named input.
func (e *Engine) Line(at time.Time, name string, raw []byte) nmea.Outcome {
	in, r := e.input(name), &e.reading
	outcome := in.parser.Parse(raw, r)
	if outcome == nmea.Used && e.echoed(r) {
		outcome = nmea.Ignored
	}
	in.ByOutcome[outcome]++
	if outcome != nmea.Used {
		return outcome
	}
	if r.NoStatus {
		in.NoStatus++
	}
	if e.OnReading != nil {
		e.OnReading(at, in.Input, r)
	}
	e.Read(at, in.Input, r)
	return outcome
}

// echoed reports whether a reading is the true wind that one of our outputs sent.
// Read back, it would keep itself alive after the anemometer had died.
func (e *Engine) echoed(r *nmea.Reading) bool {
	return len(e.ownTalkers) > 0 && (r.Type == "MWD" || r.TheoreticalWind.Valid) && slices.Contains(e.ownTalkers, r.Source.Talker)
}

// Overlong counts a line that was dropped unread for its length.
func (e *Engine) Overlong(name string) { e.input(name).ByOutcome[nmea.Overlong]++ }

// Counts returns the counters of each input heard, in the order first heard.
func (e *Engine) Counts() []Counts {
	counts := make([]Counts, len(e.inputs))
	for i, in := range e.inputs {
		counts[i] = in.Counts
	}
	return counts
}
