// Package instrument chooses among and checks every instrument but the anemometers.
//
// Every quantity has witnesses: other instruments, and what a ship can physically do.
// A check contradicts an instrument or confirms it, and its [Trust] follows from that.
// One that is not believed is passed over for the next best.
package instrument

import (
	"time"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/nmea"
)

type (
	instant = window.Instant
	milli   = window.Milli
)

const (
	never      = window.Never
	absent     = window.Absent
	oneMinute  = window.OneMinute
	twoMinutes = window.TwoMinutes
	degree     = units.Degree
	knot       = units.Knot
)

// Panel holds all that has been gathered from the instruments. Make one with [NewPanel].
type Panel struct {
	Clock       Clock       `json:"clock"`
	Instruments instruments `json:"instruments"`
	Motion      Motion      `json:"motion"`
	Roll        RollRecord  `json:"roll"`
	Fix         Fix         `json:"fix"`
	HeelSamples heelSamples `json:"heelSamples"`
	RudderCheck rudderCheck `json:"rudderCheck"`
	// These are as the last tick showed them.
	Pose   Pose          `json:"pose"`
	DepthM nmea.Optional `json:"depthM"`

	Checks check.Log `json:"-"` // of the anemometers too

	ship  Ship
	stale time.Duration
}

// NewPanel returns a panel that has heard nothing.
func NewPanel(ship Ship, staleAfter time.Duration) Panel {
	return Panel{
		Clock:       newClock(),
		Instruments: instruments{NoFix: noFix{At: never}},
		Motion:      newMotionHistory(),
		Roll:        newRollRecord(),
		HeelSamples: heelSamples{At: never},
		ship:        ship,
		stale:       staleAfter,
	}
}

// Read takes one reading.
func (p *Panel) Read(r Arrival) {
	in := &p.Instruments
	p.Clock.read(r, p.stale)
	in.read(r, &p.ship, p.stale)
	if in.readHeel(r, p.stale) {
		p.Motion.HeelSum.add(r.HeelRad.Value)
		p.Roll.read(r.At, r.HeelRad.Value)
	}
	if in.readRudder(r, p.stale) {
		p.Motion.RudderSum.add(in.Rudder.Value)
	}
}

// Way returns her motion at a moment between two ticks.
func (p *Panel) Way(now instant) Way { return p.Instruments.way(now, &p.ship, p.stale) }

// FromMagnetic returns a true direction, if the variation is known.
func (p *Panel) FromMagnetic(now instant, rad float64) nmea.Optional {
	return p.Instruments.fromMagnetic(now, rad)
}

// Tick closes a second, after letting skipped seconds pass with no data, and fills in empty readings.
func (p *Panel) Tick(now instant, skippedS int, draughtM float64, o *Readings) {
	o.Way = p.Instruments.check(now, &p.ship, p.stale)
	p.Instruments.observe(now, p.stale, draughtM, o)
	p.Motion.tick(now, skippedS, p.Instruments.Heading.From, o)
	if skippedS > 0 {
		p.HeelSamples.Deg = [4]float64{}
	}
	o.DoubtfulTime = p.Clock.doubtful(now)
	o.SystemTime = !p.Clock.fromGNSS(now)
	o.WeekRollover = p.Clock.fromGNSS(now) && p.Clock.RolledOver
}

// CheckLog holds the log against the rudder that the present wind needs at a speed through the water.
func (p *Panel) CheckLog(now instant, neededDeg func(speedMS float64) float64, o *Readings) {
	p.Instruments.checkLogByRudder(now, p.stale, neededDeg, o)
}

// Follow adds what a run of readings shows of her position, heel and rudder.
// neededDeg gives the rudder that the wind asks for, if that is known.
func (p *Panel) Follow(dtS int, fromTable bool, neededDeg func() (float64, bool), o *Readings) {
	p.Fix.update(o, dtS, fromTable)
	o.Fix = p.Fix
	p.Pose = p.Fix.Pose(o.Way.HeadingRad)
	p.DepthM = o.DepthM
	p.HeelSamples.observe(p.Roll.LastAt, fromTable, o)
	o.RudderStuck = p.RudderCheck.stuck(o.RudderRad, dtS, neededDeg)
}

// ForgetRoll drops the record of her roll.
func (p *Panel) ForgetRoll() { p.Roll = newRollRecord() }

// Overrule sets aside the doubts about [Heading], [Log] or [GNSS] at the crew's word, or withdraws
// that word. It reports false for any other name.
func (p *Panel) Overrule(name string, _ bool) bool {
	in := &p.Instruments
	switch name {
	case Heading:
		in.Compasses.overruleBest(in.Heading.Standing)
	case Log:
		in.Logs.overruleBest(in.Log.Standing)
		in.Speeds.Overrule()
	case GNSS:
		in.Receivers.overruleBest(in.Track.Standing)
		in.Speeds.Overrule()
		p.Clock.overrule()
	default:
		return false
	}
	return true
}
