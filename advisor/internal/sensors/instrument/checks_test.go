package instrument

import (
	"math"
	"testing"
)

// Each row is a check at 0.9 of its threshold and at 1.1. The comments work out the threshold.
func TestEachRatioIsItsResidualOverItsThreshold(t *testing.T) {
	const plenty = 1000
	for _, c := range []struct {
		name        string
		ratio       func(x float64) float64
		under, over float64
	}{
		{"compass-frozen, turn", func(deg float64) float64 { return compassFrozen.ratio(deg*degree, plenty) }, 9, 11},
		{"compass-frozen, changes", func(n float64) float64 { return compassFrozen.ratio(math.Pi, n) }, 7.2, 8.8},
		{"compass-frozen-by-rate, turn to port", func(deg float64) float64 { return compassByRate.ratio(deg*degree, plenty) }, -9, -11},
		{"compass-frozen-by-rate, ticks", func(n float64) float64 { return compassByRate.ratio(math.Pi, n) }, 9, 11},
		{"compass-takeover", func(deg float64) float64 { return compassTakeover.ratio(deg*degree, 0) }, 40.5, 49.5},
		// 20 degrees from 350 is 10.
		{"compasses-apart", func(deg float64) float64 { return compassesApart.ratio(deg*degree, 350*degree) }, 8, 12},
		{"current", func(kn float64) float64 { return oddCurrent.ratio(kn*knot, 0) }, 7.2, 8.8},

		// 3 kn is 1.543 m/s. 1.543 + 2 s × 10² / 50 m = 5.543.
		{"gnss-acceleration", func(ms float64) float64 { return gnssAcceleration.ratio(ms, 2, 50) }, 4.989, 6.098},
		// 10² / 400 m is under the least, and a gap counts as at least a second: 1.543 + 0.5 = 2.043.
		{"gnss-acceleration, long ship", func(ms float64) float64 { return gnssAcceleration.ratio(ms, 0.1, 400) }, 1.839, 2.248},
		// 1.543 + 10² / 30 m = 4.877.
		{"gnss-acceleration, unknown ship", func(ms float64) float64 { return gnssAcceleration.ratio(ms, 1, 0) }, 4.389, 5.364},
		// 1.5 × 20 kn + 8 kn = 38 kn.
		{"gnss-too-fast", func(kn float64) float64 { return gnssTooFast.ratio(kn*knot, 20*knot) }, 34.2, 41.8},
		// 60 m + 10 m/s × (3 s + 1 s) = 100 m.
		{"gnss-jump", func(m float64) float64 { return gnssJump.ratio(m, 40, 10, 1) }, 90, 110},
		{"gnss-jump, long ship at rest", func(m float64) float64 { return gnssJump.ratio(m, 200, 0, 1) }, 180, 220},
		// 60 m + 10 m/s × 3 s = 90 m.
		{"gnss-stray", func(m float64) float64 { return gnssStray.ratio(m, 40, 10, 0) }, 81, 99},
		{"gnss-frozen, turn", func(deg float64) float64 { return gnssFrozen.ratio(deg*degree, plenty) }, 9, 11},
		{"gnss-frozen, changes", func(n float64) float64 { return gnssFrozen.ratio(math.Pi, n) }, 13.5, 16.5},
		// 3 kn + 12 kn / 4 = 6 kn.
		{"receivers-apart", func(kn float64) float64 { return receiversApart.ratio(kn*knot, 12*knot) }, 5.4, 6.6},
		// 8 m + 2 m/s × 5 s = 18 m.
		{"fix-stray", func(m float64) float64 { return fixStray.ratio(m, 0, 2, 0) }, 16.2, 19.8},
		// 2 kn is 1.029 m/s. 8 m + (1 + 1.029) m/s × 10 s = 28.29 m.
		{"fix-after-doubt", func(m float64) float64 { return fixAfterDoubt.ratio(m, 0, 1, 10) }, 25.46, 31.12},
		{"clock-leap, from the earlier time", func(s float64) float64 { return clockLeap.ratio(s, 100, 0) }, 113.5, 116.5},
		{"clock-leap, from the computer's", func(s float64) float64 { return clockLeap.ratio(s, 100, 0) }, -13.5, -16.5},

		{"log-zero", func(kn float64) float64 { return logZero.ratio(kn*knot, 0) }, 2.7, 3.3},
		{"log-frozen", func(kn float64) float64 { return logFrozen.ratio(kn*knot, 0) }, 2.7, 3.3},
		{"logs-apart", func(kn float64) float64 { return logsApart.ratio(kn*knot, 0) }, -2.7, -3.3},
		// She lacks half of 20 degrees at the threshold, so 9 at 0.9 and 11 at 1.1.
		{"log-by-rudder, carried", func(deg float64) float64 { return logByRudder.ratio(deg, -20, -6) }, -11, -9},
		{"log-by-rudder, needed", func(deg float64) float64 { return logByRudder.ratio(3, deg, 3) }, 13.5, 16.5},
		{"heel-frozen, time", func(s float64) float64 { return heelFrozen.ratio(s, plenty) }, 9, 11},
		{"heel-frozen, roll", func(degS float64) float64 { return heelFrozen.ratio(plenty, degS*degree) }, 1.35, 1.65},
		{"heel-wild", func(deg float64) float64 { return heelWild.ratio(deg, 5) }, -9, -11},
		{"heel-wild, upright", func(deg float64) float64 { return heelWild.ratio(deg, 0) }, 0.018, 0.022},
		{"rudder-stuck", func(deg float64) float64 { return rudderStuck.ratio(deg, 4) }, 3.55, 3.45},
	} {
		if under, over := c.ratio(c.under), c.ratio(c.over); !(math.Abs(under-0.9) < 0.001 && math.Abs(over-1.1) < 0.001) {
			t.Errorf("%s: %.4f and %.4f, want 0.9 and 1.1", c.name, under, over)
		}
	}
}

func TestARudderThatSaysNothingOfTheLogAccusesNone(t *testing.T) {
	for _, c := range []struct {
		name                              string
		carriedDeg, byLogDeg, byGroundDeg float64
		fails                             bool
	}{
		{"just over a third of what her speed over the ground needs", 2.2, 20, 6, true},
		{"just under it, as from a dead sensor", 1.8, 20, 6, false},
		{"hard over at both speeds", 14, 35, 35, false},
		{"none needed", 0, 0, 0, false},
	} {
		if ratio := logByRudder.ratio(c.carriedDeg, c.byLogDeg, c.byGroundDeg); math.IsNaN(ratio) || ratio >= 1 != c.fails {
			t.Errorf("%s: the ratio is %v", c.name, ratio)
		}
	}
}

func TestSomeChecksMustFailForSeveralTicks(t *testing.T) {
	for _, c := range []struct {
		name, instrument string
		fault            func(*second)
		ticks            int
	}{
		{"compasses-apart", Heading, func(s *second) { s.twinHeadingDeg = some(30) }, 10},
		{"current", Heading, func(s *second) { s.headingDeg = 90 }, 10},
		{"receivers-apart", GNSS, func(s *second) { s.twinGroundKn = some(2) }, 30},
		{"log-zero", Log, func(s *second) { s.logKn = some(0) }, 16},
		{"logs-apart", Log, func(s *second) { s.twinLogKn = some(2) }, 30},
	} {
		t.Run(c.name, func(t *testing.T) {
			v := sail(t)
			v.run(c.ticks-1, c.fault)
			v.want(c.instrument, Healthy, 0)
			v.run(1, c.fault)
			if !v.status(c.instrument).Suspect() {
				t.Errorf("no doubt after %d ticks", c.ticks)
			}
		})
	}
}

func TestAReadingAndATickDoNotAllocate(t *testing.T) {
	v := sail(t)
	twins := func(s *second) { s.twinHeadingDeg, s.twinGroundKn, s.twinLogKn = some(0), some(7), some(7) }
	v.run(5, twins)
	if n := testing.AllocsPerRun(100, func() { v.run(1, twins) }); n != 0 {
		t.Errorf("%v allocations in a second", n)
	}
}

func BenchmarkSecond(b *testing.B) {
	v := sail(b)
	for b.Loop() {
		v.run(1, sound)
	}
}
