package stability

import (
	"fmt"
	"math"
	"slices"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	criterion "beamwind/model/stability"
)

const (
	leastRollSamples = 10 * 60 * criterion.RollRateHz
	measureRollEvery = 2 * time.Minute

	// GM is low after this many confident measurements say so, with no sound one
	// between; two are enough if they are very low. A measurement that is not confident neither counts nor resets.
	lowMeasurements   = 8
	soundMeasurements = 3
	// With no confident measurement for this long, the earlier ones are forgotten.
	rollForgottenAfter = 30 * time.Minute
	periodsKept        = 5 // the period shown is their median

	// A negative margin counts at a measured GM under this share of the stated one, which is
	// beyond the measurement's scatter, and after it has lasted this long.
	clearlyLowerShare   = 0.85
	negativeMarginLasts = 2 * time.Minute
)

// RollPeriod is what her roll shows of her natural period and her GM.
type RollPeriod struct {
	RollPeriodS, RollConfidence, MeasuredGMM figure.Number

	rollVerdict alert.Verdict // on whether GM is well under the condition's
}

// rollMeasurements measures her natural period from the record of her roll.
type rollMeasurements struct {
	MeasuredAt  window.Instant `json:"lookedAt"`
	ConfidentAt window.Instant `json:"confidentAt"`
	Measured    bool           `json:"looked"` // and the record is still unbroken
	Confidence  float64        `json:"confidence"`
	PeriodsS    []float64      `json:"periodsS"` // the latest confident ones
	Low         int            `json:"short"`    // confident measurements in a row
	Sound       int            `json:"sound"`    // likewise

	lowered    loweredAssessment
	samplesRad []float64 // kept only for its room
}

func newRollMeasurements() rollMeasurements {
	return rollMeasurements{MeasuredAt: window.Never, ConfidentAt: window.Never}
}

func (r *rollMeasurements) update(in *Input) (found RollPeriod) {
	if !in.At.Within(rollForgottenAfter, r.ConfidentAt) {
		r.PeriodsS = nil
		r.Low = 0
		r.Sound = 0
	}
	switch {
	case !in.Roll.Fresh(in.At) || in.Roll.Samples() < leastRollSamples:
		r.Measured = false
	case !in.At.Within(measureRollEvery, r.MeasuredAt):
		r.samplesRad = in.Roll.AppendSamplesRad(r.samplesRad[:0])
		r.measure(in, r.samplesRad)
	}

	found.RollConfidence = figure.Maybe(r.Confidence, r.Measured)
	if len(r.PeriodsS) == 0 || !in.Roll.Fresh(in.At) {
		return found
	}
	found.RollPeriodS = figure.Of(r.medianPeriodS())
	if in.Loading.HasRollPeriod() {
		found.MeasuredGMM = figure.Maybe(in.Loading.Stability.GMFromPeriod(found.RollPeriodS.Value))
	}
	switch {
	case r.Low >= lowMeasurements:
		found.rollVerdict = alert.Exceeded
	case r.Sound >= soundMeasurements:
		found.rollVerdict = alert.Inside
	default:
		found.rollVerdict = alert.Marginal
	}
	return found
}

func (r *rollMeasurements) measure(in *Input, samplesRad []float64) {
	statedS := 0.0
	if in.Loading.HasRollPeriod() {
		statedS = in.Loading.Stability.Roll.PeriodS
	}
	e := criterion.EstimateRoll(samplesRad, statedS)
	r.MeasuredAt = in.At
	r.Measured = true
	r.Confidence = e.Confidence
	if e.Confidence < criterion.RollConfident {
		return
	}
	r.ConfidentAt = in.At
	r.PeriodsS = append(r.PeriodsS[max(0, len(r.PeriodsS)-periodsKept+1):], e.PeriodS)
	if !in.Loading.HasRollPeriod() {
		return
	}
	gmM, ok := in.Loading.Stability.GMFromPeriod(e.PeriodS)
	switch {
	case !ok:
	case gmM < in.lowGMM()/2: // far beyond the scatter of the measurement
		r.Low += lowMeasurements / 2
		r.Sound = 0
	case gmM < in.lowGMM():
		r.Low++
		r.Sound = 0
	case gmM > in.lowGMM()*(1+in.Ship.Hysteresis):
		r.Low = 0
		r.Sound++
	default:
		r.Low = max(0, r.Low-1)
		r.Sound = 0
	}
}

func (r *rollMeasurements) medianPeriodS() float64 {
	var sorted [periodsKept]float64
	n := copy(sorted[:], r.PeriodsS)
	slices.Sort(sorted[:n])
	return sorted[n/2]
}

// loweredAssessment remembers the assessment at the measured GM.
type loweredAssessment struct {
	from, to *criterion.Assessment
	gmM      float64
}

// at returns the assessment at a lower GM, or nil if the GZ table does not allow one.
func (l *loweredAssessment) at(s *criterion.Assessment, gmM float64) *criterion.Assessment {
	if l.from != s || l.gmM != gmM {
		*l = loweredAssessment{from: s, gmM: gmM}
		if to, err := s.AtGM(gmM); err == nil {
			l.to = to
		}
	}
	return l.to
}

// lowGMM is the GM under which the roll counts toward low-gm.
func (in *Input) lowGMM() float64 { return in.Ship.LowGMFraction * in.Loading.Condition.GMM }

// tenderInATurn reports whether she has heeled plainly too much in a turn, or rather too much while her roll shows a low GM too.
func (a *Assessment) tenderInATurn() bool {
	turn := a.in.Seen.Compared.Turn
	return turn.Plain || turn.MeasuredDeg > 0 && a.MeasuredGMM.Valid && a.MeasuredGMM.Value < a.in.lowGMM()
}

// judgeLowGM has three causes: her heel in a turn; a GM far under the condition's, which has no delay
// because it already needs several measurements; and a lasting negative margin at the measured GM.
func (a *Assessment) judgeLowGM() alert.Finding {
	gm := a.MeasuredGMM
	switch {
	case !a.in.Loading.HasBooklet():
		return alert.NotApplicable
	case a.tenderInATurn():
		return alert.Finding{Verdict: alert.Exceeded}.With(gm, figure.Of(a.in.lowGMM()))
	case !a.in.Loading.HasRollPeriod():
		return alert.NotApplicable
	}
	f := alert.Finding{Verdict: a.rollVerdict}
	if a.in.Seen.Compared.Acquitted && (!gm.Valid || gm.Value > a.in.lowGMM()) {
		f.Verdict = alert.Inside
		f.Grade = alert.Grade{Wind: instrument.GroundWind, Speed: instrument.SpeedThroughWater}
	}
	if f.Verdict == alert.Exceeded || f.Verdict == alert.Unknown {
		return f.With(gm, figure.Of(a.in.lowGMM()))
	}
	limit := a.measuredLimitMS
	shortfall := a.in.Loading.Condition.GMM / gm.Value
	clearlyLower := alert.Against(shortfall, shortfall, 1/clearlyLowerShare, a.in.Ship.Hysteresis)
	if clearlyLower == alert.Inside {
		f.Grade = alert.Grade{Wind: instrument.GroundWind, Speed: instrument.SpeedThroughWater} // whatever the wind
		return f.With(gm, figure.Of(a.in.lowGMM()))
	}
	if limit.Valid {
		margin := a.judgeWindAgainst(limit.Value)
		if clearlyLower != alert.Exceeded {
			margin = margin.WithoutRising()
		}
		margin.Verdict = alert.Either(margin.Verdict, f.Verdict)
		margin.RiseS = window.Seconds(negativeMarginLasts)
		f = margin
	}
	return f.With(gm, figure.Of(a.in.lowGMM()))
}

func turnHeelInWords(turn sensors.TurnHeel) string {
	return fmt.Sprintf("The ship heeled %.0f deg in a turn, where %.0f deg was expected.", turn.MeasuredDeg, math.Max(turn.PredictedDeg, 1))
}

func (a *Assessment) lowGMGist() alert.Gist {
	return alert.Gist{Words: a.loadingName(), Magnitude: a.in.Seen.Compared.Turn.MeasuredDeg}
}

func (a *Assessment) lowGMText(f *alert.Finding) alert.Text {
	const then = "Check loading and free surfaces."
	if a.tenderInATurn() {
		said := turnHeelInWords(a.in.Seen.Compared.Turn)
		return alert.Text{Cause: said + " GM may be low.", Past: said, Then: then}
	}
	consequence := "the wind limit may be lower than shown"
	if min(a.MeasuredMarginMS.Value, a.MeasuredGustMarginMS.Value) < 0 {
		consequence = "at that GM the wind is over the limit"
	}
	cause := fmt.Sprintf("The roll suggests GM %.2f m, not %.2f m: %s.", f.Value.Value, a.in.Loading.Condition.GMM, consequence)
	past := fmt.Sprintf("The roll suggested GM %.2f m.", f.Value.Value)
	return alert.Text{Cause: cause, Past: past, Then: then}
}

var rollFlags = []lookout.Flag[Assessment]{
	{Name: "roll-period-needed",
		Text: "GM cannot be checked from the roll until roll_period_s is configured.",
		Raised: func(a *Assessment) bool {
			return a.in.Loading.HasBooklet() && !a.in.Loading.HasRollPeriod() && a.in.Seen.HeelRad.Valid
		}},
}
