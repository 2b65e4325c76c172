package engine

import (
	"slices"

	"beamwind/internal/engine/decode"
	"beamwind/nmea"
)

// maxUnusedKinds bounds what a sender that invents kinds can make us keep.
const maxUnusedKinds = 128

// Counts says what became of one input's lines.
type Counts struct {
	Input     string
	ByOutcome [nmea.NumOutcomes]uint64
	NoStatus  uint64 // used, though of an old form that cannot say that it is invalid
	// UnreadableFields were lost from lines that were used.
	UnreadableFields uint64
	// Unused lists the kinds of sound line that gave no reading, in the order first heard.
	Unused []Unused
	// OtherUnused counts such lines of the kinds for which the list has no room.
	OtherUnused uint64
}

// Unused counts the lines of one kind that were not used.
type Unused struct {
	Kind  decode.Kind
	Lines uint64
}

// Lines returns the number of lines of every outcome.
func (c *Counts) Lines() (n uint64) {
	for _, lines := range c.ByOutcome {
		n += lines
	}
	return n
}

// Since returns what has been counted since the same input's counts were before.
func (c *Counts) Since(before Counts) Counts {
	since := *c
	for outcome, lines := range before.ByOutcome {
		since.ByOutcome[outcome] -= lines
	}
	since.NoStatus -= before.NoStatus
	since.UnreadableFields -= before.UnreadableFields
	since.OtherUnused -= before.OtherUnused
	since.Unused = slices.Clone(c.Unused)
	for i, unused := range before.Unused {
		since.Unused[i].Lines -= unused.Lines
	}
	since.Unused = slices.DeleteFunc(since.Unused, func(u Unused) bool { return u.Lines == 0 })
	return since
}

// verdict is what became of one line.
type verdict struct {
	outcome          nmea.Outcome
	noStatus         bool
	unreadableFields int
	unused           bool
	kind             decode.Kind // if it is unused
}

func (c *Counts) add(v *verdict) {
	c.ByOutcome[v.outcome]++
	c.UnreadableFields += uint64(v.unreadableFields)
	if v.noStatus {
		c.NoStatus++
	}
	if !v.unused {
		return
	}
	switch i := slices.IndexFunc(c.Unused, func(u Unused) bool { return u.Kind == v.kind }); {
	case i >= 0:
		c.Unused[i].Lines++
	case len(c.Unused) < maxUnusedKinds:
		c.Unused = append(c.Unused, Unused{Kind: v.kind, Lines: 1})
	default:
		c.OtherUnused++
	}
}

// countsOf returns the counters of an input, which it makes at the first line.
func (e *Engine) countsOf(input string) *Counts {
	if c, ok := e.counts.find(input); ok {
		return c
	}
	return e.counts.add(input, &Counts{Input: input})
}

// CountLastLine adds the last [Line] or [Overlong] to c, for a caller that counts only some lines.
func (e *Engine) CountLastLine(c *Counts) { c.add(&e.parsed.verdict) }

// Counts returns the counters of each input heard, in the order first heard.
func (e *Engine) Counts() []Counts {
	counts := make([]Counts, len(e.counts.values))
	for i, in := range e.counts.values {
		counts[i] = *in
		counts[i].Unused = slices.Clone(in.Unused)
	}
	return counts
}
