package advisor

import (
	"time"

	"beamwind/model"
	"beamwind/model/climate"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// weather is the wind at 10 m on which the advice of one tick rests.
type weather struct {
	known bool
	// rank is that of the newest sample. minuteRank and tenRank are the best that
	// fill the windows of the steady wind and of the gust.
	rank, minuteRank, tenRank rank
	doubtful                  bool // the sensor may be failing, though it is not yet suspect
	// tentative is set in the first seconds of an apparent wind, while her speed may
	// yet arrive and show that it is no gust.
	tentative bool

	steadyMS, tenMinuteMS, gustMS float64
	// Alerts clear by these, which allow for a lull and for a stand-in sensor that reads low.
	settledMS, settledGustMS float64
	offBow, fromNorth        nmea.Optional
	terrain                  model.Terrain

	turbulence           climate.Observed
	trendMS, trendMSPerS float64 // both zero unless it is rising
}

// A reading needs this short an interval, or averaging time, to show 3-second gusts.
const gustSeconds = 3

// observeWind fills in the wind from the anemometers.
func (a *Advisor) observeWind(v *view, s *State) {
	all, stale := &a.live.Anemometers, a.cfg.StaleAfter
	all.compare(v.at, stale)
	chosen := all.choose(v.at, stale)
	s.Sensors = all.appendStates(make([]SensorState, 0, len(all.Series)), v.at, stale)
	v.wind.terrain = a.surroundings.terrain
	if last := all.named(all.Chosen); last != nil {
		v.flags.setIf(last.IntervalS > stale.Seconds()+1.5, flagIntermittentWind)
	}
	if chosen == nil {
		v.flags.setIf(true, flagNoWind)
		v.flags.setIf(v.at.within(time.Minute, all.UnmatchedAt), flagUnmatchedWind)
		return
	}
	s.Wind.Sensor, s.Wind.Basis = Name(chosen.Name), chosen.Averages.Newest.Rank.basis()
	if felt := all.apparent(chosen, v.at, stale); felt != nil {
		s.Wind.setAtSensor(felt.Apparent, &felt.Newest.Way)
		v.flags.setIf(felt.Newest.Way.AssumedCourse, flagAssumedCourse)
	}
	a.weigh(v, chosen)
	if a.board.anyLatched() {
		minute, ten := chosen.Averages.ranks()
		v.wind.minuteRank, v.wind.tenRank = chosen.capped(minute), chosen.capped(ten)
	}

	basis := chosen.Averages.Newest.Rank
	v.flags.setIf(basis == waterWind, flagWaterWind)
	v.flags.setIf(basis == sensorWind, flagSensorWind)
	v.flags.setIf(basis == apparentWind, flagApparentWind)
	v.flags.setIf(chosen.doubted(), flagDoubtedSensor)
	v.flags.setIf(!chosen.Averages.TenMinutes.full(), flagWindowFilling)
	v.flags.setIf(v.at.within(tenMinutes*time.Second, chosen.SpikeAt), flagSpikeDropped)
	v.flags.setIf(chosen.setup.Mounting.HeightM == 0, flagAssumedHeight)
}

// weigh brings a series' averages to 10 m.
func (a *Advisor) weigh(v *view, from *series) {
	w, avg := &v.wind, &from.Averages
	w.known, w.rank = true, from.rank()
	w.doubtful = from.Watch.still(v.at) || from.OddTicks > 0 && !from.doubted()
	w.tentative = avg.Newest.Rank == apparentWind && avg.ApparentTicks <= ticks(a.cfg.StaleAfter)

	// The mean of true directions follows a turn at once; the mean of angles off the bow lags it.
	w.offBow, w.fromNorth = avg.OffBow.direction(), avg.FromNorth.direction()
	if heading := v.way.HeadingRad; heading.Valid && w.fromNorth.Valid {
		w.offBow = nmea.Some(wind.Signed(w.fromNorth.Value - heading.Value))
	}
	if w.fromNorth.Valid {
		w.terrain = wind.TerrainFor(w.terrain, a.surroundings.sectors, wind.Wrap(w.fromNorth.Value))
	}
	v.flags.setIf(!w.fromNorth.Valid && len(a.surroundings.sectors) > 0, flagAssumedTerrain)

	// Gusts pass through the profile that the steady wind sets up.
	steadyMS := avg.Minute.mean()
	reference := max(steadyMS, 1)
	to10m := wind.At10m(w.terrain, reference, from.setup.Mounting.HeightM) / reference
	w.steadyMS, w.tenMinuteMS = to10m*steadyMS, to10m*avg.TenMinutes.mean()
	w.gustMS = max(to10m*avg.Peaks.highest.float(), w.steadyMS)
	w.trendMS, w.trendMSPerS = to10m*from.Trend.NowMS, to10m*from.Trend.SlopeMSPerS

	w.turbulence = climate.Observed{MeanMS: w.tenMinuteMS, Seconds: float64(avg.TenMinutes.count)}
	// The margin keeps a sensor that sends every 3 s, give or take, on one side.
	if seconds := max(from.IntervalS, from.setup.Averaging.Seconds()); seconds > gustSeconds*1.1 {
		w.gustMS *= climate.GustFactor(seconds)
		v.flags.setIf(true, flagSlowAnemometer)
	} else {
		w.turbulence.DeviationMS = to10m * avg.Gusts.deviation()
	}
	w.settledMS, w.settledGustMS = w.steadyMS*avg.lullFactor()*from.Shortfall, w.gustMS*from.Shortfall
}

// setAtSensor gives the three winds at the anemometer.
func (s *WindState) setAtSensor(apparent wind.Vector, w *way) {
	s.Apparent = ApparentWind{number(apparent.SpeedMS), offBow(nmea.Some(apparent.FromRad))}
	if w.HasGround {
		s.Ground = trueWind(wind.True(apparent, w.Ground), w.HeadingRad)
	}
	if w.HasWater {
		s.Water = trueWind(wind.True(apparent, w.Water), w.HeadingRad)
	}
}

func trueWind(v wind.Vector, heading nmea.Optional) TrueWind {
	const noWindMS = 1e-6 // what is left when her own speed is taken out exactly
	if v.SpeedMS < noWindMS {
		v = wind.Vector{}
	}
	heading.Value += v.FromRad
	return TrueWind{number(v.SpeedMS), offBow(nmea.Some(v.FromRad)), direction(heading)}
}

func (w *weather) state() Wind10 {
	if !w.known {
		return Wind10{}
	}
	return Wind10{
		Mean1MinMS: number(w.steadyMS), Mean10MinMS: number(w.tenMinuteMS), GustMS: number(w.gustMS),
		FromDeg: direction(w.fromNorth), AngleDeg: offBow(w.offBow),
		Beaufort: number(float64(wind.Beaufort(w.tenMinuteMS))),
	}
}

// forecast looks ahead; the limits are missing where she has no stability data.
func (w *weather) forecast(limit, gustLimit Number) GustForecast {
	const tenMinutesS, hourS, horizonS = 600, 3600, 3 * 3600
	if !w.known {
		return GustForecast{}
	}
	// In a wind that is getting up, the last ten minutes understate the next ten.
	observed := w.turbulence
	observed.MeanMS = max(observed.MeanMS, w.trendMS)
	g := climate.NewGusts(observed)
	f := GustForecast{Gust10MinMS: number(g.ExpectedMS(tenMinutesS)), Gust60MinMS: number(g.ExpectedMS(hourS))}
	if !gustLimit.Valid {
		return f
	}
	f.PLimit10Min, f.PLimit60Min = number(g.Chance(gustLimit.Value, tenMinutesS)), number(g.Chance(gustLimit.Value, hourS))
	if w.trendMSPerS > 0 && w.trendMS > 0 {
		// The gusts keep their present ratio to the mean.
		meanAtLimitMS := min(limit.Value, gustLimit.Value*w.trendMS/max(w.gustMS, w.trendMS))
		seconds := max(0, (meanAtLimitMS-w.trendMS)/w.trendMSPerS)
		f.TimeToLimitS = maybe(round(seconds, -1), seconds <= horizonS)
	}
	return f
}
