package sensors

import (
	"math"
	"slices"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/model/climate"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// RecentMeans holds the rows of the last ten minutes, for rows that are shorter than a window.
type RecentMeans struct{ wind, gust, heel series }

// series is the values of recent rows, the newest last.
type series []heldValue

type heldValue struct {
	from, to instant
	value    float64
}

// add holds a value for some seconds from now.
func (s *series) add(now instant, seconds int, value float64) {
	to := now + instant(1000*seconds)
	*s = slices.DeleteFunc(*s, func(h heldValue) bool { return h.to <= to-1000*tenMinutes })
	if n := len(*s); n > 0 && (*s)[n-1].to == now && (*s)[n-1].value == value {
		(*s)[n-1].to = to
		return
	}
	*s = append(*s, heldValue{now, to, value})
}

// over returns the mean and the highest value in the last seconds of the series, and how many of them have one.
func (s series) over(seconds int) (mean, highest, coveredS float64) {
	start := s[len(s)-1].to - instant(1000*seconds)
	for _, h := range s {
		if weight := h.to.SecondsSince(max(h.from, start)); weight > 0 {
			mean += weight * h.value
			highest = max(highest, h.value)
			coveredS += weight
		}
	}
	return mean / coveredS, highest, coveredS
}

// Observe fills in from a row what the instruments do not show. The wind is taken to be
// at the given anemometer. Nothing is checked against anything else: a row that repeats
// the one before is no sign of a frozen instrument.
func (r *RecentMeans) Observe(now instant, m *nmea.Means, anemometer Setup, c *Context, o *Observation) {
	o.MeansSeconds = m.Seconds
	o.DraughtM = m.DraughtM
	if !o.Way.HeadingRad.Valid && !o.Way.HasGround && !o.Way.HasWater {
		observeMotion(m, o)
	}
	if !o.LatitudeRad.Valid {
		o.LatitudeRad, o.LongitudeRad = m.LatitudeRad, m.LongitudeRad
	}
	if !o.RudderRad.Valid && m.RudderRad.Valid {
		o.RudderRad = m.RudderRad
		o.MeanRudderDeg = nmea.Some(m.RudderRad.Value / degree)
	}
	if !o.ShaftRevS.Valid {
		o.ShaftRevS, o.ShaftsRevS[0] = m.ShaftRevS, m.ShaftRevS
	}
	if !o.DepthM.Valid {
		o.DepthM = waterDepthM(m, c.DraughtM)
	}
	if !o.HeelRad.Valid && m.HeelRad.Valid {
		r.observeHeel(now, m, o)
	}
	if !o.Wind.Known && (m.Wind.ApparentMS.Valid || m.Wind.TrueMS.Valid) {
		r.observeWind(now, m, anemometer, &c.Surroundings, o)
	}
}

func observeMotion(m *nmea.Means, o *Observation) {
	const atRestMS = 0.25 // under it a receiver may give no course
	speed := m.GroundSpeedMS
	o.Way = instrument.Way{
		HeadingRad: m.HeadingRad,
		Ground:     wind.Motion{AheadMS: speed.Value}, HasGround: speed.Valid,
		Water: wind.Motion{AheadMS: m.WaterSpeedMS.Value}, HasWater: m.WaterSpeedMS.Valid,
	}
	if m.CourseRad.Valid && m.HeadingRad.Valid {
		o.Way.Ground = wind.Toward(speed.Value, m.CourseRad.Value-m.HeadingRad.Value)
	} else {
		o.Way.AssumedCourse = speed.Value >= atRestMS
	}
	o.CourseRad, o.GroundSpeedMS = m.CourseRad, speed
	o.SteadyHeading = m.Steady
	o.Lying = speed.Valid && speed.Value <= 2*atRestMS && m.ShaftRevS.Value == 0
	if m.HeadingRad.Valid || speed.Valid || m.WaterSpeedMS.Valid {
		o.Lost = nil // the table stands in
	}
}

func waterDepthM(m *nmea.Means, draughtM float64) nmea.Optional {
	if m.DraughtM.Valid {
		draughtM = m.DraughtM.Value
	}
	if m.WaterDepthM.Valid || !m.UnderKeelM.Valid || draughtM == 0 {
		return m.WaterDepthM
	}
	return nmea.Some(m.UnderKeelM.Value + draughtM)
}

func (r *RecentMeans) observeHeel(now instant, m *nmea.Means, o *Observation) {
	o.HeelRad = m.HeelRad
	r.heel.add(now, m.Seconds, m.HeelRad.Value/degree)
	meanDeg, _, coveredS := r.heel.over(twoMinutes)
	o.MeanHeelDeg = nmea.Optional{Value: meanDeg, Valid: coveredS >= oneMinute}
	o.MeanHeelFull = coveredS >= twoMinutes
}

// bestWind returns the best wind that a row gives, at its own height, and fills in the apparent wind.
func bestWind(m *nmea.MeanWind, anemometer Setup, way *instrument.Way, w *Wind) (best sample) {
	motion, rank := way.Best()
	heading := way.HeadingRad
	if m.ApparentMS.Valid && m.ApparentRad.Valid {
		read := wind.Vector{SpeedMS: m.ApparentMS.Value, FromRad: m.ApparentRad.Value}
		w.Apparent = wind.Correct(anemometer.Mounting, read, wind.Attitude{})
		w.ApparentWay, w.HasApparent = *way, true
	}
	switch {
	case w.HasApparent && (rank > instrument.SensorWind || !m.TrueMS.Valid):
		v := wind.True(w.Apparent, motion)
		best = sample{SpeedMS: v.SpeedMS, OffBow: nmea.Some(v.FromRad), Rank: rank}
	case m.TrueMS.Valid:
		best = sample{SpeedMS: m.TrueMS.Value, OffBow: m.TrueOffBowRad, FromNorth: m.TrueFromRad, Rank: instrument.SensorWind}
	default:
		best = sample{SpeedMS: m.ApparentMS.Value, Rank: instrument.ApparentWind}
	}
	switch {
	case heading.Valid && best.FromNorth.Valid:
		best.OffBow = nmea.Some(best.FromNorth.Value - heading.Value)
	case heading.Valid && best.OffBow.Valid:
		best.FromNorth = nmea.Some(best.OffBow.Value + heading.Value)
	}
	best.OffBow.Value = wind.Signed(best.OffBow.Value)
	return best
}

func (r *RecentMeans) observeWind(now instant, row *nmea.Means, anemometer Setup, around *Surroundings, o *Observation) {
	m, w := &row.Wind, &o.Wind
	if w.UsableAt == never {
		o.Anemometers = o.Anemometers[:0] // none has fallen silent
	}
	if m.Ashore {
		anemometer = Setup{}
	}
	best := bestWind(m, anemometer, &o.Way, w)
	w.Known, w.Sensor, w.UsableAt = true, m.Name, now
	w.Basis, w.Rank, w.MinuteRank, w.TenMinuteRank = best.Rank, best.Rank, best.Rank, best.Rank
	w.OffBow, w.RecentOffBow, w.FromNorth = best.OffBow, best.OffBow, best.FromNorth
	w.WaterFactor = 1
	w.AssumedHeight = anemometer.Mounting.HeightM == 0
	w.AssumedTerrain = !w.FromNorth.Valid && len(around.Sectors) > 0
	if w.FromNorth.Valid {
		w.Terrain = wind.TerrainFor(around.Terrain, around.Sectors, wind.Wrap(w.FromNorth.Value))
	}

	gustMS := best.SpeedMS + m.GustAboveMS.Value
	if o.AssumedGust = !m.GustAboveMS.Valid; o.AssumedGust {
		gustMS *= climate.GustFactor(float64(m.Seconds))
	}
	referenceMS := math.Max(best.SpeedMS, 1)
	to10m := wind.At10m(w.Terrain, referenceMS, anemometer.Mounting.HeightM) / referenceMS
	r.setSpeeds(now, row, to10m*best.SpeedMS, to10m*gustMS, w)
}

// setSpeeds takes a row's own figures for each window that it fills, and otherwise adds the rows before it.
func (r *RecentMeans) setSpeeds(now instant, row *nmea.Means, meanMS, gustMS float64, w *Wind) {
	const full = 0.9 // of a window
	r.wind.add(now, row.Seconds, meanMS)
	r.gust.add(now, row.Seconds, gustMS)
	w.SteadyMS, w.TenMinuteMS, w.GustMS, w.RecentMS = meanMS, meanMS, gustMS, meanMS
	w.WindowS = tenMinutes
	var coveredS float64
	if row.Wind.Seconds < oneMinute {
		w.SteadyMS, _, coveredS = r.wind.over(oneMinute)
		w.ShortWindow = coveredS < full*oneMinute
	}
	if row.Wind.Seconds < tenMinutes {
		w.TenMinuteMS, _, coveredS = r.wind.over(tenMinutes)
		_, w.GustMS, _ = r.gust.over(tenMinutes)
		w.WindowS = int(coveredS)
		w.WindowFilling = coveredS < full*tenMinutes
	}
	w.UpperMS = w.SteadyMS
	w.SettledMS, w.SettledGustMS = w.SteadyMS, w.GustMS
	w.Turbulence = climate.Observed{MeanMS: w.TenMinuteMS}
}
