// Package replay plays logs or a history through the engine, and writes what the
// advisor said as JSON Lines or CSV.
package replay

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/history"
	"beamwind/internal/history/playback"
	"beamwind/internal/input/logfile/rows"
	"beamwind/internal/review/summary"
	"beamwind/internal/text/words"
	"beamwind/model"
	"beamwind/model/departure"
	"beamwind/nmea"
)

// Options say what to play, and how.
type Options struct {
	// Inputs are logs, folders of logs and "-" for Stdin; or one history.
	Inputs []string
	Stdin  io.Reader // nil is the program's
	// Config describes the ship. Without it logs give the wind only, and a history
	// gives what was recorded.
	Config *config.Config
	// From and To cut a span of UTC, both included. Zero is an open end. What comes
	// before the span is played unseen, so that it begins with warm averages.
	From, To time.Time

	Condition  string       // empty is the first, or as recorded
	Mode       advisor.Mode // empty is at sea; logs only
	NoChecksum bool         // accept sentences that have none; logs only
	Hash       bool         // take the SHA-256 of each log; a history's is always taken
	// Paced says that the sink keeps time. Each line is then played as soon as it is read, as it may be arriving live.
	Paced bool

	// Anchor and Mooring go with their modes, at the start. They may be nil.
	Anchor  *advisor.Anchor
	Mooring *advisor.Mooring

	// Loading is today's figures, which replace any that were recorded. It may be nil.
	// It needs Config, and names its own condition in place of Condition.
	Loading *departure.Entry

	Columns *rows.Columns // which column of a table is which; it may be nil

	// These may be nil. The total is −1 where it is unknown.
	Progress  func(done, total int64)
	OnReading func(at time.Time, input string, r *nmea.Reading) // in the span
	OnPolar   func(advisor.Polar) error                         // every ten seconds; logs only
	OnChecks  engine.ChecksFunc                                 // for each state in the span; a history needs Config
}

// UsageError is a fault in the options, as against the input.
type UsageError struct{ error }

// Usage marks err as a [UsageError].
func Usage(err error) error { return UsageError{err} }

func usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// Play gives sink the advice for a voyage. It is an error if the span holds none.
func Play(ctx context.Context, opts Options, sink engine.Sink) (summary.Result, error) {
	p := player{Options: opts}
	if err := p.check(); err != nil {
		return summary.Result{}, err
	}
	p.result.OwnConfig = opts.Config != nil
	var err error
	if history.IsDir(opts.Inputs[0]) {
		err = p.playHistory(sink, func(o playback.Options, sink engine.Sink) (playback.Result, error) {
			return playback.Play(ctx, opts.Inputs[0], o, sink)
		})
	} else {
		err = p.playLogs(ctx, sink)
	}
	if err != nil {
		return summary.Result{}, err
	}
	if opts.Loading != nil {
		p.note("The loading was given for this replay, in place of any that the crew entered: " + describeLoading(*opts.Loading) + ".")
	}
	commonestFirst := func(a, b summary.Sentence) int { return cmp.Compare(b.Lines, a.Lines) }
	slices.SortStableFunc(p.result.Sentences, commonestFirst)
	slices.SortStableFunc(p.result.Unused, commonestFirst)
	return p.result, nil
}

// describeLoading writes an entry's figures as a command has them.
func describeLoading(e departure.Entry) string {
	var parts []string
	points := len(e.GZ)
	e.GZ = nil
	if figures := string(history.Marshal(e)); figures != "{}" {
		parts = append(parts, strings.NewReplacer(`{"`, "", `":`, " ", `,"`, ", ", "}", "").Replace(figures))
	}
	if points > 0 {
		parts = append(parts, "a GZ table of "+words.Plural(points, "point"))
	}
	return strings.Join(parts, ", ")
}

type player struct {
	Options
	result summary.Result
	// places holds, by a hash of a type of sentence, where it probably is in the result's list.
	places [256]int
}

func (p *player) check() error {
	switch {
	case len(p.Inputs) == 0:
		return usagef("there is nothing to replay: name a log or a history folder")
	case !p.To.IsZero() && p.To.Before(p.From):
		return usagef("--to is before --from")
	case p.Condition != "" && p.Config == nil:
		return usagef("--condition needs --config")
	}
	if i := slices.IndexFunc(p.Inputs, history.IsDir); i >= 0 && len(p.Inputs) > 1 {
		return usagef("%s is a history, which cannot be merged with other inputs; \"beamwind export\" turns it into a log",
			p.Inputs[i])
	}
	if p.OnChecks != nil && p.Config == nil && history.IsDir(p.Inputs[0]) {
		return usagef("a history does not record the checks, so --checks needs --config to recompute them; " +
			"or replay the log that \"beamwind export\" writes")
	}
	if p.Condition == "" || p.Loading != nil {
		return nil
	}
	// The chosen condition comes first. The others stay, since they size her rudder and propeller.
	conditions := p.Config.Advisor.Ship.Conditions
	i := slices.IndexFunc(conditions, func(c model.Condition) bool { return c.Name == p.Condition })
	if i < 0 {
		names := make([]string, len(conditions))
		for i, c := range conditions {
			names[i] = fmt.Sprintf("%q", c.Name)
		}
		return usagef("the configuration has no condition %q; it has %s", p.Condition, strings.Join(names, ", "))
	}
	narrowed := *p.Config
	narrowed.Advisor.Ship.Conditions = slices.Concat(conditions[i:i+1], conditions[:i], conditions[i+1:])
	p.Config = &narrowed
	return nil
}

// read counts a reading that falls in the span.
func (p *player) read(at time.Time, input string, r *nmea.Reading) {
	p.countSentence(r.Type)
	if p.OnReading != nil {
		p.OnReading(at, input, r)
	}
}

// countSentence runs for every line, so it seldom searches the list.
func (p *player) countSentence(kind string) {
	var hash uint8
	for i := range len(kind) {
		hash = 31*hash + kind[i]
	}
	all, place := p.result.Sentences, &p.places[hash]
	if *place < len(all) && all[*place].Type == kind {
		all[*place].Lines++
		return
	}
	p.result.Sentences = tally(all, kind, 1)
	*place = slices.IndexFunc(p.result.Sentences, func(s summary.Sentence) bool { return s.Type == kind })
}

// tally adds lines to those of a kind.
func tally(sentences []summary.Sentence, kind string, lines uint64) []summary.Sentence {
	for i := range sentences {
		if sentences[i].Type == kind {
			sentences[i].Lines += lines
			return sentences
		}
	}
	return append(sentences, summary.Sentence{Type: kind, Lines: lines})
}

// playHistory plays a history, or a log that was exported from one.
func (p *player) playHistory(sink engine.Sink, play func(playback.Options, engine.Sink) (playback.Result, error)) error {
	if p.Columns != nil {
		return usagef("--columns is for tables, not for a history")
	}
	if p.Mode != "" || p.NoChecksum {
		return usagef("--mode and --no-checksum are for plain logs: a history has the crew's own commands, and its inputs' own settings")
	}
	if p.Condition != "" && p.Loading == nil {
		p.Config = onlyFirstCondition(p.Config)
	}
	h, err := play(playback.Options{
		Config: p.Config, Loading: p.Loading, From: p.From, To: p.To, Progress: p.Progress, OnReading: p.read, OnChecks: p.OnChecks,
	}, sink)
	if err != nil {
		return err
	}
	if h.States == 0 {
		return p.emptySpan(h.First, h.Last)
	}
	p.describeConfig(h.Config)
	r := &p.result
	r.Basis = summary.Recorded
	if p.Config != nil {
		r.Basis = summary.Recomputed
	}
	r.Versions = h.Versions
	r.Notes = h.Notes
	r.Block, r.ChainHead = h.Block, h.ChainHead
	r.Damage = h.Damage
	for _, f := range h.Files {
		r.Files = append(r.Files, summary.File(f))
	}
	for _, g := range h.Gaps {
		r.Gaps = append(r.Gaps, summary.Gap(g))
	}
	p.count(h.Inputs)
	return nil
}

// emptySpan says what the input holds instead. A time that is not known is zero.
func (p *player) emptySpan(start, end time.Time) error {
	if p.From.IsZero() && p.To.IsZero() {
		return errors.New("the input holds no second of a voyage")
	}
	text := "the input has nothing"
	if !p.From.IsZero() {
		text += " from " + words.Stamp(p.From)
	}
	if !p.To.IsZero() {
		text += " up to " + words.Stamp(p.To)
	}
	text += " UTC"
	if !start.IsZero() {
		text += "; it begins at " + words.Stamp(start)
	}
	if !end.IsZero() {
		text += " and ends at about " + words.Stamp(end)
	}
	return errors.New(text)
}

// onlyFirstCondition returns cfg with its other conditions renamed, so that no recorded command can choose them.
func onlyFirstCondition(cfg *config.Config) *config.Config {
	renamed := *cfg
	conditions := slices.Clone(cfg.Advisor.Ship.Conditions)
	for i := 1; i < len(conditions); i++ {
		conditions[i].Name += " (not in use)"
	}
	renamed.Advisor.Ship.Conditions = conditions
	return &renamed
}

func (p *player) describeConfig(cfg *config.Config) {
	p.result.Advisor = &cfg.Advisor
	p.result.Snapshot = string(cfg.Snapshot())
}

// count adds the inputs' counters to the result.
func (p *player) count(inputs []engine.Counts) {
	r := &p.result
	var noStatus uint64
	for _, c := range inputs {
		in := summary.Input{Name: c.Input, Lines: c.Lines(), Used: c.ByOutcome[nmea.Used], UnreadableFields: c.UnreadableFields}
		for i, lines := range c.ByOutcome {
			if outcome := nmea.Outcome(i); outcome.Dropped() && lines > 0 {
				in.Dropped = append(in.Dropped, summary.Drop{Cause: outcome.String(), Lines: lines})
			}
		}
		if in.Lines > 0 {
			r.Inputs = append(r.Inputs, in)
		}
		for _, unused := range c.Unused {
			r.Unused = tally(r.Unused, unused.Kind.String(), unused.Lines)
		}
		if c.OtherUnused > 0 {
			r.Unused = tally(r.Unused, "other kinds", c.OtherUnused)
		}
		noStatus += c.NoStatus
	}
	if noStatus > 0 {
		r.Notes = append(r.Notes, words.Plural(noStatus, "sentence")+" had no status field, and counted as valid.")
	}
}
