package sensors

import (
	"math"
	"time"

	"beamwind/advisor/internal/sensors/instrument"
)

const (
	calmMS = 0.3 // the top of Beaufort 0
	// From a mean wind this strong, a drop to nothing is a fault and not a lull. Iced
	// cups may still creep, so "nothing" is then a tenth of that wind, up to creepMS.
	suddenDropFromMS = 5.0
	creepMS          = 1.5
	breezeMS         = 2.0 // plainly more than nothing
	makingWayMS      = 2.0
	// Under this true wind the air is too smooth for an unchanging reading to prove much.
	turbulentMS = 3.0

	stillAfter = 15 * time.Second // not yet a fault, but no evidence of easing either

	frozenAfter       = 2 * time.Minute  // speed and angle, in a turbulent wind
	frozenSlowlyAfter = 15 * time.Minute // the speed alone, or both in lighter airs

	zeroLullLasts     = 10 * time.Second
	zeroUnderWayAfter = 30 * time.Second
	// A wind that died away slowly may be following her at her own speed.
	zeroRunningAfter = 5 * time.Minute

	// A speed alone is frozen as soon as both would be, if it used to change so often that it has missed this many changes.
	missedChanges = 60

	revivalSamples = 3
)

// selfCheck judges an anemometer by its own readings.
type selfCheck struct {
	Fault instrument.Health `json:"fault"` // Frozen or AtZero; empty for none

	SpeedMS        float64              `json:"speedMS"` // as last read
	AngleRad       float64              `json:"angleRad"`
	LastAt         instant              `json:"lastAt"`
	ChangedAt      instant              `json:"changedAt"` // speed or angle
	SpeedChangedAt instant              `json:"speedChangedAt"`
	ResolutionMS   float64              `json:"resolutionMS"` // the least change of speed seen; zero before any
	ZeroSince      instant              `json:"zeroSince"`    // never unless it reads next to nothing now
	LivelySamples  int                  `json:"livelySamples"`
	Speed          instrument.Stillness `json:"speed"`

	// About the means of the last minute in which it turned.
	UsualMS     float64 `json:"usualMS"`
	UsualTrueMS float64 `json:"usualTrueMS"`
}

// evidence is one sample as the check sees it.
type evidence struct {
	at                instant
	speedMS, angleRad float64 // as sent
	trueMS            float64 // the true wind that they imply
	shipMS            float64
}

func newSelfCheck() selfCheck {
	return selfCheck{LastAt: never, ChangedAt: never, SpeedChangedAt: never, ZeroSince: never}
}

// read takes a sample. When it finds a fault, it returns when that began.
func (w *selfCheck) read(e evidence, averaging time.Duration) (faultSince instant) {
	lastAt := w.LastAt
	lastMS := w.SpeedMS
	speedChanged := w.note(e)
	if w.Fault != "" && !w.revives(e.speedMS, speedChanged) {
		return never
	}
	if since := w.stopped(e, lastMS); since != never {
		return w.fail(instrument.AtZero, since)
	}
	if e.speedMS < calmMS {
		return never
	}
	share := min(1, e.at.SecondsSince(lastAt)/oneMinute)
	w.UsualMS += (e.speedMS - w.UsualMS) * share
	w.UsualTrueMS += (e.trueMS - w.UsualTrueMS) * share
	if since := w.stuck(e, averaging); since != never {
		return w.fail(instrument.Frozen, since)
	}
	return never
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
	w.Speed.Note(e.speedMS)
	w.SpeedMS = e.speedMS
	w.AngleRad = e.angleRad
	w.LastAt = e.at
	return stepMS > 0
}

// revives reports whether a faulty sensor has shown enough life to be used again.
func (w *selfCheck) revives(speedMS float64, changed bool) bool {
	leastMS := calmMS
	if w.Fault == instrument.AtZero {
		leastMS = breezeMS / 2
		if w.UsualMS >= suddenDropFromMS {
			leastMS = breezeMS
		}
	}
	switch {
	case speedMS < leastMS:
		w.LivelySamples = 0
	case changed:
		w.LivelySamples++
	}
	if w.LivelySamples < revivalSamples && (w.Fault == instrument.Frozen || speedMS < suddenDropFromMS) {
		return false
	}
	w.Fault = ""
	return true
}

// stopped returns since when the sensor has read nothing, if that is a fault.
func (w *selfCheck) stopped(e evidence, lastMS float64) instant {
	if e.speedMS >= max(calmMS, min(w.UsualMS/10, creepMS)) {
		w.ZeroSince = never
		return never
	}
	if w.ZeroSince == never {
		w.ZeroSince = e.at
	}
	lasted := func(d time.Duration) bool { return !e.at.Within(d, w.ZeroSince) }
	zero := e.speedMS < calmMS

	// A wind that slid down may be a lull astern of her, so it gets a moment to return.
	// If she has only turned to run before it, the true wind is much as it was.
	abrupt := lastMS >= w.UsualMS/2
	slid := lasted(zeroLullLasts) && (zero || e.trueMS < 0.6*w.UsualTrueMS)
	patience := zeroUnderWayAfter
	flutters := e.at.Within(zeroLullLasts, w.SpeedChangedAt)
	if w.UsualMS > 0 && (w.UsualMS < breezeMS || flutters) {
		patience = zeroRunningAfter
	}
	if w.UsualMS >= suddenDropFromMS && (abrupt || slid) || zero && e.shipMS >= makingWayMS && lasted(patience) {
		return w.ZeroSince
	}
	return never
}

// stuck returns since when the reading has not changed, if that is a fault.
func (w *selfCheck) stuck(e evidence, averaging time.Duration) instant {
	// A mean wanders by some twentieth of the wind, which a coarse sensor may not show.
	// No instrument is coarser than whole metres a second.
	turbulent := e.trueMS >= max(turbulentMS, 20*min(w.ResolutionMS, 1))
	// In a flat calm she rightly feels her own speed, unchanging.
	calm := e.trueMS < breezeMS/2
	switch {
	case turbulent && !e.at.Within(frozenAfter+4*averaging, w.ChangedAt),
		!calm && !e.at.Within(frozenSlowlyAfter+4*averaging, w.ChangedAt):
		return w.ChangedAt
	case turbulent && !e.at.Within(frozenSlowlyAfter+4*averaging, w.SpeedChangedAt),
		turbulent && w.Speed.Missed(missedChanges) && !e.at.Within(frozenAfter+4*averaging, w.SpeedChangedAt):
		return w.SpeedChangedAt
	}
	return never
}

func (w *selfCheck) fail(fault instrument.Health, since instant) instant {
	w.Fault = fault
	w.LivelySamples = 0
	return since
}

// still reports whether the speed has stayed the same, or at zero, for so long
// that the sensor may have stopped.
func (w *selfCheck) still(now instant) bool {
	return !now.Within(stillAfter, w.SpeedChangedAt) || w.ZeroSince != never && !now.Within(stillAfter, w.ZeroSince)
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
