package instrument

import (
	"time"

	"beamwind/advisor/internal/window"
	"beamwind/model/stability"
)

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
