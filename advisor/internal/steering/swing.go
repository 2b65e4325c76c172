package steering

import (
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
)

const (
	hardOverShare = 0.85 // of the rudder's limit
	// Rates of turn are in radians for each ship's length that she runs. Hard over gives 0.3 to 0.7.
	// She is answering her helm if she turns with it this fast, or gains this much in a length.
	leastAnswer = 0.1
	// She is given the time to run her own length to answer, within these limits.
	leastAnswerTicks = 20
	mostAnswerTicks  = window.TwoMinutes
	// That time is most of the alert's delay. This is the rest.
	overpoweredRiseS = 3
)

// swing holds her recent rudder, in degrees, and rate of turn, in degrees a minute.
type swing struct {
	Rudder window.Window `json:"rudder"`
	Rate   window.Window `json:"rate"`
	// Throws counts the times that large helm has gone to a new Side, with under two minutes of small helm between.
	Throws int     `json:"throws"`
	Side   float64 `json:"side"`
	SmallS int     `json:"smallTicks"`
}

func newSwing() swing {
	return swing{Rudder: window.New(mostAnswerTicks), Rate: window.New(mostAnswerTicks)}
}

func (s *swing) note(in *Input, dtS int) {
	seen := &in.Seen
	s.Rudder.Skip(seen.SkippedS)
	s.Rate.Skip(seen.SkippedS)
	s.Rudder.Push(milliOf(figure.OptionalDegrees(seen.RudderRad), 1))
	s.Rate.Push(milliOf(figure.OptionalDegrees(seen.TurnRateRadS), 60))
	s.countThrows(seen.RudderRad.Value, in.Ship.CounterRudderRad, dtS)
}

func (s *swing) countThrows(rudderRad, largeRad float64, dtS int) {
	if math.Abs(rudderRad) < largeRad {
		s.SmallS += dtS
		if s.SmallS > window.TwoMinutes {
			s.Throws = 0
			s.Side = 0
		}
		return
	}
	s.SmallS = 0
	if side := math.Copysign(1, rudderRad); side != s.Side {
		s.Throws++
		s.Side = side
	}
}

// judge says whether helm near hard over fails to turn her, and returns its mean.
// To start a hard turn, or to check one, is no failure: her rate of turn then moves toward the helm.
func (s *swing) judge(a *Assessment) (v alert.Verdict, rudderDeg float64) {
	if !a.in.Seen.RudderRad.Valid {
		return alert.Unknown, 0
	}
	if !a.rudderSteers() {
		return alert.Marginal, 0
	}
	_, half := a.answerTime()
	mean := meanOver(&s.Rudder, 0, 2*half)
	deg := math.Abs(mean.Value)
	hardOver := alert.Against(deg, deg, hardOverShare*a.in.Loading.Particulars.Rudder.MaxRad/units.Degree, a.in.Ship.Hysteresis)
	if !mean.Valid {
		return alert.Marginal, 0
	}
	if hardOver != alert.Exceeded {
		return hardOver, mean.Value
	}
	if s.unanswered(a, mean.Value, leastAnswer) {
		return alert.Exceeded, mean.Value
	}
	return alert.Marginal, mean.Value
}

// holdsAgainst reports whether this much rudder is spent on holding her, and not on a turn. A long ship's heading
// is still steady a minute after her helm is put over. A turn takes two throws: one to start it, and one to check it.
func (s *swing) holdsAgainst(a *Assessment, leastDeg float64) bool {
	if s.Throws > 2 {
		return true
	}
	_, half := a.answerTime()
	mean := meanOver(&s.Rudder, 0, 2*half)
	return mean.Valid && math.Abs(mean.Value) >= leastDeg && s.unanswered(a, mean.Value, leastAnswer/2)
}

// unanswered reports whether her turn toward the helm is known to reach, and to gain, less than a rate.
func (s *swing) unanswered(a *Assessment, rudderDeg, least float64) bool {
	lengthsPerS, half := a.answerTime()
	late, early := meanOver(&s.Rate, 0, half), meanOver(&s.Rate, half, half)
	if !late.Valid || !early.Valid {
		return false
	}
	towardHelm := math.Copysign(units.Degree/60/lengthsPerS, rudderDeg)
	answer := late.Value * towardHelm
	gain := (late.Value - early.Value) * towardHelm / (float64(half) * lengthsPerS)
	if a.in.Situation.SternFirst { // which rudder is reported, and with which sign, is not known
		answer, gain = math.Abs(answer), math.Abs(gain)
	}
	return answer < least && gain < least
}

// answerTime returns her speed in lengths a second, and half of the ticks that she is given to answer.
func (a *Assessment) answerTime() (lengthsPerS float64, halfTicks int) {
	lengthsPerS = a.in.Situation.SpeedMS / a.in.Loading.Particulars.LppM
	return lengthsPerS, int(min(max(1/lengthsPerS, leastAnswerTicks), mostAnswerTicks)) / 2
}

func milliOf(n figure.Number, scale float64) window.Milli {
	if !n.Valid {
		return window.Absent
	}
	return window.ToMilli(scale * n.Value)
}

// meanOver returns the mean of some ticks, of which the newest has the given age.
func meanOver(w *window.Window, age, ticks int) figure.Number {
	var sum window.Milli
	count := 0
	for i := range ticks {
		if v := w.At(age + i); v != window.Absent {
			sum += v
			count++
		}
	}
	return figure.Maybe(sum.Float()/float64(count), window.Covers(count, ticks))
}

// withSwing lets her real helm raise critical-wind whatever the model says. Then only the real rudder can clear it.
func (a *Assessment) withSwing(f alert.Finding) alert.Finding {
	switch a.overpowered {
	case alert.Exceeded:
		if f.Verdict != alert.Exceeded {
			f = a.in.Finding(alert.Exceeded).With(figure.Of(a.hardOverDeg), figure.Degrees(a.in.Loading.Particulars.Rudder.MaxRad))
		}
		f.Grade.Aids |= alert.RudderAid
		f.RiseS = min(f.RiseS, overpoweredRiseS)
	case alert.Inside:
		if f.Verdict != alert.Exceeded {
			f.Grade.Aids |= alert.RudderAid
		}
	case alert.Marginal:
		if a.hardOverDeg != 0 {
			f.Verdict = alert.Either(f.Verdict, alert.Marginal)
		}
	default:
	}
	return f
}
