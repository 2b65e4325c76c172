package daemon

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/output/status"
	"beamwind/internal/version"
	"beamwind/nmea"
)

const (
	// clockStep is the least step of the system's clock that is passed on.
	clockStep = time.Second
	// garbledAfter is how long an input may send only noise before it counts as lost.
	garbledAfter = 5 * time.Second

	garbledCause = "nothing that it sends can be read; check the baud rate, the wiring and whether it sends checksums"
	floodCause   = "flood"
)

// tally is what the engine has made of one input's lines. Unlike the engine's own
// counters it outlasts a reload.
type tally struct {
	byOutcome [nmea.NumOutcomes]uint64
	// firstNoise and lastNoise span the unreadable lines since the last sound one.
	firstNoise, lastNoise time.Time
}

func (t *tally) add(at time.Time, outcome nmea.Outcome) {
	t.byOutcome[outcome]++
	switch outcome {
	case nmea.NotNMEA, nmea.Overlong, nmea.BadChecksum, nmea.NoChecksum:
		t.lastNoise = at
		if t.firstNoise.IsZero() {
			t.firstNoise = at
		}
	default:
		t.firstNoise, t.lastNoise = time.Time{}, time.Time{}
	}
}

// fault says why an input gives nothing of use, or "" if all is well.
func (p *port) fault(link linkState) string {
	if link.cause == "" && p.tally.lastNoise.Sub(p.tally.firstNoise) >= garbledAfter {
		return garbledCause
	}
	return link.cause
}

func (p *port) status() status.Input {
	link := p.state()
	s := status.Input{
		Name: p.name, Connected: link.connected, Error: p.fault(link),
		Lines: link.flooded, Used: p.tally.byOutcome[nmea.Used], Dropped: []status.Count{},
	}
	for i, lines := range p.tally.byOutcome {
		s.Lines += lines
		if outcome := nmea.Outcome(i); outcome.Dropped() && lines > 0 {
			s.Dropped = append(s.Dropped, status.Count{Cause: outcome.String(), Lines: lines})
		}
	}
	if link.flooded > 0 {
		s.Dropped = append(s.Dropped, status.Count{Cause: floodCause, Lines: link.flooded})
	}
	return s
}

// watchEquipment tells the advisor of any change in the parts around it. The
// advisor decides how long a fault must last to be worth a caution.
func (l *loop) watchEquipment(at time.Time) {
	e := advisor.Equipment{
		RecorderFault: l.recorder.Status().Fault,
		BrokerLost:    l.publisher.Status().Error != "",
		MemoryLost:    l.memoryLost,
	}
	for _, p := range l.ports {
		link := p.state()
		cause := p.fault(link)
		if cause != "" {
			e.LostInputs = append(e.LostInputs, p.name)
		}
		if cause == garbledCause && !slices.Contains(l.equipment.LostInputs, p.name) {
			l.log.With("input", p.name).Warn("input unreadable", "error", cause)
		}
		if link.flooded > p.floodLogged {
			p.floodLogged = link.flooded
			l.log.With("input", p.name).Warn("input floods; lines are dropped", "dropped", link.flooded)
		}
	}
	if !reflect.DeepEqual(e, l.equipment) {
		l.setEquipment(at, e)
	}
}

func (l *loop) setEquipment(at time.Time, e advisor.Equipment) {
	l.equipment = e
	l.apply(engine.Equipment(at, e))
	l.statusChanged()
}

func (l *loop) watchSystemClock(at time.Time) {
	skew := l.clock.Skew()
	step := skew - l.skew
	if step.Abs() < clockStep {
		return
	}
	l.skew = skew
	utc := at.Add(skew).Truncate(time.Millisecond)
	l.apply(engine.SystemClock(at, utc))
	l.log.Warn("the system's clock stepped", "by", step.Round(time.Second))
}

// setConfig notes the configuration in force, for questions and for the status.
func (l *loop) setConfig(cfg *config.Config) {
	const mostWarnings = 10 // the status is sent every few seconds, perhaps ashore
	l.situation.cfg = &cfg.Advisor
	l.warnings = cfg.Warnings
	if more := len(cfg.Warnings) - mostWarnings; more > 0 {
		l.warnings = append(slices.Clone(cfg.Warnings[:mostWarnings]), fmt.Sprintf(`%d more: run "beamwind check"`, more))
	}
}

func (l *loop) status() status.Status {
	s := status.Status{
		Schema: advisor.Schema, Type: "status", Online: true, Time: l.utc().Truncate(time.Second), Origin: l.feed.Origin,
		Version: version.String(), UptimeS: int64(l.now.Sub(l.began) / time.Second),
		Inputs: []status.Input{}, Recorder: status.Recorder(l.recorder.Status()), Broker: l.publisher.Status(), Display: l.display,
		Alerts: []status.Alert{}, ReloadError: l.reloadError, RestartNeeded: l.restartNeeded, Warnings: l.warnings,
	}
	for _, p := range l.ports {
		s.Inputs = append(s.Inputs, p.status())
	}
	for _, a := range l.engine.Alerts() {
		if a.State != advisor.Normal {
			s.Alerts = append(s.Alerts, status.Alert{Key: a.Key, Priority: string(a.Priority), State: string(a.State), Seq: a.Seq})
		}
	}
	return s
}
