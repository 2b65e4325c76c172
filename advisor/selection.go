package advisor

import (
	"math"
	"slices"
	"time"

	"beamwind/model/wind"
)

// compare marks each anemometer that reads too low beside a twin. Of two that
// disagree nobody can say which is right, and to believe the higher is the safer.
func (a *anemometers) compare(now instant, stale time.Duration) {
	sound := func(s *series) bool {
		return s.OwnTrue == "" && s.fresh(now, stale) && s.Averages.Minute.count >= oneMinute/2
	}
	for _, s := range a.Series {
		if !sound(s) {
			continue
		}
		compared, odd := false, false
		for _, twin := range a.Series {
			switch {
			case twin == s:
			case twin.Watch.Fault == frozen && s.doubted() && !s.Watch.still(now):
				s.OddAt = never // it was the twin that was wrong
			case sound(twin) && !twin.Watch.still(now):
				compared = true
				odd = odd || s.oddBeside(twin, a.Chosen)
			}
		}
		switch {
		case odd:
			s.OddTicks = min(s.OddTicks+1, oddTicks)
		case compared:
			s.OddTicks = max(s.OddTicks-1, 0)
		case !s.doubted():
			s.OddTicks = 0
		}
		switch {
		case !compared:
		case s.OddTicks == 0:
			s.OddAt = never
		case s.OddTicks == oddTicks || s.doubted():
			s.OddAt = now
		}
	}
}

// oddTicks is how long a sensor must disagree to be suspect, and then agree to be cleared.
const oddTicks = 30

// oddBeside reports whether s is the one to doubt of two sensors that disagree:
// the lower, or where only their directions differ, the one not in use.
func (s *series) oddBeside(twin *series, chosen string) bool {
	own, other := s.steadyMS(), twin.steadyMS()
	if atOdds(other, own, twin.windwardOf(s)) {
		return true
	}
	const windyMS, apartRad = 8, 60 * degree
	if twin.Name != chosen || min(own, other) < windyMS {
		return false
	}
	apart := s.Averages.OffBow.direction().Value - twin.Averages.OffBow.direction().Value
	return math.Abs(wind.Signed(apart)) > apartRad
}

// choose returns the series to advise by, or nil if none is usable.
func (a *anemometers) choose(now instant, stale time.Duration) *series {
	// An instrument's own true wind comes from some anemometer: it fails with it.
	faulty := slices.ContainsFunc(a.Series, func(s *series) bool { return s.OwnTrue == "" && s.Watch.Fault != "" })
	usable := func(s *series) bool {
		return s.fresh(now, stale) && s.health(now, stale) == healthy && (s.OwnTrue == "" || !faulty)
	}
	best := a.named(a.Chosen)
	if best != nil && !usable(best) {
		best = nil
	}
	kept := best
	for _, s := range a.Series {
		if s != best && usable(s) && (best == nil || s.displaces(best)) {
			best = s
		}
	}
	if best == nil {
		return nil
	}
	if kept != nil && kept != best {
		best.Shortfall = 1 // chosen on its merits
	}
	for _, s := range a.Series {
		if s != best && usable(s) && !best.Watch.still(now) {
			s.Shortfall = s.shortfall(best)
		}
	}
	a.Chosen, a.UsableAt = best.Name, max(a.UsableAt, best.UsableAt)
	return best
}

// shortfall compares 10-minute means. Light airs say nothing of how two sensors compare in a gale.
func (s *series) shortfall(inUse *series) float64 {
	const leastMS, most = 5, 2
	own, other := s.atSea10m(&s.Averages.TenMinutes), inUse.atSea10m(&inUse.Averages.TenMinutes)
	if !(other > own && other > leastMS) {
		return 1
	}
	return min(inUse.Shortfall*other/own, most)
}

// displaces reports whether s should be used in place of the one in use. Each
// test has a dead band, so that two sensors do not take turns.
func (s *series) displaces(inUse *series) bool {
	if own, other := s.rank(), inUse.rank(); own != other && min(own, other) <= sensorWind {
		return own > other
	}
	if s.OwnTrue != "" || inUse.OwnTrue != "" {
		return false
	}
	own, other := s.steadyMS(), inUse.steadyMS()
	settled := s.Averages.Minute.full() || !inUse.Averages.Minute.full()
	switch {
	case !settled:
		return false
	case s.windwardOf(inUse):
		return own >= 0.9*other-0.5
	case inUse.windwardOf(s):
		return own > 1.3*other+2
	}
	return own > 1.15*other+1
}

// rank is that of the newest sample, or the lowest while the sensor is doubted.
func (s *series) rank() rank { return s.capped(s.Averages.Newest.Rank) }

func (s *series) capped(r rank) rank {
	if s.doubted() {
		return min(r, doubtedWind)
	}
	return r
}

// apparent returns the series whose apparent wind to show beside the chosen one, or nil.
func (a *anemometers) apparent(chosen *series, now instant, stale time.Duration) *series {
	if chosen.OwnTrue == "" {
		return chosen
	}
	for _, s := range a.Series {
		if s.OwnTrue == "" && s.health(now, stale) == healthy && s.fresh(now, stale) {
			return s
		}
	}
	return nil
}

// appendStates lists the anemometers. An instrument's own true wind is listed only while it is in use.
func (a *anemometers) appendStates(states []SensorState, now instant, stale time.Duration) []SensorState {
	for _, s := range a.Series {
		if s.OwnTrue == "" || s.Name == a.Chosen {
			states = append(states, SensorState{s.Name, string(s.health(now, stale))})
		}
	}
	return states
}
