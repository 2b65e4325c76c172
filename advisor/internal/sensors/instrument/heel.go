package instrument

import (
	"math"
	"time"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/window"
	"beamwind/model/stability"
)

// heelSamples holds the last samples of heel, to tell a wild one from a roll.
type heelSamples struct {
	At  instant    `json:"at"`  // of the newest
	Deg [4]float64 `json:"deg"` // the newest first
}

// observe takes the present heel if it is a new sample, and fills in what the samples agree on.
func (h *heelSamples) observe(sampleAt instant, fromTable bool, checks *check.Log, o *Readings) {
	if !o.HeelRad.Valid {
		h.Deg = [4]float64{}
		return
	}
	switch deg := o.HeelRad.Value / degree; {
	case sampleAt != h.At:
		h.At = sampleAt
		h.Deg = [4]float64{deg, h.Deg[0], h.Deg[1], h.Deg[2]}
	case fromTable && sampleAt == never:
		h.Deg = [4]float64{deg, deg, deg, deg} // a mean is of many samples
	}
	newest := h.Deg[0]
	before := h.Deg[1]
	if newest*before > 0 {
		o.ConfirmedHeelDeg = min(math.Abs(newest), math.Abs(before))
	}
	o.BelievedHeelDeg = before
	if checks.Fails(heelWildID, heelWild.ratio(before, max(math.Abs(newest), math.Abs(h.Deg[2]), math.Abs(h.Deg[3])))) {
		o.BelievedHeelDeg = newest
	}
}

// recentRoll is how she rolled until her heel last changed.
type recentRoll struct {
	ChangedAt instant `json:"changedAt"`
	// These are the means, over the half minute before that, of her rate of roll and of its size.
	RateRadS float64 `json:"rateRadS"`
	SizeRadS float64 `json:"sizeRadS"`
}

// frozen takes the change from one sample to the next.
func (r *recentRoll) frozen(at instant, changeRad float64, checks *check.Log) bool {
	const memoryS, mostChangeRad = 30, 10 * degree // one wild sample must not pass for a roll
	gapS := at.SecondsSince(r.ChangedAt)
	if changeRad == 0 {
		return checks.Fails(heelFrozenID, heelFrozen.ratio(gapS, r.SizeRadS-math.Abs(r.RateRadS)))
	}
	kept := max(0, 1-gapS/memoryS)
	added := min(max(changeRad, -mostChangeRad), mostChangeRad) / memoryS
	*r = recentRoll{at, kept*r.RateRadS + added, kept*r.SizeRadS + math.Abs(added)}
	return checks.Fails(heelFrozenID, 0)
}

const (
	rollStepMS     = instant(1000 / stability.RollRateHz)
	rollSamples    = 20 * 60 * stability.RollRateHz
	longestRollGap = 5 * time.Second // a longer one starts the record again
)

// RollRecord holds up to twenty minutes of heel, evenly sampled at [stability.RollRateHz].
type RollRecord struct {
	Record   window.Window `json:"record"`   // in degrees
	Unbroken int           `json:"unbroken"` // samples since the last gap
	LastAt   instant       `json:"lastAt"`
	LastRad  float64       `json:"lastRad"`
}

func newRollRecord() RollRecord { return RollRecord{Record: window.New(rollSamples), LastAt: never} }

// read fills in, along a straight line, the samples of the record since the last heel.
func (r *RollRecord) read(at instant, heelRad float64) {
	if r.Fresh(at) {
		first := r.LastAt - (r.LastAt%rollStepMS+rollStepMS)%rollStepMS + rollStepMS
		for t := first; t <= at; t += rollStepMS {
			share := float64(t-r.LastAt) / float64(at-r.LastAt)
			r.Record.Push(window.ToMilli((r.LastRad + share*(heelRad-r.LastRad)) / degree))
			r.Unbroken = min(r.Unbroken+1, rollSamples)
		}
	} else {
		r.Unbroken = 0
	}
	r.LastAt = at
	r.LastRad = heelRad
}

// Fresh reports whether the record runs up to now.
func (r *RollRecord) Fresh(now instant) bool { return now.Within(longestRollGap, r.LastAt) }

// AppendSamplesRad appends the samples since the last gap, oldest first.
func (r *RollRecord) AppendSamplesRad(samples []float64) []float64 {
	for age := r.Unbroken - 1; age >= 0; age-- {
		samples = append(samples, r.Record.At(age).Float()*degree)
	}
	return samples
}

// Valid reports whether a decoded record is safe to use.
func (r *RollRecord) Valid() bool { return r.Unbroken >= 0 && r.Unbroken <= rollSamples }

// Samples counts those since the last gap.
func (r *RollRecord) Samples() int { return r.Unbroken }
