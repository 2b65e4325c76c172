package sensors

import (
	"math"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// sample is the best wind that one sentence gives, at the anemometer.
type sample struct {
	SpeedMS   float64         `json:"speedMS"`
	OffBow    nmea.Optional   `json:"offBow"`
	FromNorth nmea.Optional   `json:"fromNorth"`
	Rank      instrument.Rank `json:"rank"`
}

// components sums the two parts of a wind.
type components struct {
	X     float64 `json:"x"`
	Y     float64 `json:"y"`
	Count int     `json:"count"`
}

func (c *components) add(speedMS float64, from nmea.Optional) {
	if from.Valid {
		x, y := wind.Vector{SpeedMS: speedMS, FromRad: from.Value}.Components()
		c.X += x
		c.Y += y
		c.Count++
	}
}

// vectorWindow holds a minute of a wind's two parts.
type vectorWindow struct {
	X window.Window `json:"x"`
	Y window.Window `json:"y"`
}

func (v *vectorWindow) add(c components) {
	x := absent
	y := absent
	if c.Count > 0 {
		x = window.ToMilli(c.X / float64(c.Count))
		y = window.ToMilli(c.Y / float64(c.Count))
	}
	v.X.Push(x)
	v.Y.Push(y)
}

// direction is that of the vector mean, −π to π. It is missing unless the newest
// sample had one.
func (v *vectorWindow) direction() nmea.Optional {
	if v.X.At(0) == absent {
		return nmea.Optional{}
	}
	return nmea.Some(math.Atan2(v.Y.Sum(), v.X.Sum()))
}

// bucket gathers the samples between two ticks.
type bucket struct {
	Sum       milli           `json:"sum"`
	Gust      milli           `json:"gust"`
	Peak      milli           `json:"peak"`
	Count     int             `json:"count"`
	OffBow    components      `json:"offBow"`
	FromNorth components      `json:"fromNorth"`
	Rank      instrument.Rank `json:"rank"` // the lowest
}

// averages holds the recent wind at one anemometer, at its own height, so that a
// change of terrain applies to the whole of each window at once.
type averages struct {
	Newest     sample             `json:"newest"`
	NewestGust milli              `json:"newestGust"` // the 3-second mean that ends with it
	Bucket     bucket             `json:"bucket"`
	Running    window.RunningMean `json:"running"`

	Minute     window.Window `json:"minute"` // 1-second means
	TenMinutes window.Window `json:"tenMinutes"`
	Gusts      window.Window `json:"gusts"` // the last 3-second mean of each second
	Peaks      window.Window `json:"peaks"` // the highest 3-second mean of each second
	Steps      window.Window `json:"steps"` // the change from one second to the next
	Ranks      window.Window `json:"ranks"`
	OffBow     vectorWindow  `json:"offBow"`
	FromNorth  vectorWindow  `json:"fromNorth"`

	ApparentTicks int `json:"apparentTicks"` // for which the ship's motion has been unknown
}

func newAverages() averages {
	minute := func() window.Window { return window.New(oneMinute) }
	return averages{
		Minute: minute(), Steps: minute(),
		OffBow: vectorWindow{minute(), minute()}, FromNorth: vectorWindow{minute(), minute()},
		TenMinutes: window.New(tenMinutes), Ranks: window.New(tenMinutes),
		Gusts: window.New(tenMinutes), Peaks: window.New(tenMinutes),
	}
}

func (a *averages) windows() [10]*window.Window {
	return [...]*window.Window{&a.Minute, &a.TenMinutes, &a.Gusts, &a.Peaks, &a.Steps, &a.Ranks,
		&a.OffBow.X, &a.OffBow.Y, &a.FromNorth.X, &a.FromNorth.Y}
}

// add takes a sample, and the apparent wind from which it came.
func (a *averages) add(at instant, s sample, apparentMS float64) {
	if a.Newest.Rank == instrument.ApparentWind && s.Rank > instrument.ApparentWind {
		a.takeOutMotion(window.ToMilli(s.SpeedMS - apparentMS))
	}
	a.Newest = s
	a.NewestGust = a.Running.Add(at, window.ToMilli(s.SpeedMS))
	a.Bucket.add(s, a.NewestGust)
}

// takeOutMotion mends a short run of apparent wind once her motion is known again.
// Left in, her own speed would pass for a gust for the next ten minutes. Over a
// longer run she may have turned, so that is left as it was measured.
func (a *averages) takeOutMotion(difference milli) {
	if a.ApparentTicks <= oneMinute {
		for _, w := range [...]*window.Window{&a.Minute, &a.TenMinutes, &a.Gusts, &a.Peaks} {
			w.Shift(a.ApparentTicks, difference)
		}
		for _, w := range [...]*window.Window{&a.OffBow.X, &a.OffBow.Y, &a.FromNorth.X, &a.FromNorth.Y} {
			w.Erase(a.ApparentTicks)
		}
	}
	a.Bucket = bucket{}
	a.Running = window.RunningMean{}
	a.ApparentTicks = 0
}

func (b *bucket) add(s sample, threeSecondMean milli) {
	if b.Count == 0 || s.Rank < b.Rank {
		b.Rank = s.Rank
	}
	b.Sum += window.ToMilli(s.SpeedMS)
	b.Gust = threeSecondMean
	b.Peak = max(b.Peak, threeSecondMean)
	b.Count++
	b.OffBow.add(s.SpeedMS, s.OffBow)
	b.FromNorth.add(s.SpeedMS, s.FromNorth)
}

// tick closes a second. While the wind is fresh, a second with no sample repeats the newest.
func (a *averages) tick(fresh bool) {
	if a.Newest.Rank == instrument.ApparentWind {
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
	mean := b.Sum / milli(b.Count)
	step := absent
	if last := a.Minute.At(0); last != absent {
		step = max(mean-last, last-mean)
	}
	a.Minute.Push(mean)
	a.TenMinutes.Push(mean)
	a.Gusts.Push(b.Gust)
	a.Peaks.Push(b.Peak)
	a.Steps.Push(step)
	a.Ranks.Push(milli(b.Rank))
	a.OffBow.add(b.OffBow)
	a.FromNorth.add(b.FromNorth)
	*b = bucket{}
}

func (a *averages) skip(ticks int) {
	for _, w := range a.windows() {
		w.Skip(ticks)
	}
	a.Bucket = bucket{}
}

// erase forgets the newest ticks, and what has come since.
func (a *averages) erase(ticks int) {
	for _, w := range a.windows() {
		w.Erase(ticks)
	}
	a.Bucket = bucket{}
	a.Running = window.RunningMean{}
}

// ranks returns the best rank that fills the last minute, and the last ten.
func (a *averages) ranks() (minute, ten instrument.Rank) {
	if a.Ranks.Uniform() {
		return instrument.Rank(a.Ranks.Highest()), instrument.Rank(a.Ranks.Highest())
	}
	var counts [instrument.GroundWind + 1]int
	filling := func(length int) instrument.Rank {
		atLeast := 0
		for r := instrument.GroundWind; r > instrument.NoWind; r-- {
			atLeast += counts[r]
			if window.Covers(atLeast, length) {
				return r
			}
		}
		return instrument.NoWind
	}
	count := func(v milli) {
		if v > 0 && v <= milli(instrument.GroundWind) {
			counts[v]++
		}
	}
	for age := range oneMinute {
		count(a.Ranks.At(age))
	}
	minute = filling(oneMinute)
	for age := oneMinute; age < tenMinutes; age++ {
		count(a.Ranks.At(age))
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
	if a.Steps.Count() == 0 || a.Minute.Sum() == 0 {
		return 1
	}
	return min(1+3*a.Steps.Mean()/a.Minute.Mean(), 1.17)
}
