package sensors

import (
	"math"
	"time"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
)

// dropCheck finds a step in the speed that is too quick for air. A wind over the sea does not lose
// a third of its speed in two seconds and stay there.
type dropCheck struct {
	share, leastMS float64 // of the step
	edgeS          int     // within which it came
	lastedS        int     // for which it has stayed
	edgeShare      float64 // of the step that came within the edge
	flutters       float64 // turbulence seldom adds up to this many times its change in a second
}

var (
	drop   = dropCheck{share: 0.3, leastMS: 3, edgeS: 2, lastedS: 20, edgeShare: 0.75, flutters: 8}
	dropID = check.Define("wind-drop")
)

// step is a change in the speed as it was read.
type step struct {
	beforeMS, afterMS float64 // means
	edgeMS            float64 // the fall within the edge
	flutterMS         float64 // the usual change in a second
}

func (c dropCheck) ratio(s step) float64 {
	fallMS := min(s.beforeMS-s.afterMS, s.edgeMS/c.edgeShare)
	return fallMS / max(c.share*s.beforeMS, c.leastMS, c.flutters*s.flutterMS)
}

// measure returns the step whose edge ended lastedS ago.
func (c dropCheck) measure(felt *window.Window) (s step, ok bool) {
	edgeAge := c.lastedS - 1 + c.edgeS
	from := felt.At(edgeAge)
	to := felt.At(c.lastedS - 1)
	s.edgeMS = (from - to).Float()
	if from == absent || to == absent || math.Abs(s.edgeMS) < c.edgeShare*c.leastMS { // as at most ticks
		return s, false
	}
	s.afterMS, ok = felt.MeanOver(0, c.lastedS)
	beforeMS, hasBefore := felt.MeanOver(edgeAge, c.lastedS)
	s.beforeMS = beforeMS
	for age := edgeAge; age < edgeAge+c.lastedS; age++ {
		if newer, older := felt.At(age), felt.At(age+1); newer != absent && older != absent {
			s.flutterMS += math.Abs((newer - older).Float()) / float64(c.lastedS)
		}
	}
	return s, ok && hasBefore
}

// checkDrop doubts an anemometer that steps down, and believes it again when it steps back.
// A step down that only undoes a step up is the end of a squall.
func (a *anemometers) checkDrop(s *anemometer, now instant, log *check.Log) {
	if s.holds(instrument.Dropped) && a.twinAgrees(s, now) {
		s.Trust.Confirm(1)
	}
	found, ok := drop.measure(&s.Felt)
	if !ok {
		return
	}
	if found.edgeMS < 0 {
		rise := step{found.afterMS, found.beforeMS, -found.edgeMS, 0}
		if drop.ratio(rise) >= drop.edgeShare {
			s.RoseFromMS = found.beforeMS
			s.RoseAt = now
			if s.holds(instrument.Dropped) {
				s.Trust.Confirm(1)
				s.RoseAt = never
			}
		}
		return
	}
	if now.Within(tenMinutes*time.Second, s.RoseAt) {
		found.beforeMS = min(found.beforeMS, s.RoseFromMS)
	}
	if log.Fails(dropID, drop.ratio(found)) && !a.twinAgrees(s, now) {
		s.Trust.Contradict(instrument.Dropped)
	}
}
