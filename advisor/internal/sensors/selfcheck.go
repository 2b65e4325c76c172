package sensors

import (
	"math"
	"time"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
)

const (
	calmMS      = 0.3 // the top of Beaufort 0
	breezeMS    = 2.0 // plainly more than nothing
	makingWayMS = 2.0

	// A speed that has not changed for this long is not yet a fault, but no evidence of easing either.
	stillAfter = 15 * time.Second
	// revivalSamples show that a faulty instrument moves again.
	revivalSamples = 3
)

// zeroCheck finds cups that have stopped.
type zeroCheck struct {
	// Iced cups may still creep, so "nothing" is a share of the usual speed, up to creepMS.
	share, creepMS float64
	windyMS        float64 // a usual speed from which a drop to nothing is a fault, and no lull
	// These are the times for which it may read nothing.
	lullS     float64 // after such a wind slid down, as in a lull astern of her
	underWayS float64 // while she makes way
	runningS  float64 // likewise, if a wind that died slowly may be following her at her own speed
}

var (
	zero   = zeroCheck{share: 0.1, creepMS: 1.5, windyMS: 5, lullS: 10, underWayS: 30, runningS: 300}
	zeroID = check.Define("wind-zero")
)

func (c zeroCheck) nothingMS(usualMS float64) float64 {
	return max(calmMS, min(c.share*usualMS, c.creepMS))
}

// ratio is the time for which it has read nothing, over the time that it may. lastMS is the sample before this one.
func (c zeroCheck) ratio(w *selfCheck, e evidence, lastMS float64) float64 {
	lastedS := e.at.SecondsSince(w.ZeroSince)
	stopped := e.speedMS < calmMS
	windy := w.UsualMS >= c.windyMS
	switch {
	case windy && lastMS >= w.UsualMS/2:
		return 1 // at once
	// If she has only turned to run before the wind, the true wind is much as it was.
	case windy && (stopped || e.trueMS < w.UsualTrueMS/2):
		return lastedS / c.lullS
	case !stopped || e.shipMS < makingWayMS:
		return 0
	case w.UsualMS > 0 && (w.UsualMS < breezeMS || e.at.SecondsSince(w.SpeedChangedAt) < c.lullS):
		return lastedS / c.runningS
	}
	return lastedS / c.underWayS
}

// frozenCheck finds a speed that does not change.
type frozenCheck struct {
	// A wind is turbulent from turbulentMS, and from this many times the instrument's resolution.
	turbulentMS, resolutions float64
	// These are the times for which it may stay the same, to which come four times the instrument's damping.
	turbulentS float64
	lightS     float64 // in lighter air, where the angle must stay too
}

var (
	frozen   = frozenCheck{turbulentMS: 3, resolutions: 20, turbulentS: 120, lightS: 900}
	frozenID = check.Define("wind-frozen")
)

// ratio also returns since when the reading has not changed.
func (c frozenCheck) ratio(w *selfCheck, e evidence, damping time.Duration) (float64, instant) {
	dampingS := 4 * damping.Seconds()
	// No instrument is coarser than whole metres a second.
	switch {
	case e.trueMS >= max(c.turbulentMS, c.resolutions*min(w.ResolutionMS, 1)):
		return e.at.SecondsSince(w.SpeedChangedAt) / (c.turbulentS + dampingS), w.SpeedChangedAt
	case e.trueMS < breezeMS/2: // in a flat calm she rightly feels her own speed, unchanging
		return 0, never
	}
	return e.at.SecondsSince(w.ChangedAt) / (c.lightS + dampingS), w.ChangedAt
}

// selfCheck holds what is needed to judge an anemometer by its own readings.
type selfCheck struct {
	SpeedMS        float64 `json:"speedMS"` // as last read
	AngleRad       float64 `json:"angleRad"`
	LastAt         instant `json:"lastAt"`
	ChangedAt      instant `json:"changedAt"` // speed or angle
	SpeedChangedAt instant `json:"speedChangedAt"`
	ResolutionMS   float64 `json:"resolutionMS"` // the least change of speed seen; zero before any
	ZeroSince      instant `json:"zeroSince"`    // never unless it reads next to nothing now

	// About the means of the last minute in which it turned.
	UsualMS     float64 `json:"usualMS"`
	UsualTrueMS float64 `json:"usualTrueMS"`
}

// evidence is one sample as the checks see it.
type evidence struct {
	at                instant
	speedMS, angleRad float64 // as sent
	trueMS            float64 // the true wind that they imply
	shipMS            float64
}

func newSelfCheck() selfCheck {
	return selfCheck{LastAt: never, ChangedAt: never, SpeedChangedAt: never, ZeroSince: never}
}

// checkSelf takes a sample. When it finds a fault, it forgets what was read since that began.
func (s *anemometer) checkSelf(e evidence, log *check.Log) {
	w := &s.Self
	last := *w
	changed := w.note(e)
	if s.holds(instrument.AtZero) || s.holds(instrument.Frozen) {
		s.revive(e.speedMS, changed)
	}
	fail := func(why instrument.Health, since instant) {
		if s.Trust.Overruled != why {
			s.Trust = instrument.Trust{Doubt: why} // this explains any drop before it
			s.forget(int(math.Ceil(e.at.SecondsSince(since))))
		}
	}
	if s.stopped() {
		return
	}
	if e.speedMS < zero.nothingMS(w.UsualMS) {
		if w.ZeroSince == never {
			w.ZeroSince = e.at
		}
		if log.Fails(zeroID, zero.ratio(w, e, last.SpeedMS)) {
			fail(instrument.AtZero, w.ZeroSince)
			return
		}
	} else {
		w.ZeroSince = never
	}
	if e.speedMS < calmMS {
		return
	}
	share := min(1, e.at.SecondsSince(last.LastAt)/oneMinute)
	w.UsualMS += (e.speedMS - w.UsualMS) * share
	w.UsualTrueMS += (e.trueMS - w.UsualTrueMS) * share
	if ratio, since := frozen.ratio(w, e, s.setup.Averaging); log.Fails(frozenID, ratio) {
		fail(instrument.Frozen, since)
	}
}

// note records a sample, and reports whether its speed differs from the last.
func (w *selfCheck) note(e evidence) bool {
	first := w.LastAt == never
	stepMS := math.Abs(e.speedMS - w.SpeedMS)
	if first || stepMS > 0 {
		w.SpeedChangedAt = e.at
	}
	if first || stepMS > 0 || e.angleRad != w.AngleRad {
		w.ChangedAt = e.at
	}
	if !first && stepMS > 0 && (w.ResolutionMS == 0 || stepMS < w.ResolutionMS) {
		w.ResolutionMS = stepMS
	}
	w.SpeedMS = e.speedMS
	w.AngleRad = e.angleRad
	w.LastAt = e.at
	return !first && stepMS > 0
}

// revive believes a stopped anemometer again when it has shown enough life.
func (s *anemometer) revive(speedMS float64, changed bool) {
	leastMS := calmMS
	if s.holds(instrument.AtZero) {
		leastMS = breezeMS
	}
	switch {
	case speedMS < leastMS:
		s.Trust.GoodTicks = 0
	case s.holds(instrument.AtZero) && speedMS >= zero.windyMS:
		s.Trust.Confirm(1)
	case changed:
		s.Trust.Confirm(revivalSamples)
	}
}

// still reports whether the speed has stayed the same, or at zero, for so long
// that the sensor may have stopped.
func (w *selfCheck) still(now instant) bool {
	return !now.Within(stillAfter, w.SpeedChangedAt) || w.ZeroSince != never && !now.Within(stillAfter, w.ZeroSince)
}
