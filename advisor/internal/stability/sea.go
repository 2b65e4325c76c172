package stability

import (
	"math"
	"slices"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/window"
	"beamwind/model/capsize"
)

const (
	// The first guess at the sea has mostly given way to the wind's history after this long.
	seaAssumedFor = 6 * time.Hour
	capsizeEvery  = 20 * time.Second
)

// Chances of capsizing in an hour, as common logarithms.
const (
	seriousLog10 = -3   // a lower one reassures
	likelyLog10  = -0.5 // a higher one is shown as "likely"
)

// Capsizing is the sea, and the estimate for a dead ship in it.
type Capsizing struct {
	// WaveHeightM is the sea that the wind implies or that the crew entered, with any swell.
	// It is given whenever there is a wind and a ship.
	WaveHeightM figure.Number
	// HighestM is the same, but does not wait for the sea to grow: she may sail into waves that this wind raised long ago.
	HighestM float64

	log10PerHour figure.Number // not rounded, and not to be shown where it is withheld
	assumedSea   bool
}

// sea follows the height of the open sea, and what it would do to a dead ship.
type sea struct {
	HeightM    float64        `json:"heightM"`
	StartedAt  window.Instant `json:"startedAt"`
	GrownAt    window.Instant `json:"grownAt"`
	Remembered seaMemory      `json:"remembered"` // from before a restart

	// The last estimate and what it was for.
	For         seaSteps       `json:"for"`
	EstimatedAt window.Instant `json:"estimatedAt"`
	recent      []seaEstimate  // the newest first, since the wind often returns to a step
}

// seaMemory is the sea that the wind had raised. The zero value is none.
type seaMemory struct {
	HeightM float64        `json:"height_m"`
	At      window.Instant `json:"at"`
}

func (s *sea) memory() seaMemory {
	if s.GrownAt == window.Never {
		return s.Remembered
	}
	return seaMemory{figure.Round(s.HeightM, 2), s.GrownAt}
}

type seaEstimate struct {
	by           *capsize.Model
	steps        seaSteps
	log10PerHour float64
}

// seaSteps is what a capsizing estimate depends on, in steps that move it by well
// under an order of magnitude where it matters.
type seaSteps struct {
	WindHalfMS       int     `json:"windHalfMS"`
	HeightDecimetres int     `json:"heightDecimetres"`
	SwellM           float64 `json:"swellM"`
	SwellS           float64 `json:"swellS"`
}

func newSea() sea {
	return sea{StartedAt: window.Never, GrownAt: window.Never, EstimatedAt: window.Never}
}

// grow follows the 10-minute mean wind. For the first minute the sea is the fully grown
// one, or what is left of the sea before a restart if that is higher.
func (s *sea) grow(now window.Instant, windMS float64) {
	if s.StartedAt == window.Never {
		s.StartedAt = now
	}
	grown := func(heightM float64, since window.Instant) float64 {
		const longestS = 100 * 24 * 3600 // keeps a Duration from overflowing
		elapsedS := min(max(now.SecondsSince(since), 0), longestS)
		return capsize.GrowSea(heightM, windMS, time.Duration(elapsedS*float64(time.Second)))
	}
	if now.Within(time.Minute, s.StartedAt) {
		s.HeightM = max(capsize.WaveHeight(windMS), grown(s.Remembered.HeightM, s.Remembered.At))
	} else {
		s.HeightM = grown(s.HeightM, s.GrownAt)
	}
	s.GrownAt = now
}

func (s *sea) assumed(now window.Instant) bool { return now.Within(seaAssumedFor, s.StartedAt) }

// estimate returns log10 of the chance of capsizing in an hour. It is worked out
// afresh when the wind or the sea, rounded up, has moved by a step: at once if
// the wind has leapt, and else after a while, as it costs several ticks.
func (s *sea) estimate(now window.Instant, m *capsize.Model, windMS, heightM float64, swell Waves) float64 {
	const tie = 1e-6 // a table's round heights must not straddle a step
	next := seaSteps{int(math.Ceil(2*windMS - tie)), int(math.Ceil(10*heightM - tie)), swell.HeightM, swell.PeriodS}
	leap := max(next.WindHalfMS-s.For.WindHalfMS, s.For.WindHalfMS-next.WindHalfMS) >= 4
	if leap || next != s.For && !now.Within(capsizeEvery, s.EstimatedAt) {
		s.For = next
		s.EstimatedAt = now
	}
	for i := range s.recent {
		if e := &s.recent[i]; e.by == m && e.steps == s.For {
			return e.log10PerHour
		}
	}
	const kept = 16
	log10PerHour := m.Log10PerHourInSwell(float64(s.For.WindHalfMS)/2, float64(s.For.HeightDecimetres)/10, s.For.SwellM, s.For.SwellS)
	s.recent = slices.Insert(s.recent[:min(len(s.recent), kept-1)], 0, seaEstimate{m, s.For, log10PerHour})
	return log10PerHour
}

func (s *sea) update(in *Input) (found Capsizing) {
	if in.Loading == nil || !in.Seen.Wind.Known {
		return found
	}
	windMS := in.Seen.Wind.TenMinuteMS
	s.grow(in.At, windMS)
	heightM := 0.0 // in port
	switch code := in.Entered.SeaState; {
	case code.Valid:
		heightM, _ = capsize.SeaStateHeight(int(code.Value))
	case !in.Situation.Sheltered:
		heightM = s.HeightM
		found.assumedSea = s.assumed(in.At)
	}
	swell := in.Entered.Waves
	found.WaveHeightM = figure.Of(figure.Round(math.Hypot(heightM, swell.HeightM), 1))
	found.HighestM = found.WaveHeightM.Value
	if !in.Entered.SeaState.Valid && !in.Situation.Sheltered && swell == (Waves{}) {
		found.HighestM = max(found.HighestM, capsize.WaveHeight(windMS))
	}
	if !in.hasCapsizeEstimate() {
		return found
	}
	windMS *= in.densityFactor()
	if in.driftFactor() > streamMatters {
		windMS *= in.driftFactor()
	}
	found.log10PerHour = figure.Of(s.estimate(in.At, in.Loading.Capsize, windMS, heightM, swell))
	return found
}

// hasCapsizeEstimate reports whether the estimate can be believed for this loading.
func (in *Input) hasCapsizeEstimate() bool {
	return in.Loading.HasCapsizeModel() && in.Loading.Capsize.Particulars().Credible()
}

// capsizeWithheld reports whether the estimate would reassure although the present wind does not.
// The estimate follows the 10-minute wind and a sea that takes hours to grow, so it misses a squall.
func (a *Assessment) capsizeWithheld() bool {
	if !a.log10PerHour.Valid {
		return false
	}
	if a.noEquilibrium() {
		return a.log10PerHour.Value < likelyLog10
	}
	// A wind in doubt gives no margin.
	if a.MarginMS.Valid && min(a.MarginMS.Value, a.GustMarginMS.Value) > 0 {
		return false
	}
	return a.log10PerHour.Value < max(seriousLog10, math.Log10(a.in.Ship.CapsizePerHour))
}

// capsizeLog10 is the estimate where it may be shown.
func (a *Assessment) capsizeLog10() figure.Number {
	if a.capsizeWithheld() {
		return figure.Number{}
	}
	return a.log10PerHour
}

// WholeLog10 is the estimate as it is shown.
func (a *Assessment) WholeLog10() figure.Number {
	log10 := a.capsizeLog10()
	return figure.Maybe(figure.Round(log10.Value, 0), log10.Valid)
}

// CapsizeUse counts powers of ten from the estimate's floor to certain capsizing.
func (a *Assessment) CapsizeUse() figure.Number {
	log10 := a.capsizeLog10()
	return figure.Maybe(1-log10.Value/capsize.FloorLog10, log10.Valid)
}

func (a *Assessment) judgeCapsizeRisk() alert.Finding {
	// The estimate is good to an order of magnitude, which is therefore its hysteresis.
	const hysteresis = 0.9
	if !a.in.hasCapsizeEstimate() {
		return alert.NotApplicable
	}
	perHour := math.Pow(10, a.log10PerHour.Value)
	limit := a.in.Ship.CapsizePerHour
	verdict := alert.Against(perHour, perHour, limit, hysteresis)
	if verdict != alert.Exceeded && a.capsizeWithheld() {
		verdict = alert.Unknown
	}
	f := a.in.ByGust(verdict)
	if a.in.Seen.Wind.ShortWindow { // a few seconds of gust are no 10-minute mean
		f = f.WithoutRising()
	}
	return f.With(a.WholeLog10(), figure.Of(math.Log10(limit)))
}

func (a *Assessment) capsizeRiskText(*alert.Finding) alert.Text {
	return alert.Text{Cause: "The ship could capsize if power is lost in this sea.", Past: "The ship could have capsized without power.", Then: "Seek shelter."}
}

var capsizeFlags = []lookout.Flag[Assessment]{
	{Name: "capsize-contradicted",
		Text: "No capsizing estimate is given: it disagrees with the weather criterion for this loading.",
		Raised: func(a *Assessment) bool {
			return a.in.Loading.HasCapsizeModel() && a.in.Loading.Capsize.Particulars().Contradicted
		}},
	{Name: "capsize-period-range",
		Text: "No capsizing estimate is given: it is not checked for a roll period under 4 s or over 45 s.",
		Raised: func(a *Assessment) bool {
			return a.in.Loading.HasCapsizeModel() && a.in.Loading.Capsize.Particulars().PeriodUnchecked
		}},
	{Name: "capsize-withheld",
		Text:   "No capsizing estimate is given: the wind is or may be over the stability limit. The risk may be high.",
		Raised: (*Assessment).capsizeWithheld},
}
