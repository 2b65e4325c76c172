package history

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/version"
	"beamwind/nmea"
)

// rerun drives an engine through a history's events, just as the daemon drove its own.
type rerun struct {
	other     *config.Config // replaces the recorded configuration, if not nil
	snapshot  string         // the text of other, or for parseOnly of config
	onReading func(at time.Time, input string, r *nmea.Reading)

	config *config.Config // in force
	engine *engine.Engine // nil until there is a configuration
	lastAt time.Time
	// exact says that the engine has been given all that the daemon's was.
	exact bool
	notes []string
}

func newRerun(other *config.Config) *rerun {
	r := &rerun{other: other}
	if other != nil {
		r.snapshot = string(other.Snapshot())
	}
	return r
}

// outcome is what the engine made of an event.
type outcome struct {
	line    nmea.Outcome
	state   *advisor.State
	changes []advisor.Alert
	refused error
	renewed bool // there is a new advisor
}

// errNoConfig says that a start's configuration cannot be used by this version.
var errNoConfig = errors.New("the recorded configuration cannot be used")

func (r *rerun) apply(e *event) (out outcome, err error) {
	// The checksums do not prove that a checkpoint was written by an advisor.
	defer func() {
		if cause := recover(); cause != nil {
			r.engine, r.exact = nil, false
			err = fmt.Errorf("recomputing failed at %s: %v", e.utc.Format(time.DateTime), cause)
		}
	}()
	switch {
	case e.Kind == kindStart:
		out.renewed, err = r.start(e)
		r.lastAt = e.Time
		return out, err
	case e.Kind == kindHole || e.late:
		r.exact = false
		return out, nil
	case !slices.Contains(engineKinds, e.Kind):
		return out, nil
	}

	// Damage may have taken a start with it.
	if !r.exact && (r.engine == nil && r.other != nil || r.engine != nil && e.Time.Before(r.lastAt)) {
		if err := r.restart(); err != nil {
			return out, err
		}
		out.renewed = true
	}
	if r.engine == nil {
		return out, nil
	}
	r.lastAt = e.Time
	switch e.Kind {
	case kindLine:
		out.line = r.engine.Line(e.Time, e.Source, e.Data)
	case kindOverlong:
		out.line = nmea.Overlong
	case kindEquipment:
		r.engine.SetEquipment(*e.equipment)
	case kindSystemClock:
		r.engine.SystemClock(e.Time, e.clock.UTC)
	case kindCommand:
		out.changes, out.refused = r.engine.Command(e.Time, e.command.Command)
	case kindState:
		out.state, out.changes = r.engine.Tick(e.Time)
	}
	return out, nil
}

// engineKinds are the records that stand for calls to the engine.
var engineKinds = []uint8{kindLine, kindState, kindOverlong, kindEquipment, kindSystemClock, kindCommand}

// start takes up a start record, and reports whether that made a new advisor.
func (r *rerun) start(e *event) (bool, error) {
	s := e.start
	whatIf := r.other != nil && r.snapshot != s.Config
	switch {
	case r.exact && s.Reason == reasonFile, r.exact && whatIf && s.Reason == reasonReload:
		return false, nil
	case r.exact && whatIf && s.Reason == reasonStart:
		// The recorded checkpoint would bring back the other configuration's alerts.
		return true, r.restart()
	}

	r.engine, r.exact, r.config = nil, false, r.other
	if r.config == nil {
		var err error
		if r.config, err = config.Parse("recorded.toml", []byte(s.Config)); err != nil {
			return false, fmt.Errorf("%w: %w", errNoConfig, err)
		}
	}
	if err := r.restart(); err != nil {
		return false, fmt.Errorf("%w: %w", errNoConfig, err)
	}
	if r.engine.Resume(s.checkpoint) != nil {
		r.note("A checkpoint could not be read, so the averages begin afresh there.")
		if err := r.engine.Restore(s.Memory); err != nil {
			r.note("The recorded alerts and settings could not be taken over: " + err.Error() + ".")
		}
		r.engine.SystemClock(e.Time, s.UTC)
	} else if s.Version != version.String() {
		r.note("Version " + s.Version + " recorded this. If it kept its averages otherwise, they begin afresh where playing starts.")
	}
	r.exact = true
	return true, nil
}

// restart makes a new engine, which remembers only what survives a restart.
func (r *rerun) restart() error {
	if r.other != nil {
		r.config = r.other
	}
	fresh, err := engine.New(r.config)
	if err != nil {
		return err
	}
	if r.engine != nil {
		if err := fresh.Restore(r.engine.Memory()); err != nil {
			return err
		}
	}
	fresh.OnReading = r.onReading
	r.engine = fresh
	return nil
}

func (r *rerun) note(text string) {
	if !slices.Contains(r.notes, text) {
		r.notes = append(r.notes, text)
	}
}

// parseOnly makes an engine that reads lines as under the start's configuration,
// but knows no ship.
func (r *rerun) parseOnly(s *start) error {
	if r.engine != nil && s.Config == r.snapshot {
		return nil
	}
	recorded, err := config.Parse("recorded.toml", []byte(s.Config))
	if err != nil {
		recorded = config.Default()
		if s.Config != "" {
			r.note("This version cannot read the configuration that version " + s.Version + " recorded, so lines are counted by the defaults.")
		}
	}
	shipless := config.Default()
	shipless.Inputs, shipless.Outputs = recorded.Inputs, recorded.Outputs
	if r.engine, err = engine.New(shipless); err != nil {
		return err
	}
	r.config, r.snapshot, r.engine.OnReading = recorded, s.Config, r.onReading
	return nil
}
