package sensors

import (
	"math"
	"slices"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
)

// disagreementCheck asks whether two steady winds differ by more than the flow round a ship explains.
type disagreementCheck struct {
	share, leastMS float64 // by which the one reads lower
	leeShare       float64 // the same, for one in the lee of the mast or the funnel
	apartRad       float64 // between their directions, in a wind of windyMS
	windyMS        float64
	lastsS         int // for which they must disagree, and then agree
}

var (
	disagreement   = disagreementCheck{share: 0.3, leastMS: 4, leeShare: 0.5, apartRad: 60 * degree, windyMS: 8, lastsS: 30}
	disagreementID = check.Define("wind-twins")
)

// twinWinds is how one anemometer reads beside another.
type twinWinds struct {
	ownMS, otherMS float64
	inLee          bool
	apartRad       float64 // zero where the other is the one to doubt for that
}

func (c disagreementCheck) ratio(t twinWinds) float64 {
	share := c.share
	if t.inLee {
		share = c.leeShare
	}
	bySpeed := (t.otherMS - t.ownMS) / max(c.leastMS, share*t.otherMS)
	return max(bySpeed, min(t.apartRad/c.apartRad, min(t.ownMS, t.otherMS)/c.windyMS))
}

// sameShare is the difference within which two anemometers read the same.
const sameShare = 0.1

// beside doubts the lower of two whose directions differ or, where neither is lower, the one not in use.
func (s *anemometer) beside(twin *anemometer, chosen string) twinWinds {
	t := twinWinds{ownMS: s.steadyMS(), otherMS: twin.steadyMS(), inLee: twin.windwardOf(s)}
	if t.ownMS < (1-sameShare)*t.otherMS || twin.Name == chosen && t.otherMS >= (1-sameShare)*t.ownMS {
		t.apartRad = instrument.ApartRad(s.Averages.OffBow.direction().Value, twin.Averages.OffBow.direction().Value)
	}
	return t
}

// compare marks each anemometer that reads too low beside a twin. Of two that
// disagree nobody can say which is right, and to believe the higher is the safer.
func (a *anemometers) compare(now instant, log *check.Log) {
	sound := func(s *anemometer) bool {
		return s.OwnTrue == "" && s.fresh(now, a.stale) && s.Trust.Believed() && s.Averages.Minute.Count() >= oneMinute/2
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
				odd = log.Fails(disagreementID, disagreement.ratio(s.beside(twin, a.Chosen))) || odd
			}
		}
		switch {
		case odd && s.Trust.Overruled != instrument.Disagrees:
			s.OddTicks = min(s.OddTicks+1, disagreement.lastsS)
		case compared:
			s.OddTicks = max(s.OddTicks-1, 0)
		case !s.doubted():
			s.OddTicks = 0
		}
		switch {
		case !compared:
		case s.OddTicks == 0:
			s.OddAt = never
		case s.OddTicks == disagreement.lastsS || s.doubted():
			s.OddAt = now
		}
	}
}

// readsHigh reports whether it has failed a check in a way that can make it read above a sound twin.
func (s *anemometer) readsHigh() bool {
	doubt := s.Trust.Doubt
	return doubt == instrument.Frozen || doubt == instrument.VaneStuck || doubt == instrument.Misaligned
}

// twinAgrees reports whether a twin against which nothing is held reads the same as s just now.
func (a *anemometers) twinAgrees(s *anemometer, now instant) bool {
	recentMS := func(s *anemometer) float64 {
		meanMS, _ := s.Averages.Minute.MeanOver(0, drop.lastedS/2)
		return s.toSea10m * meanMS
	}
	return s.OwnTrue == "" && slices.ContainsFunc(a.Series, func(twin *anemometer) bool {
		// A twin that has been reading low says nothing by reading low.
		sound := twin != s && a.independent(twin, now) && twin.Shortfall < 1+sameShare
		return sound && math.Abs(recentMS(twin)-recentMS(s)) < sameShare*recentMS(twin)+calmMS
	})
}

// independent reports whether it measures for itself, and nothing is held against it.
func (a *anemometers) independent(s *anemometer, now instant) bool {
	return s.OwnTrue == "" && !s.Repeated && a.usable(s, now) && !s.doubted()
}

// twinsFellAlike reports whether two anemometers have each fallen to about this share of their own level.
func (a *anemometers) twinsFellAlike(now instant, share float64) bool {
	fallen := 0
	for _, s := range a.Series {
		if a.independent(s, now) && s.Averages.Minute.Mean() < (share+sameShare)*s.LevelMS {
			fallen++
		}
	}
	return fallen > 1
}
