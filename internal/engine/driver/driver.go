// Package driver plays logs through an engine. A log has lines and rows but no ticks,
// so a [Driver] decides when the ticks fall. It gives the engine everything through
// [engine.Engine.Apply].
package driver

import (
	"time"

	"beamwind/advisor"
	"beamwind/internal/engine"
	"beamwind/nmea"
)

// longestGap is how much of a silence in a log is ticked through. It is enough for
// every alert that the silence raises, and to show that the others are held. The
// rest is skipped, so that logs which are years apart replay at once.
const longestGap = time.Hour

// Driver drives one engine through logs, among which there may be tables. Call
// [Driver.TickUntil] before each line or row, and [Driver.Flush] after the last.
// It is not safe for concurrent use.
type Driver struct {
	engine   *engine.Engine
	nextTick time.Time
	heardAt  time.Time     // of the latest line or row of samples
	state    advisor.State // is used again for each tick of one second

	held     []heldRow
	hadMeans bool
	merged   nmea.Means
}

// New returns a driver for an engine that has had no tick.
func New(e *engine.Engine) *Driver { return &Driver{engine: e} }

// Line gives the engine a line that one of its parsers has read.
func (d *Driver) Line(at time.Time, input string, p *engine.Parsed) {
	d.heardAt = at
	d.engine.Apply(engine.ParsedLine(at, input, p))
}

// TickIsDue reports whether [Driver.TickUntil] has anything to do before a line stamped at.
func (d *Driver) TickIsDue(at time.Time) bool { return d.nextTick.Before(at) }

// TickUntil runs the ticks that fall before a line stamped at, and gives their alert
// changes and states to the sink. The first call only sets the time of the first tick.
func (d *Driver) TickUntil(at time.Time, sink engine.Sink) error {
	if d.nextTick.IsZero() {
		d.nextTick = wholeSecondFrom(at)
	}
	if d.hadMeans {
		return d.tickThroughMeans(at, sink)
	}
	for ticked := time.Duration(0); d.TickIsDue(at); ticked += time.Second {
		if ticked == longestGap {
			d.nextTick = wholeSecondFrom(at)
			break
		}
		if err := d.tickSecond(sink); err != nil {
			return err
		}
	}
	return nil
}

// Flush runs the ticks that see the last lines and rows.
func (d *Driver) Flush(sink engine.Sink) error {
	if err := d.TickUntil(d.MeansEnd(), sink); err != nil {
		return err
	}
	lastLineIsUnseen := d.heardAt.Add(time.Second).After(d.nextTick)
	if d.nextTick.IsZero() || !lastLineIsUnseen {
		return nil
	}
	return d.tickSecond(sink)
}

// tickSecond runs the next tick, which stands for one second.
func (d *Driver) tickSecond(sink engine.Sink) error {
	at := d.nextTick
	d.nextTick = at.Add(time.Second)
	result := d.engine.Apply(engine.TickInto(at, &d.state))
	return tell(sink, &result)
}

// tell gives the sink a tick's alert changes, and then its state.
func tell(sink engine.Sink, result *engine.Result) error {
	for _, alert := range result.Changes {
		if err := sink.Alert(alert); err != nil {
			return err
		}
	}
	return sink.State(result.State)
}

func wholeSecondFrom(t time.Time) time.Time {
	return t.Add(time.Second - time.Nanosecond).Truncate(time.Second)
}
