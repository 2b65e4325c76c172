package sensors

import (
	"math"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/nmea"
)

// dispute is a witness's word that an anemometer may read low, where nothing proves it.
// The anemometer stays in use, but alerts clear only on the higher wind. If that wind
// is a danger, the anemometer is not believed.
type dispute struct {
	// Share is how much more the apparent wind may be, as a share of the reading. Zero is no dispute.
	Share float64 `json:"share,omitempty"`
	Ticks int     `json:"ticks,omitempty"` // since it was last raised
}

const (
	mostDisputedShare = 9
	// A dispute that has come to no danger is forgotten after this long.
	disputeTicks = 6 * 3600
)

func (d *dispute) raise(share float64) {
	*d = dispute{Share: min(max(d.Share, share), mostDisputedShare)}
}

func (d *dispute) tick(dangerous bool) {
	if d.Share > 0 {
		d.Ticks++
	}
	if d.Ticks > disputeTicks && !dangerous {
		*d = dispute{}
	}
}

// doubts is what other witnesses hold against one anemometer. It survives a restart.
type doubts struct {
	Trust instrument.Trust `json:"trust"`
	// The wind fell as a step, or with a turn, or is less than her heel shows.
	Step dispute `json:"step"`
	Turn dispute `json:"turn"`
	Heel dispute `json:"heel"`

	BeforeStepMS float64 `json:"beforeStepMS,omitempty"` // as it read; zero once she has manoeuvred
	TurnAngleRad float64 `json:"turnAngleRad,omitempty"` // of the apparent wind after the turn
	// NoisyStuckRad is where a vane stuck whose reading still flutters. Flutter then does not show it free.
	NoisyStuckRad nmea.Optional `json:"noisyStuckRad,omitzero"`
}

func (d *doubts) share() float64 { return max(d.Step.Share, d.Turn.Share, d.Heel.Share) }

// acquitFall is for when another witness has shown that the wind really fell.
func (d *doubts) acquitFall() {
	d.Step = dispute{}
	d.Turn = dispute{}
	if d.Trust.Doubt == instrument.Dropped {
		d.Trust.Confirm(1)
	}
}

// leastFlutter is the least that a real wind changes from one second to the next, as a share of its speed.
const leastFlutter = 0.005

// fall is the shape of a fall in the wind, which is looked for once it has lasted.
type fall struct {
	lastedTicks int
	edgeTicks   int     // within which it came
	leastShare  float64 // of the wind before it
	squallTicks int     // a wind that rose less than this long ago may fall back as it likes
}

// No recording at sea stands behind these shapes. They are this project's choices.
var (
	// A wind over the sea does not lose a third of its speed in two seconds and stay there.
	collapse  = fall{lastedTicks: 20, edgeTicks: 2, leastShare: 0.35, squallTicks: 240}
	smallStep = fall{lastedTicks: 20, edgeTicks: 2, leastShare: 0.2, squallTicks: 480}
	quickFall = fall{lastedTicks: 20, edgeTicks: 15, leastShare: 0.35, squallTicks: 480}
)

// step is a lasting change in a window of speeds. Each is a mean.
type step struct{ beforeMS, afterMS, edgeMS float64 }

func (f fall) measure(w *window.Window) (s step, ok bool) {
	const edgeMeanTicks = 3
	edgeAge := f.lastedTicks + f.edgeTicks
	beforeMS, hasBefore := w.MeanOver(edgeAge, oneMinute/2)
	afterMS, hasAfter := w.MeanOver(0, f.lastedTicks)
	fromMS, hasFrom := w.MeanOver(edgeAge, edgeMeanTicks)
	toMS, hasTo := w.MeanOver(f.lastedTicks-edgeMeanTicks, edgeMeanTicks)
	if earlierMS, ok := w.MeanOver(edgeAge, oneMinute); ok {
		beforeMS = min(beforeMS, earlierMS)
	}
	return step{beforeMS, afterMS, fromMS - toMS}, hasBefore && hasAfter && hasFrom && hasTo
}

// fits reports whether a step is a fall of this shape, by more than her own motion explains.
func (f fall) fits(s step, ownMS, flutterMS float64) bool {
	const leastMS = 3
	// Turbulence seldom adds up to eight times its change in a second, and then not for long.
	turbulenceMS := 8 * flutterMS
	dropMS := s.beforeMS - s.afterMS
	return dropMS-ownMS >= max(leastMS, f.leastShare*s.beforeMS, turbulenceMS) && s.edgeMS >= max(0.75*dropMS, turbulenceMS)
}

// checkFall holds the cups against how fast a real wind can fall.
func (a *anemometers) checkFall(s *anemometer, now instant, m *instrument.Motion) {
	d := &s.Doubts
	// Most ticks stop here: the newest readings are much like those of half a minute ago.
	if d.Step.Share == 0 && !mayHaveFallen(&s.Felt) && !mayHaveFallen(&s.Averages.TenMinutes) {
		return
	}
	felt, ok := smallStep.measure(&s.Felt)
	if !ok {
		return
	}
	// Her own manoeuvres change the reading too.
	if m.ChangeMS(0, 50) > 1 {
		d.BeforeStepMS = 0
	} else if d.Step.Share > 0 && d.stepUndone(felt) {
		d.acquitFall()
	}
	flutterMS, _ := s.Averages.Steps.MeanOver(25, oneMinute/2)
	sameBasis := s.Averages.Ranks.At(0) == s.Averages.Ranks.At(oneMinute)
	for _, shape := range [...]fall{collapse, smallStep, quickFall} {
		// A signal with no turbulence is a test signal, which moves only in steps.
		if shape != collapse && flutterMS < leastFlutter*felt.beforeMS {
			continue
		}
		felt, hasFelt := shape.measure(&s.Felt)
		actual, hasActual := shape.measure(&s.Averages.TenMinutes)
		// In a following wind the apparent wind is small, and any lull is a large share of it.
		ownMS := m.ChangeMS(shape.lastedTicks/2, shape.lastedTicks+shape.edgeTicks+oneMinute/4)
		cups := hasFelt && shape.fits(felt, ownMS, flutterMS) &&
			felt.beforeMS-felt.afterMS >= 0.75*shape.leastShare*actual.beforeMS
		// The true wind alone falls as a step where the vane has been knocked round.
		vane := hasActual && sameBasis && shape != collapse && shape.fits(actual, 0, flutterMS)
		if !cups && !vane || s.squallEnded(actual, shape.squallTicks) || a.twinAgrees(s, now) {
			continue
		}
		d.BeforeStepMS = felt.beforeMS
		d.Step.raise(max(felt.beforeMS-felt.afterMS, actual.beforeMS-actual.afterMS) / max(felt.afterMS, calmMS))
		if shape == collapse {
			d.Trust.Contradict(instrument.Dropped)
		}
	}
}

func mayHaveFallen(w *window.Window) bool {
	newest, _ := w.MeanOver(0, 4)
	earlier, _ := w.MeanOver(36, 4)
	return earlier-newest > 1
}

// stepUndone reports whether the reading has soon come back, or has stepped up by as much as it fell.
func (d *doubts) stepUndone(felt step) bool {
	const soonTicks = 180
	if d.BeforeStepMS > 0 && d.Step.Ticks < soonTicks && felt.afterMS > 0.95*d.BeforeStepMS && felt.afterMS > felt.beforeMS {
		return true
	}
	riseMS := felt.afterMS - felt.beforeMS
	share := riseMS / max(felt.beforeMS, calmMS)
	return -felt.edgeMS > 0.75*riseMS && math.Abs(share-d.Step.Share) < 0.3*d.Step.Share
}

// squallEnded reports whether the true wind has only gone back to what it was before a quick rise.
func (s *anemometer) squallEnded(actual step, withinTicks int) bool {
	const span, riseTicks = 20, 90
	w := &s.Averages.TenMinutes
	dropMS := actual.beforeMS - actual.afterMS
	for age := span; age <= withinTicks; age += span / 2 {
		earlierMS, ok := w.MeanOver(age, span)
		if !ok || earlierMS-actual.afterMS > max(0.1*earlierMS+0.5, dropMS/3) {
			continue
		}
		for later := max(0, age-riseTicks); later < age; later += span / 2 {
			risenMS, _ := w.MeanOver(later, span)
			if risenMS-earlierMS > max(0.25*earlierMS, 0.65*dropMS) {
				return true
			}
		}
	}
	return false
}
