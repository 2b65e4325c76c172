package sensors

import (
	"math"
	"slices"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/model"
	"beamwind/model/wind"
)

// compare marks each anemometer that reads too low beside a twin. Of two that
// disagree nobody can say which is right, and to believe the higher is the safer.
func (a *anemometers) compare(now instant) {
	sound := func(s *anemometer) bool {
		return s.OwnTrue == "" && s.fresh(now, a.stale) && !s.failed() && s.Averages.Minute.Count() >= oneMinute/2
	}
	for _, s := range a.Series {
		if !sound(s) {
			continue
		}
		compared := false
		odd := false
		for _, twin := range a.Series {
			switch {
			case twin == s:
			case twin.readsHigh() && s.doubted() && !s.Self.still(now):
				s.OddAt = never // it was the twin that was wrong
				s.Shortfall = 1
			case sound(twin) && !twin.Self.still(now):
				compared = true
				odd = odd || s.oddBeside(twin, a.Chosen)
			}
		}
		switch {
		case odd && s.Doubts.Trust.Overruled != instrument.Disagrees:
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

// readsHigh reports whether it has failed a check in a way that can make it read above a sound twin.
func (s *anemometer) readsHigh() bool {
	doubt := s.Doubts.Trust.Doubt
	return s.Self.Fault == instrument.Frozen || doubt == instrument.VaneStuck || doubt == instrument.Misaligned
}

// twinAgrees reports whether a twin against which nothing is held reads no more than s just now.
func (a *anemometers) twinAgrees(s *anemometer, now instant) bool {
	recentMS := func(s *anemometer) float64 {
		meanMS, _ := s.Averages.Minute.MeanOver(0, smallStep.lastedTicks/2)
		return wind.At10m(model.Terrain{Kind: model.Sea}, meanMS, s.setup.Mounting.HeightM)
	}
	return s.OwnTrue == "" && slices.ContainsFunc(a.Series, func(twin *anemometer) bool {
		// A twin that has been reading low says nothing by reading low.
		sound := twin != s && twin.OwnTrue == "" && !twin.Repeated && a.usable(twin, now) &&
			twin.Doubts.share() == 0 && !twin.doubted() && twin.Shortfall < 1.15
		return sound && math.Abs(recentMS(twin)-recentMS(s)) < 0.1*recentMS(twin)+0.5
	})
}

// oddTicks is how long a sensor must disagree to be suspect, and then agree to be cleared.
const oddTicks = 30

// oddBeside reports whether s is the one to doubt of two sensors that disagree:
// the lower, or where only their directions differ and neither is lower, the one not in use.
func (s *anemometer) oddBeside(twin *anemometer, chosen string) bool {
	own := s.steadyMS()
	other := twin.steadyMS()
	if atOdds(other, own, twin.windwardOf(s)) {
		return true
	}
	const windyMS, apartRad = 8, 60 * degree
	lesser := own < 0.9*other || twin.Name == chosen && other >= 0.9*own
	if !lesser || min(own, other) < windyMS {
		return false
	}
	apart := s.Averages.OffBow.direction().Value - twin.Averages.OffBow.direction().Value
	return math.Abs(wind.Signed(apart)) > apartRad
}
