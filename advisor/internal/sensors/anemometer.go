package sensors

import (
	"math"
	"time"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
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

// windReading is one wind sentence with the ship's motion at the time.
type windReading struct {
	At   instant        `json:"at"`
	Read wind.Vector    `json:"read"` // as sent, but true where it was magnetic
	Way  instrument.Way `json:"way"`
}

// anemometer is the series of winds from one sender. An instrument's own true wind is a series
// apart from its apparent wind.
type anemometer struct {
	Name  string            `json:"name"`
	Match int               `json:"match"` // its index among the setups, or unmatched
	From  instrument.Sender `json:"from"`
	// OwnTrue is the type of sentence that carries the sender's own true wind, and
	// empty for an anemometer's apparent wind.
	OwnTrue   string `json:"ownTrue"`
	FromNorth bool   `json:"fromNorth"` // its angles are true directions
	Heard     bool   `json:"heard"`

	Newest    windReading  `json:"newest"`   // the newest usable
	Apparent  wind.Vector  `json:"apparent"` // of that, corrected
	UsableAt  instant      `json:"usableAt"`
	Pending   *windReading `json:"pending"`
	SpikeAt   instant      `json:"spikeAt"`
	IntervalS float64      `json:"intervalS"` // usual, between samples

	Self     selfCheck    `json:"watch"`
	Averages averages     `json:"averages"`
	Trend    window.Trend `json:"trend"`

	OddTicks int     `json:"oddTicks"` // for which it has read too low beside a twin
	OddAt    instant `json:"oddAt"`    // when it was last seen to disagree; never once it agrees again
	// Shortfall is what the sensor in use last read, over what this one did; at least 1.
	// It is kept when this one has to take over, so that a lower reading is not taken for easing.
	Shortfall float64 `json:"shortfall"`

	Repeated   bool          `json:"repeated"` // it is a damped repeater
	Zigzag     zigzag        `json:"zigzag"`
	Felt       window.Window `json:"felt"` // the speed as it read, at each tick
	Vane       vaneCheck     `json:"vane"`
	Turns      turnCheck     `json:"turns"`
	Heel       heelCheck     `json:"heel"`
	Doubts     doubts        `json:"doubts"`
	DoubtTicks int           `json:"doubtTicks"` // for which it has not been believed

	setup Setup
}

func newAnemometer(name string, match int, setup Setup) *anemometer {
	return &anemometer{
		Name: name, Match: match, setup: setup,
		UsableAt: never, SpikeAt: never, OddAt: never, Shortfall: 1,
		Self: newSelfCheck(), Averages: newAverages(), Trend: window.NewTrend(),
		Zigzag: zigzag{SeenAt: never}, Felt: window.New(twoMinutes),
	}
}

func (s *anemometer) read(o *windReading) {
	if gapS := o.At.SecondsSince(s.Self.LastAt); gapS < oneMinute {
		if s.IntervalS == 0 {
			s.IntervalS = gapS
		}
		// One long gap must not make a quick sensor look slow.
		s.IntervalS += (min(gapS, 2*s.IntervalS+1) - s.IntervalS) / 16
	}
	period := s.Zigzag.Period
	o.Read = s.Zigzag.higher(o.At, o.Read, s.IntervalS)
	if period == 0 && s.Zigzag.Period != 0 {
		s.forget(int(math.Ceil(zigzagSamples * s.IntervalS))) // these mixed both sensors
		s.Pending = nil
		s.Newest.Read = o.Read
	}
	usualMS := s.Newest.Read.SpeedMS
	if p := s.Pending; p != nil {
		s.Pending = nil
		if o.Read.SpeedMS-usualMS < (p.Read.SpeedMS-usualMS)/4 && o.Read.SpeedMS >= calmMS {
			s.SpikeAt = p.At
		} else {
			s.take(p)
		}
	} else if o.Read.SpeedMS > usualMS+spikeMS && o.At.Within(spikeWait, s.UsableAt) {
		s.Pending = new(*o)
		return
	}
	s.take(o)
}

func (s *anemometer) take(o *windReading) {
	apparent, best := s.resolve(o)
	shipMS := 0.0
	if s.OwnTrue == "" {
		motion, _ := o.Way.Best()
		shipMS = instrument.SpeedOf(motion)
	}
	if since := s.Self.read(evidence{o.At, o.Read.SpeedMS, o.Read.FromRad, best.SpeedMS, shipMS}, s.setup.Averaging); since != never {
		s.forget(int(math.Ceil(o.At.SecondsSince(since))))
		s.Doubts.acquitFall() // this fault explains it, and has its own end
	}
	if s.Self.Fault == "" {
		s.Newest = *o
		s.Apparent = apparent
		s.UsableAt = o.At
		s.Averages.add(o.At, best, apparent.SpeedMS)
	}
}

// forget drops the newest ticks from its windows.
func (s *anemometer) forget(ticks int) {
	s.Averages.erase(ticks)
	s.Felt.Erase(ticks)
}

// resolve returns the corrected apparent wind, if the series has one, and the best wind for advice.
func (s *anemometer) resolve(o *windReading) (apparent wind.Vector, best sample) {
	heading := o.Way.HeadingRad
	if s.FromNorth {
		best = sample{SpeedMS: o.Read.SpeedMS, FromNorth: nmea.Some(o.Read.FromRad), Rank: instrument.SensorWind}
		if heading.Valid {
			best.OffBow = nmea.Some(o.Read.FromRad - heading.Value)
		}
		return apparent, best
	}
	v := o.Read
	r := instrument.SensorWind
	if s.OwnTrue == "" {
		var motion wind.Motion
		motion, r = o.Way.Best()
		apparent = wind.Correct(s.setup.Mounting, o.Read, o.Way.Attitude)
		v = wind.True(apparent, motion)
	}
	best = sample{SpeedMS: v.SpeedMS, OffBow: nmea.Some(v.FromRad), Rank: r}
	if heading.Valid {
		best.FromNorth = nmea.Some(v.FromRad + heading.Value)
	}
	return apparent, best
}

func (s *anemometer) tick(now instant, w *instrument.Way, stale time.Duration) {
	if p := s.Pending; p != nil && !now.Within(spikeWait, p.At) {
		s.Pending = nil
		s.take(p)
	}
	fresh := s.fresh(now, stale)
	if _, r := w.Best(); fresh && s.Averages.Newest.Rank == instrument.ApparentWind && r > instrument.ApparentWind {
		// Her motion became known just after the sample, as when the daemon starts.
		s.Newest.Way = *w
		apparent, best := s.resolve(&s.Newest)
		s.Averages.add(s.Newest.At, best, apparent.SpeedMS)
	}
	// What it read while it was wrong must not pass for a lull.
	if !s.Doubts.Trust.Believed() {
		s.DoubtTicks++
	} else if s.DoubtTicks > 0 {
		s.forget(s.DoubtTicks + collapse.lastedTicks)
		s.DoubtTicks = 0
	}
	felt := absent
	if fresh {
		felt = window.ToMilli(s.Newest.Read.SpeedMS)
	}
	s.Felt.Push(felt)
	s.Averages.tick(fresh)
	s.Trend.Tick(&s.Averages.Minute)
}

// fresh reports whether the sensor is sound in itself and its newest sample still counts.
func (s *anemometer) fresh(now instant, stale time.Duration) bool {
	return s.Self.Fault == "" && int64(now-s.UsableAt) <= stale.Milliseconds()
}

// oddForgottenAfter is how long a sensor that disagreed stays out of use once
// there is no twin to compare it with. After that some wind is better than none,
// but it ranks lowest, so it clears no alert that its twin raised.
const oddForgottenAfter = 10 * time.Minute

func (s *anemometer) health(now instant, stale time.Duration) instrument.Health {
	switch {
	case int64(now-s.Self.LastAt) > stale.Milliseconds():
		return instrument.Silent
	case s.Self.Fault != "":
		return s.Self.Fault
	case !s.Doubts.Trust.Believed():
		return s.Doubts.Trust.Doubt
	case now.Within(oddForgottenAfter, s.OddAt):
		return instrument.Disagrees
	}
	return instrument.Healthy
}

// failed reports whether it has failed a check that needs no twin.
func (s *anemometer) failed() bool { return s.Self.Fault != "" || !s.Doubts.Trust.Believed() }

// overrule ends every doubt about it, at the crew's word.
func (s *anemometer) overrule() {
	t := s.Doubts.Trust
	if t.Believed() && s.doubted() {
		t.Doubt = instrument.Disagrees
	}
	t.Overrule()
	s.Doubts = doubts{Trust: t}
	s.DoubtTicks = 0
	s.Heel = heelCheck{}
	s.Turns = turnCheck{}
	s.OddTicks = 0
	s.OddAt = never
	s.Shortfall = 1
	if s.Self.Fault != "" {
		s.Self = newSelfCheck()
	}
}

// doubted reports whether it was at odds with a twin when they were last compared.
func (s *anemometer) doubted() bool { return s.OddAt != never }

// atSea10m brings a mean to 10 m over the sea, to compare sensors at different heights.
func (s *anemometer) atSea10m(w *window.Window) float64 {
	return wind.At10m(model.Terrain{Kind: model.Sea}, w.Mean(), s.setup.Mounting.HeightM)
}

func (s *anemometer) steadyMS() float64 { return s.atSea10m(&s.Averages.Minute) }

// windwardOf reports whether s stands on the side of o from which the wind
// comes. A wind within about 10° of the centreline has no side.
func (s *anemometer) windwardOf(o *anemometer) bool {
	apart := s.setup.Mounting.StarboardM - o.setup.Mounting.StarboardM
	across := s.Averages.OffBow.Y.Sum()
	return apart*across > 0 && math.Abs(across) > 0.17*s.Averages.Minute.Sum()
}
