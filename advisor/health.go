package advisor

import (
	"math"
	"time"
)

// health is the word for an anemometer's state in [SensorState].
type health string

const (
	healthy   health = "ok"
	silent    health = "silent"
	frozen    health = "frozen"
	atZero    health = "zero"
	disagrees health = "disagrees"
)

const (
	calmMS    = 0.3 // the top of Beaufort 0, which is all that a stopped sensor reads
	revivedMS = 1.0
	// From a mean wind this strong, a drop to nothing is a fault and not a lull.
	suddenDropFromMS = 5.0
	makingWayMS      = 2.0
	// Under this true wind the air is too smooth for an unchanging reading to prove much.
	turbulentMS = 3.0

	stillAfter = 15 * time.Second // not yet a fault, but no evidence of easing either

	frozenAfter       = 2 * time.Minute  // speed and angle, in a turbulent wind
	frozenSlowlyAfter = 15 * time.Minute // the speed alone, or both in light airs under way

	zeroLullLasts     = 10 * time.Second
	zeroUnderWayAfter = 30 * time.Second
	// A wind that died away slowly may be following her at her own speed.
	zeroRunningAfter = 5 * time.Minute

	revivalSamples = 3
)

// watch judges an anemometer by its own readings.
type watch struct {
	Fault health // frozen or atZero; empty for none

	SpeedMS, AngleRad float64 // as last read
	LastAt            instant
	ChangedAt         instant // speed or angle
	SpeedChangedAt    instant
	ZeroSince         instant // never unless it reads zero now
	UsualMS           float64 // about the mean of the last minute in which it turned
	LivelySamples     int
}

func newWatch() watch {
	return watch{LastAt: never, ChangedAt: never, SpeedChangedAt: never, ZeroSince: never}
}

// read takes the speed and angle as sent, the true wind that they imply and the
// ship's own speed. When it finds a fault, it returns when that began.
func (w *watch) read(at instant, speedMS, angleRad, trueMS, shipMS float64) (faultSince instant) {
	first := w.LastAt == never
	speedChanged := first || speedMS != w.SpeedMS
	if speedChanged {
		w.SpeedChangedAt = at
	}
	if speedChanged || angleRad != w.AngleRad {
		w.ChangedAt = at
	}
	elapsedS, lastMS := at.secondsSince(w.LastAt), w.SpeedMS
	w.SpeedMS, w.AngleRad, w.LastAt = speedMS, angleRad, at

	if speedMS < calmMS {
		return w.readZero(at, lastMS, shipMS)
	}
	if w.Fault != "" {
		if speedChanged && (speedMS >= revivedMS || w.Fault == frozen) {
			w.LivelySamples++
		}
		if w.LivelySamples < revivalSamples && (w.Fault == frozen || speedMS < suddenDropFromMS) {
			return never
		}
		w.Fault = ""
	}
	w.ZeroSince = never
	w.UsualMS += (speedMS - w.UsualMS) * min(1, elapsedS/oneMinute)

	switch {
	case trueMS >= turbulentMS && !at.within(frozenAfter, w.ChangedAt):
		return w.fail(frozen, w.ChangedAt)
	case trueMS >= turbulentMS && !at.within(frozenSlowlyAfter, w.SpeedChangedAt):
		return w.fail(frozen, w.SpeedChangedAt)
	case speedMS >= revivedMS && !at.within(frozenSlowlyAfter, w.ChangedAt):
		return w.fail(frozen, w.ChangedAt)
	}
	return never
}

func (w *watch) readZero(at instant, lastMS, shipMS float64) instant {
	w.LivelySamples = 0
	if w.ZeroSince == never {
		w.ZeroSince = at
	}
	patience := zeroUnderWayAfter
	if w.UsualMS > 0 && w.UsualMS < makingWayMS {
		patience = zeroRunningAfter
	}
	// A wind that slid down to nothing may be a lull astern of her, so it gets a moment to return.
	abrupt := lastMS >= 2*revivedMS || !at.within(zeroLullLasts, w.ZeroSince)
	dropped := w.UsualMS >= suddenDropFromMS && abrupt || w.Fault == frozen
	if w.Fault != atZero && (dropped || shipMS >= makingWayMS && !at.within(patience, w.ZeroSince)) {
		return w.fail(atZero, w.ZeroSince)
	}
	return never
}

func (w *watch) fail(fault health, since instant) instant {
	w.Fault, w.LivelySamples = fault, 0
	return since
}

// still reports whether the speed has stayed the same, or at zero, for so long
// that the sensor may have stopped.
func (w *watch) still(now instant) bool {
	return !now.within(stillAfter, w.SpeedChangedAt) || w.ZeroSince != never && !now.within(stillAfter, w.ZeroSince)
}

// atOdds reports whether two steady winds differ by more than the flow round a
// ship explains. A sensor in the lee of the mast or the funnel is allowed more.
func atOdds(higherMS, lowerMS float64, lowerInLee bool) bool {
	share := 0.3
	if lowerInLee {
		share = 0.5
	}
	return higherMS-lowerMS > math.Max(4, share*higherMS)
}
