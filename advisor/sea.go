package advisor

import (
	"math"
	"time"

	"beamwind/model/capsize"
)

const (
	// The first guess at the sea has mostly given way to the wind's history after this long.
	seaAssumedFor = 6 * time.Hour
	capsizeEvery  = 20 * time.Second
)

// sea follows the height of the open sea, and what it would do to a dead ship.
type sea struct {
	HeightM   float64
	StartedAt instant
	GrownAt   instant

	// The last estimate and what it was for.
	For          seaway
	EstimatedAt  instant
	estimatedBy  *capsize.Model
	log10PerHour float64
}

// seaway is what a capsizing estimate depends on, in steps that move it by well
// under an order of magnitude where it matters.
type seaway struct{ WindHalfMS, HeightDecimetres int }

func newSea() sea { return sea{StartedAt: never, GrownAt: never, EstimatedAt: never} }

// grow follows the 10-minute mean wind. For the first minute the sea is simply the fully grown one.
func (s *sea) grow(now instant, windMS float64) {
	if s.StartedAt == never {
		s.StartedAt = now
	}
	if now.within(time.Minute, s.StartedAt) {
		s.HeightM, s.GrownAt = capsize.WaveHeight(windMS), now
		return
	}
	const longestS = 100 * 24 * 3600 // keeps a Duration from overflowing
	elapsed := time.Duration(min(now.secondsSince(s.GrownAt), longestS) * float64(time.Second))
	s.HeightM, s.GrownAt = capsize.GrowSea(s.HeightM, windMS, elapsed), now
}

func (s *sea) assumed(now instant) bool { return now.within(seaAssumedFor, s.StartedAt) }

// estimate returns log10 of the chance of capsizing in an hour. It is worked out
// afresh when the wind or the sea, rounded up, has moved by a step: at once if
// the wind has leapt, and else after a while, as it costs several ticks.
func (s *sea) estimate(now instant, m *capsize.Model, windMS, heightM float64) float64 {
	const tie = 1e-6 // a table's round heights must not straddle a step
	next := seaway{int(math.Ceil(2*windMS - tie)), int(math.Ceil(10*heightM - tie))}
	leap := max(next.WindHalfMS-s.For.WindHalfMS, s.For.WindHalfMS-next.WindHalfMS) >= 4
	if leap || next != s.For && !now.within(capsizeEvery, s.EstimatedAt) {
		s.For, s.EstimatedAt, s.estimatedBy = next, now, nil
	}
	if s.estimatedBy != m {
		s.estimatedBy = m
		s.log10PerHour = m.Log10PerHour(float64(s.For.WindHalfMS)/2, float64(s.For.HeightDecimetres)/10)
	}
	return s.log10PerHour
}
