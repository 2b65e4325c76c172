package instrument

import (
	"math"
	"slices"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// speedLog is what one log says, and what GNSS has said beside it.
type speedLog struct {
	AheadMS   float64       `json:"aheadMS"`
	GroundMS  nmea.Optional `json:"groundMS"`  // her speed ahead over the ground when the reading last changed
	ZeroTicks int           `json:"zeroTicks"` // for which it has read zero while she made way over the ground
}

func (p *Panel) readLog(r Arrival) {
	in := &p.Instruments
	if r.GroundAheadMS.Valid && r.GroundStarboardMS.Valid {
		in.BottomTrack.offer(r, 0, p.stale, wind.Motion{AheadMS: r.GroundAheadMS.Value, StarboardMS: r.GroundStarboardMS.Value})
	}
	if !r.WaterAheadMS.Valid {
		return
	}
	m := wind.Motion{AheadMS: r.WaterAheadMS.Value}
	axes := 1
	if r.WaterStarboardMS.Valid {
		m.StarboardMS = r.WaterStarboardMS.Value
		axes = 2
	}
	w := in.Logs.hear(r, axes)
	w.At = r.At
	w.Says.AheadMS = m.AheadMS
	// A bus may have senders that give zero for want of a log. They wait until no other speaks.
	alive := func(l witness[speedLog]) bool { return l.Trust.Believed() && l.fresh(r.At, p.stale) && l.Still.Alive() }
	filler := m.AheadMS == 0 && w.Still.Liveliness == 0 && len(in.Logs) > 1 && slices.ContainsFunc(in.Logs, alive)
	if w.Trust.Believed() && !filler {
		in.Log.offer(r, axes, p.stale, m)
	}
}

// checkLogs holds each log against her speed ahead over the ground, and against the others.
func (p *Panel) checkLogs(now instant, ground nmea.Optional) {
	in := &p.Instruments
	for i := range in.Logs {
		if w := &in.Logs[i]; w.spoke(now) {
			p.checkOneLog(w, ground)
		}
	}
	inUse := in.Logs.feeding(&in.Log.source, now, p.stale)
	in.Logs.compare(inUse, now, p.stale, logsApart.forTicks, func(other *speedLog) bool {
		// One of two may not say that she is going astern.
		return p.Checks.Fails(logsApartID, logsApart.ratio(math.Abs(other.AheadMS)-math.Abs(inUse.Says.AheadMS), 0))
	})
}

// checkOneLog finds a log that has stuck or dropped to zero. A current alone never fails one whose reading moves.
func (p *Panel) checkOneLog(w *witness[speedLog], ground nmea.Optional) {
	const zeroMS, agreesMS = 0.05, speedsApartMS / 2
	l := &w.Says
	if w.Still.Note(l.AheadMS) || !l.GroundMS.Valid {
		l.GroundMS = ground
	}
	if !ground.Valid {
		return
	}
	gapMS := math.Abs(ground.Value - l.AheadMS)
	l.ZeroTicks++
	if math.Abs(l.AheadMS) >= zeroMS || !p.Checks.Fails(logZeroID, logZero.ratio(gapMS, 0)) {
		l.ZeroTicks = 0
	}
	missedMS := min(gapMS, math.Abs(ground.Value-l.GroundMS.Value))
	switch frozen := p.Checks.Fails(logFrozenID, logFrozen.ratio(missedMS, 0)); {
	case gapMS < agreesMS:
		w.Trust.Confirm(RecoveryTicks) // right or wrong, it now agrees
	case float64(l.ZeroTicks) >= logZero.forTicks:
		w.Trust.Contradict(AtZero)
	case frozen:
		w.Trust.Contradict(Frozen)
	}
}

// CheckLog tells a fouled log from a following current, by the rudder that she carries.
// neededDeg gives the rudder that the present wind needs at a speed through the water.
func (p *Panel) CheckLog(now instant, neededDeg func(speedMS float64) float64, o *Readings) {
	way := &o.Way
	if !way.HasGround || !way.HasWater || way.Ground.AheadMS-way.Water.AheadMS < speedsApartMS {
		return
	}
	w := p.Instruments.Logs.feeding(&p.Instruments.Log.source, now, p.stale)
	if w == nil || way.Water.AheadMS < 0 || !o.SteadyHeading || !o.MeanRudderDeg.Valid {
		return
	}
	if p.Checks.Fails(logByRudderID, logByRudder.ratio(o.MeanRudderDeg.Value, neededDeg(way.Water.AheadMS), neededDeg(way.Ground.AheadMS))) {
		w.Trust.Contradict(Disagrees)
	}
}
