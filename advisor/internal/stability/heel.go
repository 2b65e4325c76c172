package stability

import (
	"math"
	"time"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
)

const (
	// Peaks further apart than this are not successive. No ship rolls so slowly.
	longestRoll = time.Minute
	// Heavy rolls come in groups, so they are remembered from one group to the next.
	heavyRollTicks = window.TenMinutes
	// An inclinometer that is damped, and read once a second, shows a roll as if it missed the peak by this long.
	peakMissedS = 0.75
	// leastListDeg is the least difference between measured and predicted heel that counts as a list.
	leastListDeg = 2
)

// Heel is what the heel sensor has lately shown. Its angles are sizes, except the list.
type Heel struct {
	HeldDeg       float64 // the least over a roll period, if it was all to one side
	SuccessiveDeg float64 // the smaller of this roll's peak and the greater of the two before it; see also rolledOnce
	PeakDeg       float64 // the greatest of two minutes
	RollingDeg    float64 // the greatest SuccessiveDeg of ten minutes
	ListDeg       float64 // the mean heel that the wind does not account for, positive to starboard

	live bool // the sensor has been heard for two minutes, and moves
}

// heelHistory follows her heel from tick to tick. Its windows are in degrees.
type heelHistory struct {
	// Peaks are the ends of her swings, the newest first. The first may still grow.
	Peaks  [3]rollPeak `json:"peaks"`
	Rising bool        `json:"rising"` // the present swing is toward starboard

	Heel       window.Window `json:"heel"`
	Sizes      window.Window `json:"sizes"`
	Successive window.Window `json:"successive"`
}

type rollPeak struct {
	Deg float64        `json:"deg"`
	At  window.Instant `json:"at"`
}

func newHeelHistory() heelHistory {
	return heelHistory{
		Peaks:      [3]rollPeak{{At: window.Never}, {At: window.Never}, {At: window.Never}},
		Heel:       window.New(window.OneMinute),
		Sizes:      window.New(window.TwoMinutes),
		Successive: window.New(heavyRollTicks),
	}
}

func (h *heelHistory) update(in *Input) (found Heel) {
	seen := &in.Seen
	h.skip(seen.SkippedS)
	if !seen.HeelRad.Valid {
		h.skip(1)
		return found
	}
	deg := seen.HeelRad.Value / units.Degree
	h.followSwing(in.At, seen.BelievedHeelDeg, in.Ship.HeavyRollDeg(in.Loading))
	found.SuccessiveDeg = h.successiveDeg(in.At)
	periodS := rollTicks(in.Loading)
	shownDeg := in.Ship.ExtremeHeelDeg(in.Loading) * math.Cos(2*math.Pi*peakMissedS/float64(periodS))
	if h.rolledOnce(max(shownDeg, in.Ship.HeavyRollDeg(in.Loading)), periodS) {
		found.SuccessiveDeg = max(found.SuccessiveDeg, in.Ship.HeavyRollDeg(in.Loading))
	}
	h.Heel.Push(window.ToMilli(deg))
	h.Sizes.Push(window.ToMilli(math.Abs(seen.BelievedHeelDeg)))
	h.Successive.Push(window.ToMilli(found.SuccessiveDeg))
	found.PeakDeg = h.Sizes.Highest().Float()
	found.RollingDeg = h.Successive.Highest().Float()
	found.HeldDeg = h.heldDeg(periodS)
	found.live = h.Heel.Deviation() > 0 && h.Successive.Count() >= window.TwoMinutes
	if listDeg := seen.Compared.UnexplainedDeg; math.Abs(listDeg) >= leastListDeg {
		found.ListDeg = listDeg
	}
	return found
}

// skip lets ticks pass without a heel.
func (h *heelHistory) skip(ticks int) {
	for _, w := range [...]*window.Window{&h.Heel, &h.Sizes, &h.Successive} {
		w.Skip(ticks)
	}
}

// followSwing starts a new peak when she has swung back by leastSwingDeg, so that a list is no roll.
func (h *heelHistory) followSwing(now window.Instant, deg, leastSwingDeg float64) {
	backDeg := deg - h.Peaks[0].Deg
	if h.Rising {
		backDeg = -backDeg
	}
	switch {
	case backDeg >= leastSwingDeg:
		h.Peaks = [3]rollPeak{{deg, now}, h.Peaks[0], h.Peaks[1]}
		h.Rising = !h.Rising
	case backDeg < 0, !now.Within(longestRoll, h.Peaks[0].At):
		h.Peaks[0] = rollPeak{deg, now}
	}
}

// successiveDeg looks two peaks back, because in a wind only the peaks to leeward may be large.
func (h *heelHistory) successiveDeg(now window.Instant) float64 {
	beforeDeg := 0.0
	for _, p := range h.Peaks[1:] {
		if now.Within(longestRoll, p.At) {
			beforeDeg = max(beforeDeg, math.Abs(p.Deg))
		}
	}
	return min(math.Abs(h.Peaks[0].Deg), beforeDeg)
}

func (h *heelHistory) heldDeg(ticks int) float64 {
	newest := h.Heel.At(0)
	least := max(newest, -newest)
	for age := 1; age < ticks; age++ {
		v := h.Heel.At(age)
		if v == window.Absent || v*newest <= 0 {
			return 0
		}
		least = min(least, max(v, -v))
	}
	return least.Float()
}

// rollTicks is her natural period, within the minute of heel that is kept.
func rollTicks(l *ship.Loading) int {
	const least, assumed = 8, 15
	if !l.HasBooklet() || l.Stability.Roll.PeriodS == 0 {
		return assumed
	}
	return int(min(max(math.Ceil(l.Stability.Roll.PeriodS), least), window.OneMinute))
}

// HeelUse is her heel over its limit.
func (a *Assessment) HeelUse() figure.Number {
	if !a.in.Seen.HeelRad.Valid {
		return figure.Number{}
	}
	steadyDeg := max(math.Abs(a.in.Seen.MeanHeelDeg.Value), a.Heel.HeldDeg)
	return figure.Of(max(steadyDeg/a.in.Loading.HeelLimitDeg(), a.Heel.PeakDeg/a.in.Ship.ExtremeHeelDeg(a.in.Loading)))
}

// RollUse is her roll over its limit.
func (a *Assessment) RollUse() figure.Number {
	return figure.Positive(a.Heel.RollingDeg / a.in.Ship.HeavyRollDeg(a.in.Loading))
}

// Comfortable reports whether her measured heel and roll have stayed under half of their limits.
func (a *Assessment) Comfortable() bool {
	const share = 0.5
	steadyDeg := math.Abs(a.in.Seen.MeanHeelDeg.Value)
	return a.Heel.live && steadyDeg < share*a.in.Loading.HeelLimitDeg() &&
		max(a.Heel.PeakDeg, a.Heel.RollingDeg) < share*a.in.Ship.HeavyRollDeg(a.in.Loading)
}

// rolledOnce reports whether she has just rolled past an angle and come straight back, as in a broach.
// That is heavy rolling, though it is too brief for extreme-heel.
func (h *heelHistory) rolledOnce(deg float64, periodS int) bool {
	period := time.Duration(periodS) * time.Second
	return math.Abs(h.Peaks[1].Deg) >= deg && h.Peaks[0].At.Within(period, h.Peaks[1].At)
}
