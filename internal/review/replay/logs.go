package replay

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/engine/driver"
	"beamwind/internal/history/playback"
	"beamwind/internal/input/logfile"
	"beamwind/internal/review/summary"
	"beamwind/nmea"
)

func (p *player) playLogs(ctx context.Context, sink engine.Sink) error {
	r, err := logfile.Open(p.Inputs, logfile.Options{Stdin: p.Stdin, Hash: p.Hash, Columns: p.Columns})
	if err != nil {
		return err
	}
	first, err := r.Next()
	switch {
	case err != nil:
	case first.Kind != "" && len(r.Files()) == 1:
		err = p.playHistory(sink, func(o playback.Options, sink engine.Sink) (playback.Result, error) {
			return playback.PlayLog(ctx, first, r, o, sink)
		})
		p.result.Basis = summary.Recomputed
	default:
		err = p.compute(ctx, first, r, sink)
	}
	if err != nil {
		_ = r.Close() // the files were only read
		return err
	}
	if err := r.Close(); err != nil {
		return err
	}
	for _, f := range append(r.Archives(), r.Files()...) {
		p.result.Files = append(p.result.Files, summary.File{Path: f.Path, SizeBytes: f.Bytes, SHA256: f.SHA256})
	}
	p.result.Notes = append(r.Notes(), p.result.Notes...)
	return nil
}

// newEngine returns an engine fit for the logs, of which first is the first line.
func (p *player) newEngine(first *logfile.Line) (*engine.Engine, error) {
	cfg := cmp.Or(p.Config, config.Default())
	p.describeConfig(cfg)
	opts := cfg.Engine()
	opts.OtherInputs = sharedOptions(cfg.Inputs)
	if !first.Named {
		opts.Advisor.Anemometers = p.withoutInputs(opts.Advisor.Anemometers)
		if opts.OtherInputs != (nmea.Options{}) {
			p.note("A log does not say by which [[input]] a line came, so the parsing settings of them all were applied to every line.")
		}
	}
	if p.NoChecksum {
		opts.OtherInputs.NoChecksum = true
		p.note("Sentences without a checksum were accepted, so a line that was cut short may have given a wrong value.")
	}
	e, err := engine.New(opts)
	if err != nil {
		return nil, Usage(err)
	}
	if p.Loading != nil {
		setLoading := advisor.Command{Verb: advisor.SetLoading, Loading: p.Loading}
		if err := e.Apply(engine.Command(first.At, setLoading)).Refused; err != nil {
			return nil, Usage(err)
		}
	}
	if p.Mode != "" {
		setMode := advisor.Command{Verb: advisor.SetMode, Value: advisor.Setting(p.Mode), Anchor: p.Anchor, Mooring: p.Mooring}
		if err := e.Apply(engine.Command(first.At, setMode)).Refused; err != nil {
			return nil, usagef("--mode: %w", err)
		}
	}
	return e, nil
}

func (p *player) note(text string) {
	if !slices.Contains(p.result.Notes, text) {
		p.result.Notes = append(p.result.Notes, text)
	}
}

// withoutInputs leaves only the talker and the TAG source to pick each anemometer.
func (p *player) withoutInputs(anemometers []advisor.Anemometer) []advisor.Anemometer {
	anemometers = slices.Clone(anemometers)
	for i := range anemometers {
		a := &anemometers[i]
		a.Input = ""
		if slices.ContainsFunc(anemometers[:i], func(b advisor.Anemometer) bool { return a.Talker == b.Talker && a.Source == b.Source }) {
			p.note("Anemometers that differ only by input cannot be told apart in a log. They were matched in the order first heard, and may have each other's heights.")
		}
	}
	return anemometers
}

// sharedOptions joins the parsing settings of all the inputs. Each is for a quirk of
// one instrument, whose lines may be anywhere in a log.
func sharedOptions(inputs []config.Input) (o nmea.Options) {
	for _, in := range inputs {
		p := in.Parser
		o = nmea.Options{
			NoChecksum: o.NoChecksum || p.NoChecksum, WrapAngles: o.WrapAngles || p.WrapAngles,
			ReverseHeel: o.ReverseHeel || p.ReverseHeel, ReverseRudder: o.ReverseRudder || p.ReverseRudder,
			HeelName: cmp.Or(o.HeelName, p.HeelName), PitchName: cmp.Or(o.PitchName, p.PitchName),
			RudderName:         cmp.Or(o.RudderName, p.RudderName),
			AirTemperatureName: cmp.Or(o.AirTemperatureName, p.AirTemperatureName),
			AirPressureName:    cmp.Or(o.AirPressureName, p.AirPressureName),
		}
	}
	return o
}

// compute feeds the lines of logs to an engine.
func (p *player) compute(ctx context.Context, first *logfile.Line, r *logfile.Reader, sink engine.Sink) error {
	e, err := p.newEngine(first)
	if err != nil {
		return err
	}
	t := &ticker{Sink: playback.Cut(p.From, p.To, sink), uncut: sink, player: p, engine: e, driver: driver.New(e),
		reader: r, ctx: ctx, inSpan: p.From.IsZero()}
	e.OnReading = func(at time.Time, input string, reading *nmea.Reading) {
		if t.inSpan {
			p.read(at, input, reading)
		}
	}
	if err := t.Ship(e.Describe()); err != nil {
		return err
	}
	lines := lineSource{reader: r, parser: e.NewParser(), first: first}
	if p.Paced || !p.To.IsZero() { // the notes on a log say how far it was read
		err = lines.each(ctx, t.play)
	} else {
		err = lines.eachReadingAhead(ctx, t.play)
	}
	if errors.Is(err, io.EOF) {
		if err = t.until(t.driver.MeansEnd()); err == nil {
			err = t.driver.Flush(t)
		}
	}
	if err != nil && !errors.Is(err, errPastSpan) {
		return err
	}
	if t.seen == 0 {
		return p.emptySpan(t.start, t.end(err))
	}
	p.result.Gaps = slices.DeleteFunc(p.result.Gaps,
		func(g summary.Gap) bool { return !g.To.After(p.From) || !p.To.IsZero() && !g.From.Before(p.To) })
	p.count(t.countsInSpan())
	return nil
}

var errPastSpan = errors.New("past the span")

// ticker is the sink that does a log replay's work of each second.
type ticker struct {
	engine.Sink
	uncut  engine.Sink // what Sink passes the span on to
	driver *driver.Driver
	means  *nmea.Means // of the state that comes next
	player *player
	engine *engine.Engine
	reader *logfile.Reader
	ctx    context.Context

	start, last       time.Time
	ticks, seen, past int
	inSpan            bool
	before, after     []engine.Counts // as the span began and ended
}

// play runs the ticks before a line, and gives it to the engine.
func (t *ticker) play(l *line) error {
	p := t.player
	if g := l.gap; g != nil {
		p.result.Gaps = append(p.result.Gaps,
			summary.Gap{From: t.engine.UTC(g.From), To: t.engine.UTC(g.To), Cause: "no lines in the logs"})
	}
	if t.driver.TickIsDue(l.at) {
		if err := t.until(l.at); err != nil {
			return err
		}
	}
	switch {
	case l.event:
		p.note("An exported history was merged with other logs, so its configuration and commands were not used.")
	case l.row != nil:
		t.driver.Row(l.at, l.input, l.row)
	default:
		t.driver.Line(l.at, l.input, &l.parsed)
	}
	return nil
}

// until runs the ticks before a time. A row of means that lies across an end of the span is cut there.
func (t *ticker) until(at time.Time) error {
	if !t.driver.MeansEnd().IsZero() {
		ahead := t.engine.UTC(at).Sub(at)
		for _, end := range [...]time.Time{t.player.From, t.player.To.Truncate(time.Second).Add(time.Second)} {
			if end = end.Add(-ahead); end.Before(at) {
				if err := t.driver.TickUntil(end, t); err != nil {
					return err
				}
			}
		}
	}
	return t.driver.TickUntil(at, t)
}

// Means implements [engine.MeansSink].
func (t *ticker) Means(m *nmea.Means) error {
	t.means = m
	return nil
}

func (t *ticker) State(s *advisor.State) error {
	p, means := t.player, t.means
	t.means = nil
	if t.ticks == 0 {
		t.start = s.Time
	}
	t.last = s.Time
	t.ticks++
	if t.ticks%256 == 0 && p.Progress != nil {
		p.Progress(t.reader.Progress())
	}
	early, late := s.Time.Before(p.From), !p.To.IsZero() && s.Time.After(p.To)
	if err := t.engine.TellChecks(p.OnChecks, s.Time, !early && !late); err != nil {
		return err
	}
	t.past++
	if !late {
		t.past = 0
	}
	switch was := t.inSpan; {
	case t.past > 60: // by now GNSS would have corrected a clock that ran ahead
		return errPastSpan
	case early || late:
		t.inSpan = false
		if was {
			t.after = t.engine.Counts()
		}
		return t.ctx.Err()
	case !was && t.seen == 0:
		t.before = t.engine.Counts()
	}
	t.inSpan, t.after = true, nil
	if means != nil {
		if err := engine.TellMeans(t.uncut, means); err != nil {
			return err
		}
	}
	if err := t.Sink.State(s); err != nil {
		return err
	}
	t.seen++
	if p.OnPolar != nil && t.seen%10 == 1 {
		if err := p.OnPolar(t.engine.Polar()); err != nil {
			return err
		}
	}
	return t.ctx.Err()
}

// end returns when the logs end, given why playing stopped. It is zero if that is
// unknown: standard input is not read on, as it may never end.
func (t *ticker) end(stopped error) (utc time.Time) {
	if stopped == nil {
		return t.last
	}
	for !slices.Contains(t.player.Inputs, "-") && t.ctx.Err() == nil {
		line, err := t.reader.Next()
		if errors.Is(err, io.EOF) {
			return utc
		} else if err != nil {
			break
		}
		utc = t.engine.UTC(line.At)
	}
	return time.Time{}
}

func (t *ticker) countsInSpan() []engine.Counts {
	counts := t.after
	if counts == nil {
		counts = t.engine.Counts()
	}
	for i, before := range t.before {
		counts[i] = counts[i].Since(before)
	}
	return counts
}
