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
	RudderCheck heldRudder  `json:"rudderCheck"`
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
		Clock:       Clock{CandidateSince: never, ConfirmedAt: never, LeaptAt: never},
		Instruments: instruments{NoFix: noFix{At: never}, NoBottomAt: never},
		Motion:      newMotionHistory(),
		Roll:        newRollRecord(),
		HeelSamples: heelSamples{At: never},
		ship:        ship,
		stale:       staleAfter,
	}
}

// Read takes one reading.
func (p *Panel) Read(r Arrival) {
	if r.TimeOfDayS.Valid && !r.Estimated {
		p.Clock.read(r, p.stale, &p.Checks)
	}
	p.readHeading(r)
	p.readReceiver(r)
	p.readLog(r)
	if r.HeelRad.Valid {
		p.readHeel(r)
	}
	if r.RudderRad.Valid || r.PortRudderRad.Valid {
		p.readRudder(r)
	}
	if r.ShaftRevS.Valid {
		p.Instruments.readShaft(r, p.stale)
	}
	p.Instruments.readSounderAndAir(r)
}

// Tick closes a second, after letting skipped seconds pass with no data, and fills in empty readings.
func (p *Panel) Tick(now instant, skippedS int, draughtM float64, o *Readings) {
	o.Way = p.crossCheck(now)
	p.Instruments.observe(now, p.stale, draughtM, o)
	p.report(now, 1+skippedS, o)
	p.Motion.tick(now, skippedS, p.Instruments.Heading.From, o)
	if skippedS > 0 {
		p.HeelSamples.Deg = [4]float64{}
	}
	o.DoubtfulTime = now.Within(clockConfirmAfter, p.Clock.LeaptAt)
	o.SystemTime = !p.Clock.fromGNSS(now)
	o.WeekRollover = p.Clock.fromGNSS(now) && p.Clock.RolledOver
}

// Follow adds what a run of readings shows of her position, heel and rudder.
// neededDeg gives the rudder that the wind asks for, if that is known.
func (p *Panel) Follow(dtS int, fromTable bool, neededDeg func() (float64, bool), o *Readings) {
	p.Fix.update(o, dtS, fromTable, &p.Checks)
	o.Fix = p.Fix
	p.Pose = p.Fix.Pose(o.Way.HeadingRad)
	p.DepthM = o.DepthM
	p.HeelSamples.observe(p.Roll.LastAt, fromTable, &p.Checks, o)
	o.RudderStuck = p.RudderCheck.stuck(o.RudderRad, dtS, neededDeg, &p.Checks)
}

// ForgetRoll drops the record of her roll.
func (p *Panel) ForgetRoll() { p.Roll = newRollRecord() }

// Overrule sets aside the doubts about [Heading], [Log] or [GNSS] at the crew's word, or withdraws
// that word. It reports false for any other name.
func (p *Panel) Overrule(name string, withdraw bool) bool {
	in := &p.Instruments
	change := (*Trust).Overrule
	if withdraw {
		change = (*Trust).Withdraw
	}
	switch name {
	case Heading:
		in.Compasses.overrule(&in.Heading.source, change)
	case Log:
		in.Logs.overrule(&in.Log.source, change)
		change(&in.Speeds)
	case GNSS:
		in.Receivers.overrule(&in.Track.source, change)
		change(&in.Speeds)
		p.Clock.overrule(withdraw)
	default:
		return false
	}
	return true
}
