package daemon

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"beamwind/advisor"
	"beamwind/internal/engine"
	"beamwind/internal/engine/decode/n2k"
	"beamwind/internal/history/recorder"
	"beamwind/internal/output"
	"beamwind/internal/output/mqtt"
	"beamwind/internal/output/status"
	"beamwind/nmea"
)

const (
	statusEvery = 5 * time.Second
	polarEvery  = 10 * time.Second
	// longestStride is how much of a script is played before commands get a turn.
	longestStride = time.Minute
)

// loop is all that belongs to the engine's goroutine. Other goroutines reach it
// only through the queue and through do.
//
// Every event goes through apply, so the history holds them in the engine's
// order. Their times never go back, and what follows a
// tick is stamped later than it, so that a log sorted by time gives that order too.
type loop struct {
	clock    Clock
	log      *slog.Logger
	queue    *queue
	requests chan func()
	ended    chan struct{} // closed at the end of the script

	engine    *engine.Engine
	recorder  *recorder.Recorder
	feed      output.Feed
	publisher *mqtt.Publisher // the feed's broker
	outputs   *outputs
	observer  Observer // may be nil
	script    *script  // may be nil

	began, now time.Time
	nextTick   time.Time
	nextStatus time.Time
	nextPolar  time.Time
	skew       time.Duration // as the advisor was last told
	equipment  advisor.Equipment
	memoryLost bool // and the crew have made no setting since
	ports      []*port
	situation  situation

	// These go into the status.
	brokerUp      bool
	display       status.Display
	reloadError   string
	restartNeeded []string
	warnings      []string
}

func newLoop(e *engine.Engine, opts Options) *loop {
	l := &loop{
		clock: opts.Clock, log: opts.Log, queue: newQueue(opts.Clock), requests: make(chan func()), ended: make(chan struct{}),
		engine: e, feed: output.Feed{Origin: opts.Origin}, observer: opts.Observer,
	}
	e.OnReading = l.offerReading
	l.setConfig(opts.Config)
	if opts.Script != nil {
		l.script = &script{Script: opts.Script}
		l.script.advance()
	}
	return l
}

// begin takes up where the last run left off.
func (l *loop) begin(snapshot []byte, last recorder.Recovered) {
	l.now = l.clock.Now()
	if l.script != nil && l.script.more {
		l.now = l.script.at
	}
	l.began, l.nextTick = l.now, l.now.Truncate(time.Second).Add(time.Second)
	l.memoryLost = last.Unread
	if last.Memory != nil {
		if err := l.engine.Restore(last.Memory); err != nil {
			l.log.Error("alerts and settings start afresh", "error", err)
			l.memoryLost = true
		}
	}
	l.recorder.Start(l.now, snapshot, l.engine.Advisor)
	for _, a := range last.Undelivered {
		l.check(l.feed.Event(a))
	}
	l.announce()
}

// announce publishes all that is otherwise published only when it changes.
func (l *loop) announce() {
	l.publishShip()
	for _, a := range l.engine.Alerts() {
		if a.Time.IsZero() {
			a.Time = l.utc().Truncate(time.Second)
		}
		l.check(l.feed.Standing(a))
		l.outputs.Alert(a)
	}
	l.statusChanged()
}

// run wakes for ticks, requests and a filling queue, but not for each line.
func (l *loop) run(ctx context.Context) {
	timer := time.NewTimer(0)
	defer timer.Stop()
	end := sync.OnceFunc(func() { close(l.ended) })
	for ctx.Err() == nil {
		var request func()
		select {
		case <-timer.C:
		case <-l.queue.wake:
		case request = <-l.requests:
		case <-ctx.Done():
		}
		l.catchUp()
		if request != nil {
			request()
		}
		l.publishPeriodic()
		if l.script == nil || l.script.more {
			timer.Reset(l.clock.Until(l.nextTick))
		} else {
			end()
		}
	}
}

// do has the engine's goroutine run f, once it has caught up with the clock. It
// returns an error only if f was not run.
func (l *loop) do(ctx context.Context, f func()) error {
	done := make(chan struct{})
	select {
	case l.requests <- func() { f(); close(done) }:
		<-done
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// catchUp gives the engine the lines that have come and the ticks that are due.
func (l *loop) catchUp() {
	now, arrived := l.queue.take()
	for _, e := range arrived.entries {
		l.moveTo(e.at)
		if e.overlong {
			result := l.apply(engine.Overlong(l.now, e.from.name))
			e.from.tally.add(l.now, result.Outcome)
		} else {
			l.line(e.from, arrived.data[e.start:e.end])
		}
	}
	if s := l.script; s != nil {
		if limit := l.now.Add(longestStride); now.After(limit) {
			now = limit
		}
		for ; s.more && !s.at.After(now); s.advance() {
			l.moveTo(s.at)
			l.line(l.ports[0], s.line)
		}
		if !s.more {
			return // time ends with the script
		}
	}
	l.moveTo(now)
	if l.now.Equal(l.nextTick) {
		l.tick()
	}
}

// moveTo runs the ticks before at, and makes at the present unless that is later.
func (l *loop) moveTo(at time.Time) {
	for l.nextTick.Before(at) {
		l.tick()
	}
	if at.After(l.now) {
		l.now = at
	}
}

// apply is the one place where the engine is given an event, and the event is recorded.
func (l *loop) apply(event engine.Event) engine.Result {
	result := l.engine.Apply(event)
	result.SetOrigin(l.feed.Origin) // so that it is recorded as published
	l.recorder.Record(event, &result)
	return result
}

func (l *loop) line(from *port, raw []byte) {
	if n2k.Unwanted(raw) { // most of a bus's traffic, which would crowd the history
		from.tally.add(l.now, nmea.Ignored)
		return
	}
	result := l.apply(engine.Line(l.now, from.name, raw))
	from.tally.add(l.now, result.Outcome)
	l.outputs.Line(raw) // an alert panel may speak on any input
}

// offerReading lets the outputs see whether what they send comes back.
func (l *loop) offerReading(_ time.Time, input string, r *nmea.Reading) { l.outputs.Reading(input, r) }

func (l *loop) tick() {
	at := l.nextTick
	l.now, l.nextTick = at.Add(time.Millisecond), at.Add(time.Second)
	l.watchSystemClock(at)
	l.watchEquipment(at)

	result := l.apply(engine.Tick(at))
	payload, err := result.StateJSON()
	l.check(err)
	l.publishChanges(result.Changes)
	l.feed.Encoded(output.TopicState, payload)
	l.situation.state = result.State
	l.outputs.State(result.State)
	if l.observer != nil {
		l.observer.State(result.State)
	}
}

func (l *loop) command(c advisor.Command) error {
	result := l.apply(engine.Command(l.now, c))
	if err := result.Refused; err != nil {
		l.log.Warn("command refused", "command", c.Verb, "by", c.By, "error", err)
		return err
	}
	l.log.Info("command", "command", c.Verb, "key", c.Key, "value", c.Value, "by", c.By)
	l.publishChanges(result.Changes)
	switch c.Verb {
	case advisor.Acknowledge, advisor.Silence, advisor.Transfer, advisor.Reclaim:
	default: // a setting
		l.memoryLost = false
		l.publishShip()
	}
	return nil
}

func (l *loop) publishShip() {
	l.situation.ship = new(l.engine.Describe())
	l.check(l.feed.Ship(*l.situation.ship))
}

func (l *loop) publishChanges(changes []advisor.Alert) {
	for _, a := range changes {
		l.check(l.feed.Alert(a))
		l.outputs.Alert(a)
	}
	for _, a := range changes {
		l.log.With("alert", a.Key).Info("alert changed", "state", a.State, "seq", a.Seq, "text", a.Text)
		if l.observer != nil {
			l.observer.Alert(a)
		}
		l.statusChanged()
	}
}

// statusChanged has the status published before the loop sleeps again.
func (l *loop) statusChanged() { l.nextStatus = time.Time{} }

func (l *loop) publishPeriodic() {
	second := l.now.Truncate(time.Second)
	if up := l.publisher.Status().Connected; up != l.brokerUp || !l.now.Before(l.nextStatus) {
		l.brokerUp, l.nextStatus = up, second.Add(statusEvery)
		l.check(l.feed.Status(l.status()))
	}
	if ticked := l.nextTick.Sub(l.began) > time.Second; ticked && !l.now.Before(l.nextPolar) {
		l.nextPolar = second.Add(polarEvery)
		l.check(l.feed.Polar(l.engine.Polar()))
	}
}

func (l *loop) utc() time.Time { return l.engine.UTC(l.now) }

func (l *loop) check(err error) {
	if err != nil {
		l.log.Error("cannot publish", "error", err)
	}
}

// script is a [Script] with its next line in view.
type script struct {
	Script
	at   time.Time
	line []byte
	more bool
}

func (s *script) advance() { s.at, s.line, s.more = s.Next() }
