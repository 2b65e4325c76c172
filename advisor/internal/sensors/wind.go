package sensors

import (
	"math"
	"time"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/model/climate"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// A reading needs this short an interval, or averaging time, to show 3-second gusts.
const gustSeconds = 3

// observeWind chooses an anemometer, and fills in the wind and the health of each.
func (s *Sensors) observeWind(now instant, c *Context, o *Observation) {
	a := &s.Anemometers
	chosen := a.choose(now)
	w := &o.Wind
	w.Terrain = c.Terrain
	if chosen != nil {
		w.setQuality(chosen, now, a.stale)
		w.setDirection(&chosen.Averages, o.Way.HeadingRad, &c.Surroundings)
		w.setSpeeds(chosen)
		w.setRecent(&chosen.Averages, o.Way.HeadingRad)
		if a.PastGust.counts(now) {
			w.GustMS = max(w.GustMS, a.PastGust.SpeedMS*w.to10m/chosen.toSea10m)
		}
		if felt := a.apparent(chosen, now); felt != nil {
			w.Apparent = felt.Apparent
			w.ApparentWay = felt.Newest.Way
			w.HasApparent = true
		}
		w.WaterFactor = a.waterFactor(w, &o.Way)
		w.TwinFactor = a.twinFactor(chosen, now)
		s.setBound(now, chosen, c, o)
	}
	w.UsableAt = a.UsableAt
	w.Unmatched = now.Within(time.Minute, a.UnmatchedAt)
	if last := a.named(a.Chosen); last != nil {
		w.Intermittent = last.IntervalS > a.stale.Seconds()+1.5
	}
	a.report(now, c.WarningStands, o)
}

func (w *Wind) setQuality(from *anemometer, now instant, stale time.Duration) {
	avg := &from.Averages
	w.Known = true
	w.Sensor = from.Name
	w.Basis = avg.Newest.Rank
	w.Rank = from.rank()
	minute, ten := avg.ranks()
	w.MinuteRank = from.capped(minute)
	w.TenMinuteRank = from.capped(ten)
	w.Doubtful = from.Self.still(now) || from.OddTicks > 0 && !from.doubted()
	w.Tentative = w.Basis == instrument.ApparentWind && avg.ApparentTicks <= window.Seconds(stale)
	w.ShortWindow = !avg.Minute.Full()
	w.WindowFilling = !avg.TenMinutes.Full()
	w.SpikeDropped = now.Within(10*time.Minute, from.SpikeAt)
	w.AssumedHeight = from.setup.Mounting.HeightM == 0
}

func (w *Wind) setDirection(avg *averages, heading nmea.Optional, around *Surroundings) {
	w.OffBow = avg.OffBow.direction()
	w.FromNorth = avg.FromNorth.direction()
	if !w.FromNorth.Valid {
		w.AssumedTerrain = len(around.Sectors) > 0
		return
	}
	// The mean of true directions follows a turn at once; the mean of angles off the bow lags it.
	if heading.Valid {
		w.OffBow = nmea.Some(wind.Signed(w.FromNorth.Value - heading.Value))
	}
	w.Terrain = wind.TerrainFor(around.Terrain, around.Sectors, wind.Wrap(w.FromNorth.Value))
}

// setSpeeds brings the averages to 10 m.
func (w *Wind) setSpeeds(from *anemometer) {
	avg := &from.Averages
	steadyMS := avg.Minute.Mean()
	to10m := from.to10m(w.Terrain)
	w.to10m = to10m
	w.WindowS = avg.TenMinutes.Count()
	w.SteadyMS = to10m * steadyMS
	w.TenMinuteMS = to10m * avg.TenMinutes.Mean()
	w.GustMS = max(to10m*avg.Peaks.Highest().Float(), w.SteadyMS)
	w.TrendMS = to10m * from.Trend.NowMS
	w.TrendMSPerS = to10m * from.Trend.SlopeMSPerS

	w.Turbulence = climate.Observed{MeanMS: w.TenMinuteMS, Seconds: float64(avg.TenMinutes.Count())}
	seconds := max(from.IntervalS, from.setup.Averaging.Seconds())
	// The margin keeps a sensor that sends about every 3 s on one side of the test.
	w.SlowAnemometer = seconds > gustSeconds*1.1
	if w.SlowAnemometer {
		w.GustMS *= climate.GustFactor(seconds)
	} else {
		w.Turbulence.DeviationMS = to10m * avg.Gusts.Deviation()
	}
}

// setRecent follows setSpeeds. With too few samples it repeats the steady wind.
func (w *Wind) setRecent(avg *averages, heading nmea.Optional) {
	const recentTicks = 5
	w.RecentMS = w.SteadyMS
	w.RecentOffBow = w.OffBow
	if speedMS, ok := avg.Minute.MeanOver(0, recentTicks); ok && w.SteadyMS > 0 {
		w.RecentMS *= speedMS / avg.Minute.Mean()
	}
	vector := &avg.OffBow
	headingRad := 0.0
	if heading.Valid && w.FromNorth.Valid {
		vector = &avg.FromNorth
		headingRad = heading.Value
	}
	x, _ := vector.X.MeanOver(0, recentTicks)
	if y, ok := vector.Y.MeanOver(0, recentTicks); ok {
		w.RecentOffBow = nmea.Some(wind.Signed(math.Atan2(y, x) - headingRad))
	}
}
