package sensors

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/model/wind"
	"beamwind/nmea"
)

const (
	// A sender chooses its own name, so the series beyond those configured are capped.
	maxExtraSeries = 12
	// One that was not configured is forgotten when it has been silent this long,
	// unless it was faulty: it might come back no better.
	forgetAfter = time.Hour
)

// anemometers keeps a series for each sender of wind.
type anemometers struct {
	Series      []*anemometer `json:"series"`
	Chosen      string        `json:"chosen"` // the name of the series last in use
	UnmatchedAt instant       `json:"unmatchedAt"`
	UsableAt    instant       `json:"usableAt"` // the newest usable sample of any series in use

	TickedAt      instant       `json:"tickedAt"`
	Ticks         int           `json:"ticks"`     // since the last look at her legs
	OverWater     window.Window `json:"overWater"` // the water wind less the ground wind, in m/s
	Untrusted     bool          `json:"untrusted"` // see [Wind]
	HadGroundWind bool          `json:"hadGroundWind"`
	LastSpeedMS   float64       `json:"lastSpeedMS"` // hers, when it was last known
	Bound         bound         `json:"-"`           // it is a part of the memory
	Witnesses     witnesses     `json:"witnesses"`
	PastGust      pastGust      `json:"pastGust"` // from before a restart
	// Remembered holds the doubts from before a restart about senders that have not spoken since.
	Remembered []anemometerMemory `json:"remembered"`

	setups []Setup
	stale  time.Duration
}

func newAnemometers(setups []Setup, stale time.Duration) anemometers {
	a := anemometers{setups: setups, stale: stale, UnmatchedAt: never, UsableAt: never, OverWater: window.New(oneMinute)}
	for i, setup := range setups {
		a.Series = append(a.Series, newAnemometer(setup.Name, i, setup))
	}
	return a
}

func (a *anemometers) configured() []*anemometer { return a.Series[:len(a.setups)] }

func (a *anemometers) read(r instrument.Arrival, panel *instrument.Panel) {
	read := r.ApparentWind
	ownTrue := r.Type
	fromNorth := true
	switch {
	case read.Valid:
		ownTrue = ""
		fromNorth = false
	case r.TheoreticalWind.Valid:
		read = r.TheoreticalWind
		fromNorth = false
	case r.TrueWind.Valid:
		read = r.TrueWind
	case r.MagneticWind.Valid:
		from := panel.FromMagnetic(r.At, r.MagneticWind.FromRad)
		read = nmea.Wind{SpeedMS: r.MagneticWind.SpeedMS, FromRad: from.Value, Valid: from.Valid}
	}
	if !read.Valid {
		return
	}
	s := a.find(r, ownTrue)
	if s == nil {
		s = a.admit(r, ownTrue)
		if s == nil {
			a.UnmatchedAt = r.At
			return
		}
		s.From = r.Sender()
		s.OwnTrue = ownTrue
		s.FromNorth = fromNorth
		s.Heard = true
		a.recall(s, r.At)
	}
	s.Repeated = r.Instrument == nmea.Repeater
	s.read(&windReading{r.At, wind.Vector{SpeedMS: read.SpeedMS, FromRad: read.FromRad}, panel.Way(r.At)}, &panel.Checks)
}

func (a *anemometers) find(r instrument.Arrival, ownTrue string) *anemometer {
	for _, s := range a.Series {
		if s.Heard && s.OwnTrue == ownTrue && r.IsFrom(&s.From) {
			return s
		}
	}
	return nil
}

// fit is how many of an anemometer's three keys pick this sender, or −1 if one rules it out.
func (a Setup) fit(s instrument.Sender) int {
	fit := 0
	for _, pair := range [...][2]string{{a.Input, s.Input}, {a.Talker, s.Talker}, {a.Source, s.Tag}} {
		switch pair[0] {
		case "":
		case pair[1]:
			fit++
		default:
			return -1
		}
	}
	return fit
}

// admit returns the series for a new sender, or nil if it is not to be used. Of
// the anemometers that fit it best, it becomes the first that has no live sender.
// Failing that it is a series of its own, mounted like the first.
func (a *anemometers) admit(r instrument.Arrival, ownTrue string) *anemometer {
	from := r.Sender()
	match := unmatched
	bestFit := -1
	for i, setup := range a.setups {
		if fit := setup.fit(from); fit > bestFit {
			match = i
			bestFit = fit
		}
	}
	if match == unmatched && len(a.setups) > 0 {
		return nil
	}
	if ownTrue == "" {
		for _, heard := range [...]bool{false, true} {
			for _, s := range a.configured() {
				if s.Heard == heard && s.setup.fit(from) == bestFit && s.health(r.At, a.stale) == instrument.Silent {
					s.Pending = nil
					return s
				}
			}
		}
	}
	if len(a.Series) >= len(a.setups)+maxExtraSeries {
		return nil
	}
	var setup Setup
	parts := slices.DeleteFunc([]string{from.Input, from.Tag, from.Talker}, func(s string) bool { return s == "" })
	name := strings.ToValidUTF8(strings.Join(parts, "/"), "?")
	if match != unmatched {
		setup = a.setups[match]
		name = setup.Name
	}
	if ownTrue != "" {
		name += " " + ownTrue
	}
	s := newAnemometer(a.unusedName(name), match, setup)
	a.Series = append(a.Series, s)
	return s
}

func (a *anemometers) unusedName(base string) string {
	name := base
	for n := 2; a.named(name) != nil; n++ {
		name = base + "-" + strconv.Itoa(n)
	}
	return name
}

func (a *anemometers) named(name string) *anemometer {
	for _, s := range a.Series {
		if s.Name == name {
			return s
		}
	}
	return nil
}

// tick closes a second in every series, after letting the skipped ticks pass.
func (a *anemometers) tick(now instant, skipped int, w *instrument.Way, log *check.Log) {
	a.TickedAt = now
	a.Ticks = (a.Ticks + 1) % legS
	a.Bound.Question.pass(1 + skipped)
	for i := len(a.Series) - 1; i >= len(a.setups); i-- {
		s := a.Series[i]
		stray := s.Samples < provenSamples && !now.Within(time.Minute, s.Self.LastAt)
		if stray || s.Trust.Believed() && !now.Within(forgetAfter, s.Self.LastAt) {
			a.Series = slices.Delete(a.Series, i, i+1)
		}
	}
	for _, s := range a.Series {
		if skipped > 0 {
			open := s.Averages.Bucket
			s.Averages.skip(skipped)
			s.Averages.Bucket = open
			s.Trend.Skip(skipped)
			s.Felt.Skip(skipped)
		}
		s.tick(now, w, a.stale, log)
	}
}

// check holds each anemometer against how a wind behaves, and against her turns.
func (a *anemometers) check(now instant, switched bool, log *check.Log, o *Observation) {
	// With no heading, her course shows her turns well enough.
	heading := o.Way.HeadingRad
	if !heading.Valid && o.GroundSpeedMS.Value > makingWayMS {
		heading = o.CourseRad
	}
	if switched {
		heading = nmea.Optional{} // the checks start again from the new compass
	}
	for _, s := range a.Series {
		s.Trust.Tick()
		s.handBack(now)
		if !s.fresh(now, a.stale) {
			continue
		}
		a.checkDrop(s, now, log)
		if s.OwnTrue == "" && (now.Within(time.Second, s.Newest.At) || !heading.Valid) {
			s.checkVane(heading, log)
		}
		if s.OwnTrue == "" && a.Ticks == 0 {
			s.checkAlignment(heading, log)
			s.checkRecord(o.Turning, log)
		}
	}
	a.compare(now, log)
}

// report lists the anemometers. An instrument's own true wind is listed only while it is in use.
func (a *anemometers) report(now instant, warningStands bool, o *Observation) {
	for _, s := range a.Series {
		inUse := s.Name == a.Chosen
		if !inUse && !a.listed(s, now) {
			continue
		}
		health := s.health(now, a.stale)
		switch {
		case health != instrument.Healthy:
		case inUse && warningStands && a.Witnesses.ToWindward && s.Trust.Overruled == "":
			health = WrongSide
		case inUse && warningStands && o.Wind.Question.ByHeel:
			health = instrument.ReadsLow
		case now.Within(10*time.Minute, s.Zigzag.SeenAt):
			health = instrument.TwoSensors
		}
		o.Anemometers = append(o.Anemometers, instrument.Status{Name: s.Name, Health: health, TrustedS: s.Trust.OverruledTicks})
		o.Overruled = o.Overruled || s.Trust.Overruled != ""
	}
}

// listed leaves out a stray talker, and an anemometer that has only ever sent its own true wind.
func (a *anemometers) listed(s *anemometer, now instant) bool {
	if s.Heard {
		return s.OwnTrue == "" && (s.Samples == provenSamples || slices.Contains(a.configured(), s))
	}
	return !slices.ContainsFunc(a.Series, func(own *anemometer) bool {
		return own.Match == s.Match && own.OwnTrue != "" && own.fresh(now, a.stale)
	})
}

// trust takes the crew's word on one anemometer. If that is the one in use, it answers for the bound too.
func (a *anemometers) trust(s *anemometer, withdraw bool) {
	q := &a.Bound.Question
	inUse := s.Name == a.Chosen
	if withdraw {
		q.Confirmed = q.Confirmed && !inUse
		s.Trust.Withdraw()
		s.handBack(a.TickedAt)
		return
	}
	s.overrule(inUse && (q.open() || a.Witnesses.ShownMS > 0 || a.Witnesses.ToWindward || s.Shortfall > 1))
	if inUse {
		q.Confirmed = q.BeforeMS > 0
		a.Bound.LevelMS = 0
	}
}
