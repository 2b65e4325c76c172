package advisor

import (
	"math"
	"time"

	"beamwind/model"
	"beamwind/model/wind"
	"beamwind/nmea"
)

const (
	// A sample this far above the one before waits for the next. If that is back
	// down it was a corrupt line; otherwise, or if none comes, it was a squall.
	spikeMS   = 15.0
	spikeWait = 1500 * time.Millisecond

	unmatched = -1
)

// observation is one wind sentence with the ship's motion at the time.
type observation struct {
	At   instant
	Read wind.Vector // as sent, but true where it was magnetic
	Way  way
}

// series is the wind from one sender. An instrument's own true wind is a series
// apart from its apparent wind.
type series struct {
	Name  string
	Match int // its index in Config.Anemometers, or unmatched
	From  sender
	// OwnTrue is the type of sentence that carries the sender's own true wind, and
	// empty for an anemometer's apparent wind.
	OwnTrue   string
	FromNorth bool // its angles are true directions
	Heard     bool

	Newest    observation // the newest usable
	Apparent  wind.Vector // of that, corrected
	UsableAt  instant
	Pending   *observation
	SpikeAt   instant
	IntervalS float64 // usual, between samples

	Watch    watch
	Averages averages
	Trend    trend

	OddTicks int     // for which it has read too low beside a twin
	OddAt    instant // when it was last seen to disagree; never once it agrees again
	// Shortfall is what the sensor in use last read, over what this one did; at least 1.
	// It is kept when this one has to take over, so that a lower reading is not taken for easing.
	Shortfall float64

	setup Anemometer
}

func newSeries(name string, match int, setup Anemometer) *series {
	return &series{
		Name: name, Match: match, setup: setup,
		UsableAt: never, SpikeAt: never, OddAt: never, Shortfall: 1,
		Watch: newWatch(), Averages: newAverages(), Trend: newTrend(),
	}
}

func (s *series) read(o observation) {
	if gapS := o.At.secondsSince(s.Watch.LastAt); gapS < oneMinute {
		if s.IntervalS == 0 {
			s.IntervalS = gapS
		}
		// One long gap must not make a quick sensor look slow.
		s.IntervalS += (min(gapS, 2*s.IntervalS+1) - s.IntervalS) / 16
	}
	usualMS := s.Newest.Read.SpeedMS
	if p := s.Pending; p != nil {
		s.Pending = nil
		if o.Read.SpeedMS-usualMS < (p.Read.SpeedMS-usualMS)/4 && o.Read.SpeedMS >= calmMS {
			s.SpikeAt = p.At
		} else {
			s.take(*p)
		}
	} else if o.Read.SpeedMS > usualMS+spikeMS && o.At.within(spikeWait, s.UsableAt) {
		pending := o
		s.Pending = &pending
		return
	}
	s.take(o)
}

func (s *series) take(o observation) {
	apparent, best := s.resolve(&o)
	shipMS := 0.0
	if s.OwnTrue == "" {
		motion, _ := o.Way.best()
		shipMS = speedOf(motion)
	}
	if since := s.Watch.read(evidence{o.At, o.Read.SpeedMS, o.Read.FromRad, best.SpeedMS, shipMS}, s.setup.Averaging); since != never {
		s.Averages.erase(int(math.Ceil(o.At.secondsSince(since))))
	}
	if s.Watch.Fault == "" {
		s.Newest, s.Apparent, s.UsableAt = o, apparent, o.At
		s.Averages.add(o.At, best, apparent.SpeedMS)
	}
}

// resolve returns the corrected apparent wind, if the series has one, and the best wind for advice.
func (s *series) resolve(o *observation) (apparent wind.Vector, best sample) {
	heading := o.Way.HeadingRad
	if s.FromNorth {
		best = sample{SpeedMS: o.Read.SpeedMS, FromNorth: nmea.Some(o.Read.FromRad), Rank: sensorWind}
		if heading.Valid {
			best.OffBow = nmea.Some(o.Read.FromRad - heading.Value)
		}
		return apparent, best
	}
	v, r := o.Read, sensorWind
	if s.OwnTrue == "" {
		var motion wind.Motion
		motion, r = o.Way.best()
		apparent = wind.Correct(s.setup.Mounting, o.Read, o.Way.Attitude)
		v = wind.True(apparent, motion)
	}
	best = sample{SpeedMS: v.SpeedMS, OffBow: nmea.Some(v.FromRad), Rank: r}
	if heading.Valid {
		best.FromNorth = nmea.Some(v.FromRad + heading.Value)
	}
	return apparent, best
}

func (s *series) tick(now instant, w *way, stale time.Duration) {
	if p := s.Pending; p != nil && !now.within(spikeWait, p.At) {
		s.Pending = nil
		s.take(*p)
	}
	fresh := s.fresh(now, stale)
	if _, r := w.best(); fresh && s.Averages.Newest.Rank == apparentWind && r > apparentWind {
		// Her motion became known just after the sample, as when the daemon starts.
		s.Newest.Way = *w
		apparent, best := s.resolve(&s.Newest)
		s.Averages.add(s.Newest.At, best, apparent.SpeedMS)
	}
	s.Averages.tick(fresh)
	s.Trend.tick(&s.Averages.Minute)
}

// fresh reports whether the sensor is sound in itself and its newest sample still counts.
func (s *series) fresh(now instant, stale time.Duration) bool {
	return s.Watch.Fault == "" && int64(now-s.UsableAt) <= stale.Milliseconds()
}

// oddForgottenAfter is how long a sensor that disagreed stays out of use once
// there is no twin to compare it with. After that some wind is better than none,
// but it ranks lowest, so it clears no alert that its twin raised.
const oddForgottenAfter = 10 * time.Minute

func (s *series) health(now instant, stale time.Duration) health {
	switch {
	case int64(now-s.Watch.LastAt) > stale.Milliseconds():
		return silent
	case s.Watch.Fault != "":
		return s.Watch.Fault
	case now.within(oddForgottenAfter, s.OddAt):
		return disagrees
	}
	return healthy
}

func (s *series) doubted() bool { return s.OddAt != never }

// atSea10m brings a mean to 10 m over the sea, to compare sensors at different heights.
func (s *series) atSea10m(w *window) float64 {
	return wind.At10m(model.Terrain{Kind: model.Sea}, w.mean(), s.setup.Mounting.HeightM)
}

func (s *series) steadyMS() float64 { return s.atSea10m(&s.Averages.Minute) }

// windwardOf reports whether s stands on the side of o from which the wind
// comes. A wind within about 10° of the centreline has no side.
func (s *series) windwardOf(o *series) bool {
	apart := s.setup.Mounting.StarboardM - o.setup.Mounting.StarboardM
	across := s.Averages.OffBow.Y.sum.float()
	return apart*across > 0 && math.Abs(across) > 0.17*s.Averages.Minute.sum.float()
}
