package advisor

import (
	"math"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// rank orders the kinds of wind by how well they stand for the true one. The
// numbers are kept in histories, and must not change.
type rank uint8

const (
	noWind            rank = 0
	doubtedWind       rank = 1 // from a sensor that was last seen at odds with its twin
	apparentWind      rank = 2
	sensorWind        rank = 3 // the instrument's own true wind
	assumedGroundWind rank = 4
	waterWind         rank = 5
	groundWind        rank = 6
)

func (r rank) basis() Name {
	return [...]Name{"", "", "apparent", "sensor", "ground", "water", "ground"}[r]
}

// sample is the best wind that one sentence gives, at the anemometer.
type sample struct {
	SpeedMS   float64
	OffBow    nmea.Optional
	FromNorth nmea.Optional
	Rank      rank
}

// components sums the two parts of a wind.
type components struct {
	X, Y  float64
	Count int
}

func (c *components) add(speedMS float64, from nmea.Optional) {
	if from.Valid {
		x, y := wind.Vector{SpeedMS: speedMS, FromRad: from.Value}.Components()
		c.X, c.Y, c.Count = c.X+x, c.Y+y, c.Count+1
	}
}

// vectorWindow holds a minute of a wind's two parts.
type vectorWindow struct{ X, Y window }

func (v *vectorWindow) push(c components) {
	x, y := absent, absent
	if c.Count > 0 {
		x, y = toMilli(c.X/float64(c.Count)), toMilli(c.Y/float64(c.Count))
	}
	v.X.push(x)
	v.Y.push(y)
}

// direction is that of the vector mean, −π to π. It is missing unless the newest
// sample had one.
func (v *vectorWindow) direction() nmea.Optional {
	if v.X.at(0) == absent {
		return nmea.Optional{}
	}
	return nmea.Some(math.Atan2(v.Y.sum.float(), v.X.sum.float()))
}

// bucket gathers the samples between two ticks.
type bucket struct {
	Sum, Gust, Peak   milli
	Count             int
	OffBow, FromNorth components
	Rank              rank // the lowest
}

// averages holds the recent wind at one anemometer, at its own height, so that a
// change of terrain applies to the whole of each window at once.
type averages struct {
	Newest     sample
	NewestGust milli // the 3-second mean that ends with it
	Bucket     bucket
	Running    runningMean

	Minute, TenMinutes window // 1-second means
	Gusts, Peaks       window // the last 3-second mean of each second, and the highest
	Steps              window // the change from one second to the next
	Ranks              window
	OffBow, FromNorth  vectorWindow

	ApparentTicks int // for which the ship's motion has been unknown
}

func newAverages() averages {
	minute := func() window { return newWindow(oneMinute) }
	return averages{
		Minute: minute(), Steps: minute(),
		OffBow: vectorWindow{minute(), minute()}, FromNorth: vectorWindow{minute(), minute()},
		TenMinutes: newWindow(tenMinutes), Ranks: newWindow(tenMinutes),
		Gusts: newWindow(tenMinutes), Peaks: newWindow(tenMinutes),
	}
}

func (a *averages) windows() [10]*window {
	return [...]*window{&a.Minute, &a.TenMinutes, &a.Gusts, &a.Peaks, &a.Steps, &a.Ranks,
		&a.OffBow.X, &a.OffBow.Y, &a.FromNorth.X, &a.FromNorth.Y}
}

// add takes a sample, and the apparent wind from which it came.
func (a *averages) add(at instant, s sample, apparentMS float64) {
	if a.Newest.Rank == apparentWind && s.Rank > apparentWind {
		a.takeOutMotion(toMilli(s.SpeedMS - apparentMS))
	}
	a.Newest, a.NewestGust = s, a.Running.add(at, toMilli(s.SpeedMS))
	a.Bucket.add(s, a.NewestGust)
}

// takeOutMotion mends a short run of apparent wind once her motion is known again.
// Left in, her own speed would pass for a gust for the next ten minutes. Over a
// longer run she may have turned, so that is left as it was measured.
func (a *averages) takeOutMotion(difference milli) {
	if a.ApparentTicks <= oneMinute {
		for _, w := range [...]*window{&a.Minute, &a.TenMinutes, &a.Gusts, &a.Peaks} {
			w.shift(a.ApparentTicks, difference)
		}
		for _, w := range [...]*window{&a.OffBow.X, &a.OffBow.Y, &a.FromNorth.X, &a.FromNorth.Y} {
			w.erase(a.ApparentTicks)
		}
	}
	a.Bucket, a.Running, a.ApparentTicks = bucket{}, runningMean{}, 0
}

func (b *bucket) add(s sample, threeSecondMean milli) {
	if b.Count == 0 || s.Rank < b.Rank {
		b.Rank = s.Rank
	}
	b.Sum += toMilli(s.SpeedMS)
	b.Gust, b.Peak = threeSecondMean, max(b.Peak, threeSecondMean)
	b.Count++
	b.OffBow.add(s.SpeedMS, s.OffBow)
	b.FromNorth.add(s.SpeedMS, s.FromNorth)
}

// tick closes a second. While the wind is fresh, a second with no sample repeats the newest.
func (a *averages) tick(fresh bool) {
	if a.Newest.Rank == apparentWind {
		a.ApparentTicks++
	}
	if !fresh {
		a.skip(1)
		return
	}
	b := &a.Bucket
	if b.Count == 0 {
		b.add(a.Newest, a.NewestGust)
	}
	mean, step := b.Sum/milli(b.Count), absent
	if last := a.Minute.at(0); last != absent {
		step = max(mean-last, last-mean)
	}
	a.Minute.push(mean)
	a.TenMinutes.push(mean)
	a.Gusts.push(b.Gust)
	a.Peaks.push(b.Peak)
	a.Steps.push(step)
	a.Ranks.push(milli(b.Rank))
	a.OffBow.push(b.OffBow)
	a.FromNorth.push(b.FromNorth)
	*b = bucket{}
}

func (a *averages) skip(ticks int) {
	for _, w := range a.windows() {
		w.skip(ticks)
	}
	a.Bucket = bucket{}
}

// erase forgets the newest ticks, and what has come since.
func (a *averages) erase(ticks int) {
	for _, w := range a.windows() {
		w.erase(ticks)
	}
	a.Bucket, a.Running = bucket{}, runningMean{}
}

// ranks returns the best rank that fills the last minute, and the last ten.
func (a *averages) ranks() (minute, ten rank) {
	var counts [groundWind + 1]int
	filling := func(length int) rank {
		atLeast := 0
		for r := groundWind; r > noWind; r-- {
			if atLeast += counts[r]; covers(atLeast, length) {
				return r
			}
		}
		return noWind
	}
	count := func(v milli) {
		if v > 0 && v <= milli(groundWind) {
			counts[v]++
		}
	}
	for age := range oneMinute {
		count(a.Ranks.at(age))
	}
	minute = filling(oneMinute)
	clear(counts[:])
	for _, v := range a.Ranks.Values {
		count(v)
	}
	return minute, filling(tenMinutes)
}

// lullFactor is the wind to judge a clearing by, over the steady wind.
//
// In real turbulence the 1-minute mean wanders by more than the hysteresis, so an
// alert would clear in every lull and rise again after it. The allowance is three
// times the mean change from second to second, about two standard deviations of
// the 1-minute mean in a Davenport spectrum. It is at most the gust factor of a
// 1-minute mean, 1.17 (Blendermann 2004, Table 4), and nothing in a smooth wind.
func (a *averages) lullFactor() float64 {
	if a.Steps.count == 0 || a.Minute.sum == 0 {
		return 1
	}
	return min(1+3*a.Steps.mean()/a.Minute.mean(), 1.17)
}
