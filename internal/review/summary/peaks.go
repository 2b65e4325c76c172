package summary

import (
	"math"
	"slices"
	"time"

	"beamwind/advisor"
)

// Peaks are the extremes that rest on the wind.
//
// A steady wind of a few seconds is no 1-minute mean, so a state with a short window
// sets none of them for good. If the wind or the voyage ends before the window
// has filled, the last such state counts for its gust. It counts for the rest only
// in a voyage that never had a full window.
type Peaks struct {
	// Worst is the first state to come nearest the stability limit, or without
	// margins the one with the highest gust. WorstShip describes her then.
	Worst     advisor.State
	WorstShip advisor.Description
	// WorstSecond is [Digest.Seconds] as it stood after Worst; it is 0 if there was no wind.
	WorstSecond int

	HighestWind, HighestGust     Extreme
	LeastMargin, LeastGustMargin Extreme
	HighestIMOUse                Extreme
	MostRudder, MostThruster     Extreme
	HighestCapsize               Extreme
	// noCapsizeAt is when the capsizing estimate was first left out for a reason that a flag gives.
	noCapsizeAt time.Time

	worstScore float64
}

// Extreme is the highest or lowest value of a quantity, and when it was first reached.
type Extreme struct {
	advisor.Number
	At time.Time
}

// keep takes n if it has the higher rank. Ranks within a ten-thousandth count as equal,
// so that the time is the same from a history's rounded figures as from exact ones.
func (e *Extreme) keep(n advisor.Number, at time.Time, rank func(float64) float64) {
	if n.Valid && (!e.Valid || rank(n.Value) > rank(e.Value)+1e-4*math.Abs(e.Value)) {
		e.Number, e.At = n, at
	}
}

// backdate takes the time of an earlier extreme that has proved to be the same.
func (e *Extreme) backdate(earlier Extreme) {
	if earlier.Valid && math.Abs(e.Value-earlier.Value) <= 1e-4*math.Abs(e.Value) {
		e.At = earlier.At
	}
}

func highest(v float64) float64 { return v }
func lowest(v float64) float64  { return -v }

// ShortWindow reports whether a state's steady wind is a mean of less than a minute.
func ShortWindow(s *advisor.State) bool { return slices.Contains(s.Flags, "short-window") }

// OnlyShortWindows reports whether there was wind, but never a minute of it.
func (d *Digest) OnlyShortWindows() bool { return d.WorstSecond > 0 && !d.hadFullWindow }

func (d *Digest) keepPeaks(s *advisor.State) {
	if !s.Wind.U10.Mean1MinMS.Valid {
		d.filling = false
		return
	}
	short := ShortWindow(s)
	gust, gustMargin := d.HighestGust, d.LeastGustMargin
	if d.filling {
		d.Peaks = d.beforeFilling
	} else if short {
		d.beforeFilling = d.Peaks
	}
	d.filling = short
	if !short && !d.hadFullWindow {
		d.hadFullWindow = true
		d.forgetShortMeans()
	}

	d.HighestGust.keep(s.Wind.U10.GustMS, s.Time, highest)
	d.LeastGustMargin.keep(s.Stability.GustMarginMS, s.Time, lowest)
	d.HighestGust.backdate(gust)
	d.LeastGustMargin.backdate(gustMargin)
	if short && d.hadFullWindow {
		d.keepWorst(s, gustScore(s))
		return
	}
	d.HighestWind.keep(s.Wind.U10.Mean1MinMS, s.Time, highest)
	d.LeastMargin.keep(s.Stability.MarginMS, s.Time, lowest)
	d.HighestIMOUse.keep(s.Stability.IMOUse, s.Time, highest)
	d.MostRudder.keep(s.Helm.RudderDeg, s.Time, math.Abs)
	if !liesFast(s) {
		d.MostThruster.keep(s.Helm.ThrusterUse, s.Time, highest)
	}
	d.HighestCapsize.keep(s.Stability.CapsizeLog10PerHour, s.Time, highest)
	if d.noCapsizeAt.IsZero() && slices.ContainsFunc(s.Flags, leavesOutCapsizing) {
		d.noCapsizeAt = s.Time
	}
	if share, ok := LimitShare(s); ok {
		d.keepWorst(s, share)
	} else {
		d.keepWorst(s, gustScore(s))
	}
}

func leavesOutCapsizing(f advisor.Flag) bool {
	return f == "capsize-contradicted" || f == "capsize-period-range" || f == "capsize-withheld"
}

// forgetShortMeans leaves only what the gusts have set.
func (p *Peaks) forgetShortMeans() {
	*p = Peaks{Worst: p.Worst, WorstShip: p.WorstShip, WorstSecond: p.WorstSecond, worstScore: gustScore(&p.Worst),
		HighestGust: p.HighestGust, LeastGustMargin: p.LeastGustMargin}
}

// gustScore is the gust's share of its limit. Without a limit it is negative, so that
// any state with margins outranks it.
func gustScore(s *advisor.State) float64 {
	if limit := s.Stability.GustLimitMS; limit.Valid && limit.Value > 0 {
		return s.Wind.U10.GustMS.Value / limit.Value
	}
	return -1 / (1 + s.Wind.U10.GustMS.Value)
}

func (d *Digest) keepWorst(s *advisor.State, score float64) {
	if d.WorstSecond == 0 || score > d.worstScore+1e-4 {
		d.Worst = *s
		d.WorstShip = d.Description
		d.WorstSecond = d.Seconds
		d.worstScore = score
		d.Worst.Flags, d.Worst.Sensors = slices.Clone(s.Flags), slices.Clone(s.Sensors)
	}
}
