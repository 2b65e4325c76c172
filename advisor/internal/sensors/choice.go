package sensors

import (
	"slices"

	"beamwind/advisor/internal/sensors/instrument"
)

func (a *anemometers) usable(s *anemometer, now instant) bool {
	return s.fresh(now, a.stale) && s.health(now, a.stale) == instrument.Healthy
}

// choose returns the series to advise by, or nil if none is usable.
func (a *anemometers) choose(now instant) *anemometer {
	// An instrument's own true wind comes from some anemometer: it fails with it.
	faulty := slices.ContainsFunc(a.Series, func(s *anemometer) bool { return s.OwnTrue == "" && !s.Trust.Believed() })
	usable := func(s *anemometer) bool { return a.usable(s, now) && (s.OwnTrue == "" || !faulty) }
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
		if s != best && usable(s) && !best.Self.still(now) {
			s.Shortfall = s.shortfall(best)
		}
	}
	a.Chosen = best.Name
	a.UsableAt = max(a.UsableAt, best.UsableAt)
	return best
}

// shortfall compares 10-minute means. Light airs say nothing of how two sensors compare in a gale.
func (s *anemometer) shortfall(inUse *anemometer) float64 {
	const leastMS, most = 5, 2
	own := s.toSea10m * s.Averages.TenMinutes.Mean()
	other := inUse.toSea10m * inUse.Averages.TenMinutes.Mean()
	if !(other > own && other > leastMS) {
		return 1
	}
	return min(inUse.Shortfall*other/own, most)
}

// displaces reports whether s should be used in place of the one in use. Each
// test has a dead band, so that two sensors do not take turns.
func (s *anemometer) displaces(inUse *anemometer) bool {
	if own, other := s.rank(), inUse.rank(); own != other && min(own, other) <= instrument.SensorWind {
		return own > other
	}
	if s.OwnTrue != "" || inUse.OwnTrue != "" {
		return false
	}
	if s.Repeated != inUse.Repeated {
		return inUse.Repeated
	}
	own := s.steadyMS()
	other := inUse.steadyMS()
	settled := s.Averages.Minute.Full() || !inUse.Averages.Minute.Full()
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
func (s *anemometer) rank() instrument.Rank { return s.capped(s.Averages.Newest.Rank) }

func (s *anemometer) capped(r instrument.Rank) instrument.Rank {
	if s.doubted() {
		return min(r, instrument.DoubtedWind)
	}
	return r
}

// apparent returns the series whose apparent wind to show beside the chosen one, or nil.
func (a *anemometers) apparent(chosen *anemometer, now instant) *anemometer {
	if chosen.OwnTrue == "" {
		return chosen
	}
	for _, s := range a.Series {
		if s.OwnTrue == "" && a.usable(s, now) {
			return s
		}
	}
	return nil
}
