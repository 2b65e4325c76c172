package instrument

import (
	"math"
	"time"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// speedLog is what one log says, and what GNSS has said beside it.
type speedLog struct {
	AheadMS   float64       `json:"aheadMS"`
	GroundMS  nmea.Optional `json:"groundMS"`  // her speed ahead over the ground when the reading last changed
	ZeroTicks int           `json:"zeroTicks"` // for which it has read zero while she made way over the ground
}

func (in *instruments) readLog(r Arrival, stale time.Duration) {
	if r.GroundAheadMS.Valid && r.GroundStarboardMS.Valid {
		in.BottomTrack.offer(r, 0, stale, wind.Motion{AheadMS: r.GroundAheadMS.Value, StarboardMS: r.GroundStarboardMS.Value})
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
	filler := m.AheadMS == 0 && w.Still.Liveliness == 0 && len(in.Logs) > 1 && in.Logs.anyAlive(r.At, stale)
	if w.Trust.Believed() && !filler {
		in.Log.offer(r, axes, stale, m)
	}
}

// checkLogs holds each log against her speed ahead over the ground, and against the others.
func (in *instruments) checkLogs(now instant, stale time.Duration, ground nmea.Optional) {
	for i := range in.Logs {
		if w := &in.Logs[i]; w.spoke(now) {
			checkLog(w, ground)
		}
	}
	if inUse := in.Logs.feeding(&in.Log.source, now, stale); inUse != nil && len(in.Logs) > 1 {
		in.Logs.compare(inUse, now, stale, comparison[speedLog]{
			// One of two may not say that she is going astern.
			claim:     func(l *speedLog) complex128 { return complex(math.Abs(l.AheadMS), 0) },
			tolerance: speedsApartMS, oddTicks: 30,
			outside: complex(math.Abs(ground.Value), 0), hasOutside: ground.Valid,
		})
	}
}

// checkLog finds a log that has stuck or dropped to zero. A current alone never fails one whose reading moves.
func checkLog(w *witness[speedLog], ground nmea.Optional) {
	const zeroMS, zeroAfterTicks = 0.05, 15
	l := &w.Says
	zero := math.Abs(l.AheadMS) < zeroMS
	stopped := w.Trust.Doubt == Frozen || w.Trust.Doubt == AtZero
	changed := w.Still.Note(l.AheadMS)
	if changed || !l.GroundMS.Valid {
		l.GroundMS = ground
	}
	if stopped && changed && !zero && w.Still.Alive() {
		w.Trust.Confirm(1)
	}
	if !ground.Valid {
		return
	}
	gapMS := math.Abs(ground.Value - l.AheadMS)
	l.ZeroTicks++
	if !zero || gapMS < speedsApartMS {
		l.ZeroTicks = 0
	}
	switch {
	case gapMS < speedsApartMS/3 && stopped:
		w.Trust.Confirm(1) // right or wrong, it now agrees
	case gapMS < speedsApartMS/2:
		w.Trust.Confirm(RecoveryTicks)
	case l.ZeroTicks > zeroAfterTicks:
		w.Trust.Contradict(AtZero)
	case gapMS >= speedsApartMS && math.Abs(ground.Value-l.GroundMS.Value) >= speedsApartMS:
		w.Trust.Contradict(Frozen)
	}
}

// checkLogByRudder tells a fouled log from a following current. If she carries far less rudder
// than the log's speed would need, and about what the speed over the ground would, the log is wrong.
func (in *instruments) checkLogByRudder(now instant, stale time.Duration, neededDeg func(speedMS float64) float64, o *Readings) {
	const leastNeededDeg = 15
	way := &o.Way
	if !way.HasGround || !way.HasWater || way.Ground.AheadMS-way.Water.AheadMS < speedsApartMS {
		return
	}
	w := in.Logs.feeding(&in.Log.source, now, stale)
	if w == nil || way.Water.AheadMS < 0 || !o.SteadyHeading || !o.MeanRudderDeg.Valid {
		return
	}
	byLog := neededDeg(way.Water.AheadMS)
	if math.Abs(byLog) < leastNeededDeg {
		return
	}
	// As shares of what the log's speed needs. A rudder sensor that is dead at zero accuses nothing.
	carried := o.MeanRudderDeg.Value / byLog
	byGround := neededDeg(way.Ground.AheadMS) / byLog
	if carried < 0.5 && carried > byGround/3 && math.Abs(carried-byGround) < 1-carried {
		w.Trust.Contradict(Disagrees)
	}
}
