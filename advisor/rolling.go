package advisor

import (
	"slices"
	"time"

	"beamwind/model/stability"
)

const (
	rollStepMS      = instant(1000 / stability.RollRateHz)
	rollSamples     = 20 * 60 * stability.RollRateHz
	leastRollRecord = 10 * 60 * stability.RollRateHz
	longestRollGap  = 5 * time.Second // a longer one starts the record again
	rollLookEvery   = 2 * time.Minute

	// A shortfall must be seen in this many confident looks with no sound one
	// between. A look that cannot tell neither counts nor resets.
	shortLooks = 8
	soundLooks = 3
	// With no confident look for this long, the earlier ones are forgotten.
	rollForgottenAfter = 30 * time.Minute
	periodsKept        = 5 // the period shown is their median
)

// rolling keeps an even record of the roll, and looks in it for her natural period.
type rolling struct {
	Record   window // thousandths of a degree
	Unbroken int    // samples since the last gap
	LastAt   instant
	LastRad  float64

	LookedAt     instant
	ConfidentAt  instant
	Looked       bool // and the record is still unbroken
	Confidence   float64
	PeriodsS     []float64 // the latest confident ones
	Short, Sound int       // confident looks in a row

	lowered lowered
}

// lowered remembers the assessment at the measured GM.
type lowered struct {
	from, to *stability.Assessment
	gmM      float64
}

func newRolling() rolling {
	return rolling{Record: newWindow(rollSamples), LastAt: never, LookedAt: never, ConfidentAt: never}
}

// read fills in, along a straight line, the samples of the record since the last heel.
func (r *rolling) read(at instant, heelRad float64) {
	if at.within(longestRollGap, r.LastAt) {
		first := r.LastAt - (r.LastAt%rollStepMS+rollStepMS)%rollStepMS + rollStepMS
		for t := first; t <= at; t += rollStepMS {
			share := float64(t-r.LastAt) / float64(at-r.LastAt)
			r.Record.push(toMilli((r.LastRad + share*(heelRad-r.LastRad)) / degree))
			r.Unbroken = min(r.Unbroken+1, rollSamples)
		}
	} else {
		r.Unbroken = 0
	}
	r.LastAt, r.LastRad = at, heelRad
}

func (r *rolling) tick(now instant, l *loading, t *Thresholds) {
	if !now.within(rollForgottenAfter, r.ConfidentAt) {
		r.PeriodsS, r.Short, r.Sound = nil, 0, 0
	}
	if !now.within(longestRollGap, r.LastAt) || r.Unbroken < leastRollRecord {
		r.Looked = false
		return
	}
	if now.within(rollLookEvery, r.LookedAt) {
		return
	}
	var s *stability.Assessment
	statedS := 0.0
	if l != nil && l.stability != nil {
		s, statedS = l.stability, l.stability.Roll.PeriodS
	}
	record := make([]float64, r.Unbroken)
	for i := range record {
		record[i] = r.Record.at(r.Unbroken-1-i).float() * degree
	}
	e := stability.EstimateRoll(record, statedS)
	r.LookedAt, r.Looked, r.Confidence = now, true, e.Confidence
	if e.Confidence < stability.RollConfident {
		return
	}
	r.ConfidentAt = now
	r.PeriodsS = append(r.PeriodsS[max(0, len(r.PeriodsS)-periodsKept+1):], e.PeriodS)
	if s == nil {
		return
	}
	gmM, ok := s.GMFromPeriod(e.PeriodS)
	switch lowM := t.LowGMFraction * l.condition.GMM; {
	case !ok:
	case gmM < lowM:
		r.Short, r.Sound = r.Short+1, 0
	case gmM > lowM*(1+t.Hysteresis):
		r.Short, r.Sound = 0, r.Sound+1
	default:
		r.Short, r.Sound = max(0, r.Short-1), 0
	}
}

// periodS is missing once the heel is, like all that depends on it.
func (r *rolling) periodS(now instant) Number {
	if len(r.PeriodsS) == 0 || !now.within(longestRollGap, r.LastAt) {
		return Number{}
	}
	var sorted [periodsKept]float64
	n := copy(sorted[:], r.PeriodsS)
	slices.Sort(sorted[:n])
	return number(sorted[n/2])
}

// verdict is on whether GM is well under the condition's.
func (r *rolling) verdict(now instant) verdict {
	switch {
	case !r.periodS(now).Valid:
		return unknown
	case r.Short >= shortLooks:
		return due
	case r.Sound >= soundLooks:
		return gone
	}
	return marginal
}

// atGM returns the assessment at a lower GM, or nil if the GZ table does not allow one.
func (r *rolling) atGM(s *stability.Assessment, gmM float64) *stability.Assessment {
	if r.lowered.from != s || r.lowered.gmM != gmM {
		r.lowered = lowered{from: s, gmM: gmM}
		if to, err := s.AtGM(gmM); err == nil {
			r.lowered.to = to
		}
	}
	return r.lowered.to
}
