package sensors

import (
	"cmp"
	"math"
	"time"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/model"
	"beamwind/model/wind"
	"beamwind/nmea"
)

const (
	unmatched = -1
	// A sender that has spoken less often than this may be a damaged line, and no anemometer.
	provenSamples = 5
)

var openSea = model.Terrain{Kind: model.Sea}

// spikeCheck holds back a sample that is far above the one before. If the next is back
// down it was a corrupt line; otherwise, or if none comes, it was a squall.
type spikeCheck struct {
	riseMS    float64
	wait      time.Duration
	backShare float64 // of the rise that may be left in the next sample
}

var (
	spike   = spikeCheck{riseMS: 15, wait: 1500 * time.Millisecond, backShare: 0.25}
	spikeID = check.Define("wind-spike")
)

func (c spikeCheck) ratio(beforeMS, nowMS float64) float64 { return (nowMS - beforeMS) / c.riseMS }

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
	Samples   int    `json:"samples"` // up to provenSamples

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
	Felt       window.Window `json:"felt"`    // the speed as it read, at each tick
	LevelMS    float64       `json:"levelMS"` // of its own wind; see fallCheck
	Flutter    flutter       `json:"flutter"`
	Vane       vane          `json:"vane"`
	Manoeuvres manoeuvres    `json:"turns"`
	// The last step in its speed, up or down.
	StepFromMS float64 `json:"stepFromMS"`
	StepAt     instant `json:"stepAt"`

	Trust      instrument.Trust `json:"trust"`
	StuckRad   float64          `json:"stuckRad"`   // where its vane stuck
	DoubtTicks int              `json:"doubtTicks"` // for which it has not been believed

	disputedShare float64 // from the memory of an earlier version
	setup         Setup
	toSea10m      float64 // the wind at 10 m over the open sea, over that at its height
}

func newAnemometer(name string, match int, setup Setup) *anemometer {
	s := &anemometer{
		Name: name, Match: match,
		UsableAt: never, SpikeAt: never, OddAt: never, StepAt: never, Shortfall: 1,
		Self: newSelfCheck(), Averages: newAverages(), Trend: window.NewTrend(),
		Zigzag: zigzag{SeenAt: never}, Felt: window.New(twoMinutes),
	}
	s.mount(setup)
	return s
}

func (s *anemometer) mount(setup Setup) {
	s.setup = setup
	s.toSea10m = wind.At10m(openSea, 1, setup.Mounting.HeightM)
}

func (s *anemometer) read(o *windReading, log *check.Log) {
	s.Samples = min(s.Samples+1, provenSamples)
	if gapS := o.At.SecondsSince(s.Self.LastAt); gapS < oneMinute {
		if s.IntervalS == 0 {
			s.IntervalS = gapS
		}
		// One long gap must not make a quick sensor look slow.
		s.IntervalS += (min(gapS, 2*s.IntervalS+1) - s.IntervalS) / 16
	}
	period := s.Zigzag.Period
	o.Read = s.Zigzag.higher(o.At, o.Read, s.IntervalS, log)
	if period == 0 && s.Zigzag.Period != 0 {
		s.forget(int(math.Ceil(zigzagSamples * s.IntervalS))) // these mixed both sensors
		s.Pending = nil
		s.Newest.Read = o.Read
	}
	usualMS := s.Newest.Read.SpeedMS
	if p := s.Pending; p != nil {
		s.Pending = nil
		if o.Read.SpeedMS-usualMS < spike.backShare*(p.Read.SpeedMS-usualMS) && o.Read.SpeedMS >= calmMS {
			s.SpikeAt = p.At
		} else {
			s.take(p, log)
		}
	} else if o.At.Within(spike.wait, s.UsableAt) && log.Fails(spikeID, spike.ratio(usualMS, o.Read.SpeedMS)) {
		s.Pending = new(*o)
		return
	}
	s.take(o, log)
}

func (s *anemometer) take(o *windReading, log *check.Log) {
	apparent, best := s.resolve(o)
	shipMS := 0.0
	if s.OwnTrue == "" {
		motion, _ := o.Way.Best()
		shipMS = instrument.SpeedOf(motion)
	}
	s.checkSelf(evidence{o.At, o.Read.SpeedMS, o.Read.FromRad, best.SpeedMS, shipMS}, log)
	if !s.stopped() {
		s.Flutter.add(s.Newest.Read, o.Read)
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

func (s *anemometer) tick(now instant, w *instrument.Way, stale time.Duration, log *check.Log) {
	if p := s.Pending; p != nil && !now.Within(spike.wait, p.At) {
		s.Pending = nil
		s.take(p, log)
	}
	fresh := s.fresh(now, stale)
	if _, r := w.Best(); fresh && s.Averages.Newest.Rank == instrument.ApparentWind && r > instrument.ApparentWind {
		// Her motion became known just after the sample, as when the daemon starts.
		s.Newest.Way = *w
		apparent, best := s.resolve(&s.Newest)
		s.Averages.add(s.Newest.At, best, apparent.SpeedMS)
	}
	// What it read while it was wrong must not pass for a lull.
	if !s.Trust.Believed() && !s.stopped() {
		s.DoubtTicks++
	} else if s.DoubtTicks > 0 {
		s.forget(s.DoubtTicks + drop.lastedS)
		s.DoubtTicks = 0
	}
	felt := absent
	if fresh {
		felt = window.ToMilli(s.Newest.Read.SpeedMS)
	}
	s.Felt.Push(felt)
	s.Averages.tick(fresh)
	s.Trend.Tick(&s.Averages.Minute)
	if fresh && s.Averages.Minute.Full() {
		s.LevelMS = fall.follow(s.LevelMS, s.Averages.Minute.Mean())
	}
}

// fresh reports whether the sensor is sound in itself and its newest sample still counts.
func (s *anemometer) fresh(now instant, stale time.Duration) bool {
	return !s.stopped() && int64(now-s.UsableAt) <= stale.Milliseconds()
}

// oddForgottenAfter is how long a sensor that disagreed stays out of use once
// there is no twin to compare it with. After that some wind is better than none,
// but it ranks lowest, so it clears no alert that its twin raised.
const oddForgottenAfter = 10 * time.Minute

func (s *anemometer) health(now instant, stale time.Duration) instrument.Health {
	switch {
	case int64(now-s.Self.LastAt) > stale.Milliseconds():
		return instrument.Silent
	case !s.Trust.Believed():
		return s.Trust.Doubt
	case now.Within(oddForgottenAfter, s.OddAt):
		return instrument.Disagrees
	}
	return instrument.Healthy
}

// doubted reports whether it was at odds with a twin when they were last compared.
func (s *anemometer) doubted() bool { return s.OddAt != never }

// steadyMS is at 10 m over the sea, to compare sensors at different heights.
func (s *anemometer) steadyMS() float64 { return s.toSea10m * s.Averages.Minute.Mean() }

// windwardOf reports whether s stands on the side of o from which the wind
// comes. A wind within about 10° of the centreline has no side.
func (s *anemometer) windwardOf(o *anemometer) bool {
	apart := s.setup.Mounting.StarboardM - o.setup.Mounting.StarboardM
	across := s.Averages.OffBow.Y.Sum()
	return apart*across > 0 && math.Abs(across) > 0.17*s.Averages.Minute.Sum()
}

// holds reports whether this doubt is held against it, or has only been set aside by the crew.
func (s *anemometer) holds(doubt instrument.Health) bool {
	return s.Trust.Doubt == doubt || s.Trust.Believed() && s.Trust.Overruled == doubt
}

// stopped reports whether its samples say nothing at all.
func (s *anemometer) stopped() bool {
	return s.Trust.Doubt == instrument.Frozen || s.Trust.Doubt == instrument.AtZero
}

// overrule sets every doubt about it aside, at the crew's word.
func (s *anemometer) overrule(questioned bool) {
	switch {
	case !s.Trust.Believed():
	case s.doubted():
		s.Trust.Doubt = instrument.Disagrees
	case questioned:
		s.Trust.Doubt = cmp.Or(s.Trust.Overruled, instrument.ReadsLow)
	}
	s.Trust.Overrule()
	s.DoubtTicks = 0
	s.OddTicks = 0
	s.OddAt = never
	s.Shortfall = 1
}

// handBack returns to their own keepers the doubts that Trust held only while the crew's word lasted.
func (s *anemometer) handBack(now instant) {
	switch s.Trust.Doubt {
	case instrument.Disagrees:
		s.OddTicks = disagreement.lastsS
		s.OddAt = now
		s.Trust = instrument.Trust{}
	case instrument.ReadsLow:
		s.Trust = instrument.Trust{}
	}
}

// to10m is the wind at 10 m over its own. Gusts pass through the profile that the steady wind sets up.
func (s *anemometer) to10m(terrain model.Terrain) float64 {
	referenceMS := 1.0
	if meanMS := s.Averages.Minute.Mean(); meanMS > referenceMS {
		referenceMS = meanMS
	}
	return wind.At10m(terrain, referenceMS, s.setup.Mounting.HeightM) / referenceMS
}
