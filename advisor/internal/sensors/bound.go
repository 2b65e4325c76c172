package sensors

import (
	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
)

// fallCheck asks whether the wind fell faster than weather eases. It does so in every lee, so this is a question and no fault.
type fallCheck struct {
	share, leastMS float64 // of the fall from the wind's level
	followS        float64 // the time in which the level follows the wind
	easingPerMin   float64 // the greatest share by which it follows a fall
}

var (
	fall   = fallCheck{share: 0.18, leastMS: 3, followS: 90, easingPerMin: 0.04}
	fallID = check.Define("wind-fall")
)

func (c fallCheck) ratio(levelMS, nowMS float64) float64 {
	return (levelMS - nowMS) / max(c.share*levelMS, c.leastMS)
}

// follow returns the level one second later. A level of zero is none yet.
func (c fallCheck) follow(levelMS, nowMS float64) float64 {
	if levelMS == 0 {
		return nowMS
	}
	return levelMS + max((nowMS-levelMS)/c.followS, -levelMS*c.easingPerMin/oneMinute)
}

const (
	// With no wind warning standing, the bound sinks to the reading in this time.
	sinkS = 20 * oneMinute
	// With one standing, a question ends after this time.
	longestQuestionS = 3 * 3600
	// answeredRatio is the part of a questionable fall that may be left when the reading has returned.
	answeredRatio = 0.5
)

// bound is what the wind may be. Its speeds are at 10 m over the sea, so a change of terrain is no fall.
// It is of no one anemometer, and stands still while there is no wind: a fall that a gap, a restart or
// a change of anemometer hides is found like any other.
type bound struct {
	LevelMS  float64  `json:"level_ms"`
	Question question `json:"question,omitzero"`
}

// question is a reading that may be too low. The zero value is none.
type question struct {
	BeforeMS  float64 `json:"before_ms"`
	AfterMS   float64 `json:"after_ms"`
	ByHeel    bool    `json:"by_heel,omitempty"`   // her heel shows BeforeMS, and no fall was seen
	Confirmed bool    `json:"confirmed,omitempty"` // by the crew, who may yet withdraw their word
	AgeS      int     `json:"age_s"`
	SunkS     int     `json:"sunk_s"`
}

// Question is a doubt of the wind that has lasted for a minute, as the bridge is told of it. The zero value is none.
type Question struct {
	BeforeMS, AfterMS float64
	ByHeel            bool
}

func (q *question) open() bool { return q.BeforeMS > 0 && !q.Confirmed }

func (q *question) upperMS(nowMS float64) float64 {
	if !q.open() {
		return nowMS
	}
	return max(nowMS, q.BeforeMS+(nowMS-q.BeforeMS)*float64(q.SunkS)/sinkS)
}

// pass lets time go by, with wind or without.
func (q *question) pass(seconds int) {
	if q.BeforeMS > 0 {
		q.AgeS += seconds
	}
	if q.AgeS >= longestQuestionS {
		*q = question{}
	}
}

// follow takes one second's steady wind, and reports whether that opened a question.
func (b *bound) follow(nowMS float64, warningStands bool, log *check.Log) (opened bool) {
	q := &b.Question
	b.LevelMS = fall.follow(b.LevelMS, nowMS)
	if log.Fails(fallID, fall.ratio(b.LevelMS, nowMS)) && b.LevelMS > q.upperMS(nowMS) {
		*q = question{BeforeMS: b.LevelMS}
		b.LevelMS = nowMS
		opened = true
	}
	if q.BeforeMS == 0 {
		return false
	}
	if q.AgeS <= oneMinute { // the steady wind still holds some of the wind before the fall
		q.AfterMS = nowMS
		b.LevelMS = nowMS
	}
	if !warningStands {
		q.SunkS++
	}
	if q.SunkS >= sinkS || fall.ratio(q.BeforeMS, nowMS) < answeredRatio {
		*q = question{}
		b.LevelMS = max(b.LevelMS, nowMS) // it may fall again at once
	}
	return opened
}

// raiseByHeel opens a question, or keeps one open, for as long as her heel shows more wind.
func (b *bound) raiseByHeel(shownMS, nowMS float64) {
	q := &b.Question
	if shownMS <= q.upperMS(nowMS) {
		return
	}
	*q = question{BeforeMS: shownMS, AfterMS: nowMS, ByHeel: true, AgeS: oneMinute + 1}
}

// setBound fills in what the wind may be, and the winds by which alerts clear.
func (s *Sensors) setBound(now instant, from *anemometer, c *Context, o *Observation) {
	a := &s.Anemometers
	w := &o.Wind
	q := &a.Bound.Question
	nowMS := from.steadyMS() * from.Shortfall
	// Her own speed, and a mean of a few samples, are no level of the wind.
	const leastSamples = 10
	if a.Bound.LevelMS > 0 || from.Averages.Minute.Count() >= leastSamples {
		apparent := w.Basis == instrument.ApparentWind && (a.HadGroundWind || w.Tentative)
		if !apparent && a.Bound.follow(nowMS, c.WarningStands, &s.Checks) {
			a.Witnesses.remember()
		}
	}
	if from.disputedShare > 0 && from.Trust.Believed() { // an earlier version's doubt goes on as a question
		*q = question{BeforeMS: nowMS * (1 + from.disputedShare)}
	}
	from.disputedShare = 0
	toTerrain := w.to10m / from.toSea10m
	s.hearWitnesses(now, from, nowMS, toTerrain, c, o)

	w.UpperMS = toTerrain * q.upperMS(nowMS)
	if q.open() && q.AgeS > oneMinute {
		w.Question = Question{toTerrain * q.BeforeMS, toTerrain * q.AfterMS, q.ByHeel}
	}
	a.allowForHerSpeed(w, from, c.LimitMS)
	w.CurrentMS = a.allowForCurrent(&w.MinuteRank)
	w.SettledMS = w.UpperMS*from.Averages.lullFactor() + w.CurrentMS
	w.SettledGustMS = max(w.GustMS*from.Shortfall, w.UpperMS) + a.allowForCurrent(&w.TenMinuteRank)
}

// allowForHerSpeed widens the bound while her motion is unknown, since a following wind then reads short by her speed.
func (a *anemometers) allowForHerSpeed(w *Wind, from *anemometer, limitMS float64) {
	const nearLimit = 0.8
	a.HadGroundWind = a.HadGroundWind || w.Basis == instrument.GroundWind
	switch motion, _ := from.Newest.Way.Best(); {
	case w.Basis > instrument.SensorWind:
		a.LastSpeedMS = instrument.SpeedOf(motion)
	case w.Basis == instrument.ApparentWind && from.Averages.ApparentTicks > instrument.RecoveryTicks && a.LastSpeedMS > makingWayMS:
		w.UpperMS += a.LastSpeedMS
		a.Untrusted = a.Untrusted || w.UpperMS >= nearLimit*limitMS
		w.Untrusted = a.Untrusted
	}
	a.Untrusted = w.Untrusted
}
