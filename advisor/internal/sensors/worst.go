package sensors

import (
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/model/wind"
)

// waterFactor returns the speed of the wind over the water, over that of the ground wind, through the
// last minute. Besides the current, it covers a heading or a GNSS that is wrong and not yet found out.
func (a *anemometers) waterFactor(w *Wind, way *instrument.Way) float64 {
	if w.Basis != instrument.GroundWind || !way.HasGround || !w.OffBow.Valid {
		a.OverWater.Push(0)
		return 1
	}
	throughWater := way.Water
	if !way.HasWater {
		throughWater = way.Ground
		if way.Ground.AheadMS > makingWayMS {
			throughWater = wind.Motion{AheadMS: way.GroundSpeedMS()}
		}
	}
	steadyMS := w.SteadyMS
	apparent := wind.Apparent(wind.Vector{SpeedMS: steadyMS, FromRad: w.OffBow.Value}, way.Ground)
	a.OverWater.Push(window.ToMilli(wind.True(apparent, throughWater).SpeedMS - steadyMS))
	// A log's own error, and the leeway that one axis does not show, are no current.
	const leastMS = 0.25
	if moreMS := a.OverWater.Mean(); moreMS > leastMS {
		return 1 + moreMS/max(steadyMS, 1)
	}
	return 1
}

// twinFactor returns how much more a sound twin reads, where that is beyond turbulence.
func (a *anemometers) twinFactor(inUse *anemometer, now instant) float64 {
	const least = 1.1
	factor := 1.0
	for _, twin := range a.Series {
		if twin != inUse && twin.OwnTrue == "" && twin.Averages.Minute.Full() && a.usable(twin, now) {
			if ratio := twin.steadyMS() / max(inUse.steadyMS(), 1); ratio > least {
				factor = max(factor, ratio)
			}
		}
	}
	return factor
}

// allowForDoubts raises the winds by which alerts clear to the highest that any witness allows.
// If that is a danger which the reading does not show, there is no wind to advise by.
func (a *anemometers) allowForDoubts(w *Wind, from *anemometer, c *Context) {
	to10m := w.SteadyMS / max(from.Averages.Minute.Mean(), 0.001)
	moreMS := 0.0
	unexplainedMS := 0.0
	if share := from.Doubts.share(); share > 0 || from.Heel.Unexplained > 0 {
		feltMS, _ := from.Felt.MeanOver(0, smallStep.lastedTicks)
		moreMS = to10m * share * feltMS
		unexplainedMS = to10m * from.Heel.Unexplained * feltMS
	}
	switch motion, _ := from.Newest.Way.Best(); {
	case w.Basis > instrument.SensorWind:
		a.LastSpeedMS = instrument.SpeedOf(motion)
	case w.Basis == instrument.ApparentWind && from.Averages.ApparentTicks > instrument.RecoveryTicks && a.LastSpeedMS > instrument.CourseSpeedMS:
		moreMS += to10m * a.LastSpeedMS // a following wind is short by her speed
	}
	a.HadGroundWind = a.HadGroundWind || w.Basis == instrument.GroundWind

	mostMS := max(moreMS, unexplainedMS)
	w.Disputed = mostMS > 0
	w.CurrentMS = a.allowForCurrent(&w.MinuteRank)
	w.SettledMS += mostMS + w.CurrentMS
	w.SettledGustMS += mostMS + a.allowForCurrent(&w.TenMinuteRank)

	const nearLimit, easedBy = 0.8, 0.85
	dangerMS := nearLimit * c.LimitMS
	if a.Untrusted {
		dangerMS *= easedBy
	}
	a.Untrusted = moreMS > 0.1*w.SteadyMS && w.SteadyMS+moreMS >= dangerMS
	// A reading that is over the limit by itself is still worth its alarm.
	if a.Untrusted && w.GustMS < c.LimitMS {
		*w = Wind{Terrain: c.Terrain}
	}
	w.Untrusted = a.Untrusted
}

// allowForCurrent lets a wind that lacks only the current stand for the ground wind, and returns what to add to it.
func (a *anemometers) allowForCurrent(r *instrument.Rank) float64 {
	if !a.HadGroundWind || *r != instrument.WaterWind && *r != instrument.AssumedGroundWind {
		return 0
	}
	*r = instrument.GroundWind
	return instrument.LikelyCurrentMS
}
