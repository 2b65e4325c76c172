// Package playback reads a history. It plays the advice as it was recorded or
// recomputes it, exports it as a log, and verifies it.
package playback

import (
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/history"
	"beamwind/model/departure"
	"beamwind/nmea"
)

// warmUpBlocks is how far before a span a recomputation starts: an hour or so,
// for averages and alerts to forget the recorded configuration.
const warmUpBlocks = 400

// Options say what to play.
type Options struct {
	// Config, if set, has the advice recomputed from the raw lines and commands.
	Config *config.Config
	// Loading, if set beside Config, replaces every loading that was recorded.
	Loading *departure.Entry
	// From and To cut a span of UTC, both included. Zero is an open end.
	From, To time.Time
	// Progress is told now and then how far playing has come.
	Progress func(done, total int64)
	// OnReading sees each reading in the span, at its time on the steady clock.
	OnReading func(at time.Time, input string, r *nmea.Reading)
	// OnChecks is called for each state in the span that is recomputed.
	OnChecks engine.ChecksFunc
}

// Result is what playing learned about a history.
type Result struct {
	Config   *config.Config // the one given, or the one recorded for the last state in the span
	Versions []string       // of the programs that recorded it
	States   int            // in the span
	Files    []File
	Gaps     []Gap           // those that touch the span
	Inputs   []engine.Counts // of the lines in the span
	Notes    []string        // damage and assumptions, in plain sentences
	Damage   []string        // each problem that was met
	// First and Last say, to within a block, what the history holds in or out of the span.
	First, Last time.Time

	Block     uint64 // the last that was read
	ChainHead string // its SHA-256
}

// File is a file that was read, as it was when playing ended.
type File struct {
	Path      string
	SizeBytes int64
	SHA256    string
}

// Play gives sink what the bridge was told, or with [Options.Config] what it
// would have been told. Damage does not stop it, and is listed in the notes.
func Play(ctx context.Context, path string, opts Options, sink engine.Sink) (Result, error) {
	p := newPlayer(opts, sink)
	w := walker{path: path, span: p.filter.span, progress: opts.Progress}
	handle := p.playRecorded
	if opts.Config != nil {
		handle, w.warmUp = p.recompute, warmUpBlocks
	}
	if err := w.walk(ctx, handle); err != nil {
		return Result{}, err
	}
	if err := p.flushState(); err != nil {
		return Result{}, err
	}
	result := p.result(&w.survey)
	err := w.describe(&result)
	return result, err
}

// describe adds to a result what the walk found of the files.
func (w *walker) describe(result *Result) error {
	if w.head == nil && len(w.problems) > 0 {
		return fmt.Errorf("nothing in %s can be read: %s", w.path, w.problems[0])
	}
	if !w.earliest.IsZero() {
		result.First, result.Last = w.earliest, w.latest
	}
	for _, problem := range w.problems {
		result.Damage = append(result.Damage, problem.String())
	}
	for _, problem := range w.problems[:min(len(w.problems), mostListed)] {
		result.Notes = append(result.Notes, "The history is not whole: "+problem.String()+".")
	}
	if len(w.problems) > mostListed {
		result.Notes = append(result.Notes, `There is more damage, which "beamwind verify" lists.`)
	}
	if w.head != nil {
		result.Block, result.ChainHead = w.head.Number, hex.EncodeToString(w.head.Hash[:])
	}
	for _, path := range w.files {
		// A file that was pruned since, or cannot be read to its end, is listed without a hash.
		f := File{Path: path}
		if sum, size, err := history.HashFile(path); err == nil {
			f.SHA256, f.SizeBytes = sum, size
		}
		result.Files = append(result.Files, f)
	}
	return nil
}

// player turns entries into calls to a sink.
type player struct {
	opts    Options
	filter  *spanFilter
	rerun   *rerun
	configs configChanges

	inSpan bool // the current entry
	inputs []engine.Counts
	// A write that failed may have reached the disk, and is then there twice.
	lastSeq     uint64
	lastCommand []byte
	// state waits for its tick's alert changes, which a sink is told first.
	state *advisor.State
}

func newPlayer(opts Options, sink engine.Sink) *player {
	p := &player{opts: opts, filter: newSpanFilter(span{opts.From, opts.To}, sink), rerun: newRerun(opts.Config)}
	p.rerun.loading = opts.Loading
	p.rerun.onReading = func(at time.Time, input string, r *nmea.Reading) {
		if p.inSpan && opts.OnReading != nil {
			opts.OnReading(at, input, r)
		}
	}
	return p
}

func (p *player) result(s *survey) Result {
	r := Result{Config: cmp.Or(p.configs.used, p.rerun.config, config.Default()), States: p.filter.states,
		Versions: s.versions, Inputs: p.inputs, Notes: p.rerun.notes}
	r.First, r.Last = s.first, s.last
	if p.configs.changes > 0 && p.opts.Config == nil {
		r.Notes = append(r.Notes, p.configs.note())
	}
	for _, g := range s.gaps {
		if !g.From.IsZero() && (p.filter.span.meets(g.From, g.To) || p.filter.span.meets(g.To, g.From)) {
			r.Gaps = append(r.Gaps, g)
		}
	}
	if s.lost > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("%d commands and alert changes were lost while the recorder had failed.", s.lost))
	}
	return r
}

// place notes where an entry lies: in the span or not, and under which configuration.
func (p *player) place(e *history.Entry) {
	p.inSpan = p.filter.span.has(e.UTC)
	if e.Kind == history.KindStart {
		p.configs.start(e)
	} else if e.Kind == history.KindState && p.inSpan {
		p.configs.use(p.rerun.config)
		if bytes.Contains(e.Data, []byte(`"origin":"demo"`)) {
			p.rerun.note("DEMO: this history is of a simulated voyage, not of a real ship.")
		}
	}
}

// playRecorded passes on what was recorded. Lines are parsed only to be counted.
func (p *player) playRecorded(e *history.Entry) error {
	if e.Kind != history.KindAlert {
		if err := p.flushState(); err != nil {
			return err
		}
	}
	p.place(e)
	switch e.Kind {
	case history.KindStart:
		if err := p.rerun.parseOnly(e.Start); err != nil {
			return err
		}
		p.filter.setStanding(e.Start.Alerts...)
		return p.playRecordedShip(e, e.Start.Ship)
	case history.KindShip:
		return p.playRecordedShip(e, e.Data)
	case history.KindLine:
		if !p.inSpan {
			return nil
		}
		if p.rerun.engine == nil {
			if err := p.rerun.parseOnly(&history.Start{}); err != nil {
				return err
			}
		}
		p.rerun.engine.Apply(engine.Line(e.Time, e.Source, e.Data))
		p.count(e)
	case history.KindOverlong:
		p.count(e)
	case history.KindState:
		if !p.inSpan {
			return nil
		}
		var err error
		if p.state, err = history.Unmarshal[advisor.State](e.Data); err != nil {
			return fmt.Errorf("the state of %s: %w", e.UTC.Format(time.DateTime), err)
		}
	case history.KindAlert:
		if e.Late && e.Alert.Seq <= p.lastSeq {
			return nil
		}
		p.lastSeq = e.Alert.Seq
		return p.filter.Alert(*e.Alert)
	case history.KindCommand:
		again := e.Late && bytes.Equal(e.Data, p.lastCommand)
		if e.Command.Refused == "" && !again {
			p.lastCommand = e.Data
			return p.filter.Command(e.UTC, e.Command.Command)
		}
	}
	return nil
}

func (p *player) flushState() error {
	state := p.state
	p.state = nil
	if state == nil {
		return nil
	}
	return p.filter.State(state)
}

func (p *player) playRecordedShip(e *history.Entry, data []byte) error {
	ship, err := history.Unmarshal[advisor.Description](data)
	if err != nil {
		return fmt.Errorf("the ship's description of %s: %w", e.UTC.Format(time.DateTime), err)
	}
	return p.filter.Ship(*ship)
}

// recompute passes on what an engine makes of the entry.
func (p *player) recompute(e *history.Entry) error {
	p.place(e)
	out, err := p.rerun.apply(e)
	if err != nil {
		return err
	}
	if p.rerun.engine == nil {
		if e.Kind == history.KindState && p.inSpan {
			p.rerun.note("Some of it is left out, because its configuration is lost; --config would play it.")
		}
		return nil
	}
	if out.renewed {
		p.filter.setStanding(p.rerun.engine.Alerts()...)
		err = p.filter.Ship(p.rerun.engine.Describe())
	}
	switch {
	case err != nil || e.Late:
	case e.Kind == history.KindLine || e.Kind == history.KindOverlong:
		p.count(e)
	case e.Kind == history.KindCommand && out.Refused == nil:
		err = errors.Join(p.filter.Command(e.UTC, p.rerun.withLoading(e.Command.Command)), p.filter.Ship(p.rerun.engine.Describe()))
	case e.Kind == history.KindCommand && e.Command.Refused == "" && p.inSpan:
		p.rerun.note(fmt.Sprintf("A recorded %q command did not apply: %v.", e.Command.Command.Verb, out.Refused))
	}
	for _, a := range out.Changes {
		if err == nil {
			err = p.filter.Alert(a)
		}
	}
	if err != nil || out.State == nil {
		return err
	}
	if err := p.filter.State(out.State); err != nil {
		return err
	}
	return p.rerun.engine.TellChecks(p.opts.OnChecks, out.State.Time, p.filter.span.has(out.State.Time))
}

func (p *player) count(e *history.Entry) {
	if !p.inSpan {
		return
	}
	i := slices.IndexFunc(p.inputs, func(c engine.Counts) bool { return c.Input == e.Source })
	if i < 0 {
		i, p.inputs = len(p.inputs), append(p.inputs, engine.Counts{Input: e.Source})
	}
	if e.Kind == history.KindOverlong { // which needs no engine
		p.inputs[i].ByOutcome[nmea.Overlong]++
	} else {
		p.rerun.engine.CountLastLine(&p.inputs[i])
	}
}
