package sensors

import (
	"math"
	"time"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
)

// dropCheck finds a step in the speed that is too quick for air. A wind does not lose a third of its
// speed from one sample to the next, and stay there.
type dropCheck struct {
	share, leastMS float64       // of the step
	lastedS        int           // for which it has stayed
	edgeShare      float64       // of the step that came at once
	flutters       float64       // turbulence never changes it by this many times its usual change
	undoneWithin   time.Duration // a step that is undone this soon was a squall, or is over
}

var (
	drop   = dropCheck{share: 0.3, leastMS: 3, lastedS: 20, edgeShare: 0.6, flutters: 6, undoneWithin: 5 * time.Minute}
	dropID = check.Define("wind-drop")
)

// step is a change in the speed as it was read.
type step struct {
	beforeMS, afterMS float64 // means
	edgeMS            float64 // the fall from one sample to the next
	flutterMS         float64 // the usual such change before it
}

func (c dropCheck) ratio(s step) float64 {
	fallMS := s.beforeMS - s.afterMS
	return min(fallMS/max(c.share*s.beforeMS, c.leastMS), s.edgeMS/max(c.edgeShare*fallMS, c.flutters*s.flutterMS, c.leastMS))
}

// measure returns the step that came lastedS ago.
func (c dropCheck) measure(felt *window.Window) (s step, ok bool) {
	from := felt.At(c.lastedS)
	to := felt.At(c.lastedS - 1)
	s.edgeMS = (from - to).Float()
	if from == absent || to == absent || math.Abs(s.edgeMS) < c.leastMS/2 { // as at most ticks
		return s, false
	}
	afterMS, hasAfter := felt.MeanOver(0, c.lastedS)
	beforeMS, hasBefore := felt.MeanOver(c.lastedS, c.lastedS)
	s.beforeMS = beforeMS
	s.afterMS = afterMS
	changes := 0.0
	for age := c.lastedS; age < c.lastedS+oneMinute; age++ {
		// A slow instrument repeats itself between its samples.
		if newer, older := felt.At(age), felt.At(age+1); newer != absent && older != absent && newer != older {
			changes++
			s.flutterMS += (math.Abs((newer - older).Float()) - s.flutterMS) / changes
		}
	}
	return s, hasAfter && hasBefore
}

// checkDrop doubts an anemometer that steps down. It believes it again when it steps back or soon comes back,
// or when a twin reads the same.
func (a *anemometers) checkDrop(s *anemometer, now instant, log *check.Log) {
	soon := now.Within(drop.undoneWithin, s.StepAt)
	dropped := s.holds(instrument.Dropped)
	if dropped {
		if meanMS, _ := s.Felt.MeanOver(0, drop.lastedS); soon && meanMS > (1-sameShare)*s.StepFromMS || a.twinAgrees(s, now) {
			s.Trust.Confirm(1)
			s.StepAt = never
		}
	}
	found, ok := drop.measure(&s.Felt)
	if !ok {
		return
	}
	if found.edgeMS < 0 {
		switch rise := (step{found.afterMS, found.beforeMS, -found.edgeMS, found.flutterMS}); {
		case drop.ratio(rise) < drop.edgeShare: // a step up need not be so plain
		case dropped:
			s.Trust.Confirm(1)
			s.StepAt = never
		default:
			s.StepFromMS = found.beforeMS
			s.StepAt = now
		}
		return
	}
	if soon {
		found.beforeMS = min(found.beforeMS, s.StepFromMS)
	}
	if log.Fails(dropID, drop.ratio(found)) && !a.twinAgrees(s, now) {
		s.Trust.Contradict(instrument.Dropped)
		s.StepFromMS = found.beforeMS
		s.StepAt = now
	}
}
