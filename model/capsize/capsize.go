// Package capsize estimates the probability that a ship with no power capsizes
// lying beam-on to wind and sea.
//
// The method is the piece-wise linear one of Belenky (1993) and Paroka, Ohkura and
// Umeda (2006), as outlined in Ogawa, "A study for the effect of correlation between
// winds and waves on the capsizing probability under dead ship condition". GZ
// becomes two straight lines; the roll is Gaussian on the first; and she capsizes
// if she crosses to the second too fast to return. To that this package adds gusts,
// and a correction for the way a large roll slips out of resonance.
//
// A result is an order of magnitude. It has been compared with simulations of the
// roll, and with no real ship. Show none unless [Particulars.Credible] is true.
package capsize

import (
	"cmp"
	"errors"
	"math"

	"beamwind/model"
	"beamwind/model/stability"
)

// FloorLog10 is the least that [Model.Log10PerHour] returns. It stands for "this or less".
const FloorLog10 = -12

const (
	hour = 3600 // seconds

	// The damping that is assumed for a moderate roll, as a fraction of critical.
	dampingWithKeels = 0.05
	dampingBare      = 0.03

	maxKnuckleShare = 0.95

	// The roll periods for which the estimate has been compared with simulations.
	shortestPeriodS = 4
	longestPeriodS  = 45

	// No ship that passes the weather criterion is believed to capsize more often than this in an hour of its wind.
	mostBelievedChance = 0.5
)

// Particulars are the figures on which a [Model] rests.
type Particulars struct {
	// EndRad is where the second of two lines comes down. They keep GM, the end of
	// the range of stability and the area under GZ.
	EndRad     float64
	knuckleRad float64 // where they meet
	// Truncated is set where the range ends at the flooding angle or the table's end
	// and not where GZ vanishes. To capsize then means to reach that angle.
	Truncated bool
	// Clamped is set where GZ bulges so far above its first tangent that two lines
	// cannot hold its area. Some is left out, which errs high.
	Clamped bool

	PeriodS   float64 // natural roll period
	WaveSlope float64 // effective wave slope coefficient; the Code's r, at most 1, unless given
	Damping   float64 // fraction of critical
	// DampingAssumed is set where the condition gives none. Damping is then that of a
	// moderate roll: 0.05 with bilge keels or a sharp bilge, and 0.03 without. The
	// estimate uses a damping that grows with the roll, measured on another ship. It
	// can be wrong by enough to move the result by powers of ten.
	DampingAssumed   bool
	largeRollDamping float64 // what the estimate uses where the damping is assumed, and else zero

	// PeriodUnchecked is set where her roll period is under 4 s or over 45 s.
	PeriodUnchecked bool
	// Contradicted is set where the estimate has her more likely than not to capsize within
	// an hour, in a wind of at most 26 m/s in which she passes the weather criterion.
	// For such ships it has given hundreds of times the simulated rate.
	Contradicted bool
}

// Credible reports whether the condition is like those for which the estimate has been checked.
func (p Particulars) Credible() bool { return !p.PeriodUnchecked && !p.Contradicted }

// estimateDamping is the fraction of critical that the estimate uses.
func (p Particulars) estimateDamping() float64 { return cmp.Or(p.largeRollDamping, p.Damping) }

// Model estimates capsizing for one loading condition. It is safe for concurrent use.
type Model struct {
	particulars Particulars
	upright     bool    // she has positive stability; otherwise she is certain to capsize
	windHeel    float64 // the steady heel on the first line, per (m/s)² of wind
	quick       *roller
}

// New prepares the estimate for a condition and its assessment.
func New(ship model.Ship, c model.Condition, a *stability.Assessment) (*Model, error) {
	if !(c.RollDamping >= 0 && c.RollDamping < 1) {
		return nil, errors.New("the roll damping must be a fraction of critical, between 0 and 1")
	}
	if !(c.WaveSlope >= 0) || math.IsInf(c.WaveSlope, 0) {
		return nil, errors.New("the effective wave slope coefficient must be a positive number")
	}
	p := Particulars{PeriodS: a.Roll.PeriodS, WaveSlope: c.WaveSlope, Damping: c.RollDamping}
	if p.WaveSlope == 0 {
		p.WaveSlope = min(1, a.Roll.R)
	}
	if p.Damping == 0 {
		p.Damping, p.DampingAssumed = dampingBare, true
		if hasKeels(ship) {
			p.Damping = dampingWithKeels
		}
	}
	gm := a.General.GMM.Value
	end, area, vanishes := a.Range()
	p.EndRad, p.Truncated = end, !vanishes
	if gm <= 0 || area <= 0 {
		return &Model{particulars: p}, nil
	}
	p.knuckleRad = 2 * area / (gm * end) // the triangle ½·GM·φm·φv has the curve's area
	if p.knuckleRad > maxKnuckleShare*end {
		p.knuckleRad, p.Clamped = maxKnuckleShare*end, true
	}
	windHeel := a.Weather.LW1M / gm / (stability.CodeWindMS * stability.CodeWindMS)
	// The strongest wind, up to the Code's, in which she passes the weather criterion.
	passedMS := min(stability.CodeWindMS, a.LimitingWindMS)
	if p.DampingAssumed {
		fatalRad := p.fatalAmplitudeRad(windHeel * passedMS * passedMS)
		p.largeRollDamping = assumedDecay(ship).upTo(fatalRad)
	}
	m := &Model{
		particulars: p,
		upright:     true,
		windHeel:    windHeel,
		quick:       newRoller(p, quickResolution(p)),
	}
	m.particulars.PeriodUnchecked = p.PeriodS < shortestPeriodS || p.PeriodS > longestPeriodS
	m.particulars.Contradicted = m.Log10PerHour(passedMS, WaveHeight(passedMS)) > math.Log10(mostBelievedChance)
	return m, nil
}

// Particulars returns the fit and the assumptions.
func (m *Model) Particulars() Particulars { return m.particulars }

// Log10PerHour returns the common logarithm of the probability that she capsizes
// within an hour, from [FloorLog10] to 0. The wind is the mean at 10 m, and the sea
// has the significant height waveHeightM and the period that [WavePeriod] gives.
//
// It does not allocate. A call makes one pass over a few hundred frequencies (more
// for a slow, lightly damped roll), and stops there if a strict bound puts the
// result under the floor, as in ordinary weather. Otherwise it costs several times
// as much: tens of microseconds, so call it when the inputs change and not at every tick.
func (m *Model) Log10PerHour(windMS, waveHeightM float64) float64 {
	return m.Log10PerHourInSwell(windMS, waveHeightM, 0, 0)
}

// Log10PerHourInSwell is [Model.Log10PerHour] with a swell on the beam as well as the wind's sea.
// Their energies add. The swell has a significant height, and a mean period from crest to crest.
func (m *Model) Log10PerHourInSwell(windMS, waveHeightM, swellHeightM, swellPeriodS float64) float64 {
	if !m.upright {
		return 0
	}
	w := m.weather(model.SeaState{HeightM: waveHeightM, PeriodS: WavePeriod(waveHeightM), WindMS: windMS})
	w.swellHeightM = swellHeightM
	w.swellPeriodS = swellPeriodS / meanOverZeroCrossing
	logRate := m.quick.logRate(w, FloorLog10*math.Ln10-math.Log(hour))
	return max(FloorLog10, logPerHour(logRate)/math.Ln10)
}

func (m *Model) weather(s model.SeaState) weather {
	return weather{heel: m.windHeel * s.WindMS * s.WindMS, gustyWindMS: s.WindMS, heightM: s.HeightM, periodS: s.PeriodS}
}

// logPerHour turns the logarithm of a rate per second into that of the probability
// 1 − exp(−rate·t) for an hour. Ogawa's eq. 5 leaves the chance of not returning
// outside the exponent, where it would cap the probability however long the storm.
func logPerHour(logRate float64) float64 {
	expected := logRate + math.Log(hour)
	if expected < -30 {
		return expected
	}
	return math.Log(-math.Expm1(-math.Exp(expected)))
}

// LongTerm is the probability of capsizing for a ship that lies dead and beam-on
// all year in a sea area. No ship does, so it ranks loading conditions and is not a risk.
type LongTerm struct {
	// Log10PerHour is for an hour taken at random (Ogawa, eq. 10), and not less than
	// −300. Rank by this: it still tells conditions apart when PerYear is all but 1.
	Log10PerHour float64
	PerYear      float64 // Ogawa, eq. 9
}

// LongTerm sums the estimate over a scatter diagram; with none, over the North
// Atlantic of IACS Recommendation 34. A cell without a wind has the one that raises
// its sea, by Hs = 0.06717·U^1.5. Each cell costs about ten times [Model.Log10PerHour].
func (m *Model) LongTerm(scatter []model.SeaState) (LongTerm, error) {
	if len(scatter) == 0 {
		scatter = northAtlantic()
	}
	total := 0.0
	for _, s := range scatter {
		if !(min(s.HeightM, s.PeriodS, s.WindMS, s.Weight) >= 0) || math.IsInf(s.HeightM+s.PeriodS+s.WindMS+s.Weight, 0) ||
			s.HeightM > 0 && s.PeriodS == 0 {
			return LongTerm{}, errors.New("each cell of a scatter diagram needs a period, and no negative height, wind or weight")
		}
		total += s.Weight
	}
	if total == 0 {
		return LongTerm{}, errors.New("the weights of the scatter diagram are all zero")
	}
	if !m.upright {
		return LongTerm{PerYear: 1}, nil
	}
	r := newRoller(m.particulars, fineResolution(m.particulars))
	logSum := math.Inf(-1)
	for _, s := range scatter {
		if s.Weight == 0 {
			continue
		}
		if s.WindMS == 0 {
			s.WindMS = math.Pow(s.HeightM/0.06717, 2.0/3)
		}
		logSum = logAdd(logSum, math.Log(s.Weight/total)+logPerHour(r.logRate(m.weather(s), math.Inf(-1))))
	}
	logSum = min(0, logSum)
	const hoursPerYear = 8760
	return LongTerm{
		Log10PerHour: max(-300, logSum/math.Ln10),
		PerYear:      -math.Expm1(hoursPerYear * math.Log1p(-math.Exp(logSum))),
	}, nil
}
