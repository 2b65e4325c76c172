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
	factor := 1.0
	for _, twin := range a.Series {
		if twin != inUse && twin.OwnTrue == "" && twin.Averages.Minute.Full() && a.usable(twin, now) {
			if ratio := twin.steadyMS() / max(inUse.steadyMS(), 1); ratio > 1+sameShare {
				factor = max(factor, ratio)
			}
		}
	}
	return factor
}

// allowForCurrent lets a wind that lacks only the current stand for the ground wind, and returns what to add to it.
func (a *anemometers) allowForCurrent(r *instrument.Rank) float64 {
	if !a.HadGroundWind || *r != instrument.WaterWind && *r != instrument.AssumedGroundWind {
		return 0
	}
	*r = instrument.GroundWind
	return instrument.LikelyCurrentMS
}
