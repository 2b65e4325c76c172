package steering

import (
	"math"
	"slices"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/model/helm"
)

const (
	// A run is this long, after the time in which the autopilot settles and a turn leaves the means.
	runSeconds    = 5 * 60
	settleSeconds = 2 * 60

	runYawDeg        = 5
	runSpeedShare    = 0.05
	runSpeedMS       = 0.7 * units.Knot // by which a log's noise and the waves move her speed
	runMostRudderDeg = 20               // well short of stall
)

// Learning is what she has taught the advisor of her own helm. Fields may be added, and none may change its meaning.
type Learning struct {
	Conditions []helmFit `json:"conditions,omitempty"` // at most one for each that is configured
}

// find returns nil if nothing is known of the condition, or it was learned against another model.
func (l *Learning) find(condition string, basisDeg float64) *helmFit {
	for i := range l.Conditions {
		if f := &l.Conditions[i]; f.Condition == condition && math.Abs(f.BasisDeg-basisDeg) <= 0.01*math.Abs(basisDeg) {
			return f
		}
	}
	return nil
}

// begin starts a condition afresh, and forgets those that are no longer configured.
func (l *Learning) begin(her *ship.Ship, condition string, basisDeg float64) *helmFit {
	l.Conditions = slices.DeleteFunc(l.Conditions, func(f helmFit) bool {
		return f.Condition == condition || her.Find(f.Condition) == nil
	})
	l.Conditions = append(l.Conditions, helmFit{Condition: condition, BasisDeg: basisDeg})
	return &l.Conditions[len(l.Conditions)-1]
}

// Assume takes a factor as learned for a configured condition.
func (l *Learning) Assume(her *ship.Ship, booklet *ship.Loading, factor float64) {
	l.begin(her, booklet.Condition.Name, basisDeg(booklet)).Factor = factor
}

// steadyRun sums the seconds on one heading at one speed. The zero value is none.
type steadyRun struct {
	EndsAt     window.Instant `json:"endsAt"`
	Condition  string         `json:"condition"`
	HeadingDeg float64        `json:"headingDeg"` // at its start
	SpeedMS    float64        `json:"speedMS"`    // likewise
	Settling   int            `json:"settling"`   // seconds still to wait

	Seconds int `json:"seconds"`
	// These are sums over its seconds, of [helm.Balance.Lift].
	PredictedDeg float64 `json:"predictedDeg"`
	CarriedDeg   float64 `json:"carriedDeg"`
}

// learnedModels remembers the work that is done once for a loading and a factor.
type learnedModels struct {
	loading  *ship.Loading
	basisDeg float64
	factor   float64
	weakened *helm.Model
}

// learned returns the steering model with what she has taught, and the factor if there is one.
func (m *learnedModels) learned(l *ship.Loading, known *Learning) (*helm.Model, figure.Number) {
	if m.loading != l {
		*m = learnedModels{loading: l, basisDeg: basisDeg(l.Booklet), factor: 1, weakened: l.Helm}
	}
	fit := known.find(l.Condition.Name, m.basisDeg)
	if fit == nil || fit.Factor <= 0 {
		return l.Helm, figure.Number{}
	}
	if factor := boundedFactor(fit.Factor); factor != m.factor {
		m.weakened = l.Helm.Weakened(factor)
		m.factor = factor
	}
	return m.weakened, figure.Of(m.factor)
}

// basisDeg is the rudder that a configured condition needs in one fresh wind on the quarter.
// If it changes, so has the model, as by a calibration, and what was learned no longer applies.
func basisDeg(booklet *ship.Loading) float64 {
	s := helm.Situation{}
	s.Terrain.Kind = model.Sea
	s.Wind.SpeedMS = 10
	s.Wind.FromRad = 120 * units.Degree
	b := booklet.Helm.Balance(s.AtSpeed(8))
	return figure.Of(b.Lift(b.RudderRad) / units.Degree).Value
}

// learn adds this tick to the run, and a whole run to what is known.
func (s *Stage) learn(a *Assessment, dtS int) {
	run := &s.Run
	if !a.mayLearn() {
		*run = steadyRun{}
		return
	}
	if !run.continues(a) {
		*run = a.newRun(settleSeconds, dtS)
	}
	run.add(a, dtS)
	if run.Seconds < runSeconds {
		return
	}
	fit := s.Learning.find(run.Condition, s.models.basisDeg)
	if fit == nil {
		fit = s.Learning.begin(a.in.Ship, run.Condition, s.models.basisDeg)
	}
	seconds := float64(run.Seconds)
	fit.add(run.PredictedDeg/seconds, run.CarriedDeg/seconds, seconds)
	*run = a.newRun(0, dtS)
}

// mayLearn reports whether she is under way at sea on a steady heading, as the model
// supposes, with no instrument in doubt.
func (a *Assessment) mayLearn() bool {
	b := &a.Balance
	carried := a.CarriedRudderDeg
	atSea := a.in.Situation.Mode == situation.AtSea && (a.in.Situation.Phase == situation.Undecided || a.in.Situation.Phase == situation.UnderWay)
	if !atSea || !a.Steers() || a.Regime != underWay || a.in.Situation.SternFirst || !a.fitApplies {
		return false
	}
	if b.Status != helm.OK || b.Shallow || b.Coasting || a.Present.SlowingMS2 > 0 {
		return false
	}
	return carried.Valid && math.Abs(carried.Value) <= runMostRudderDeg && a.in.Seen.Way.HeadingRad.Valid && a.beyondDoubt()
}

func (a *Assessment) beyondDoubt() bool {
	o := &a.in.Seen
	w := &o.Wind
	// An instrument's own true wind is too often wrong, but it is all that many tables have.
	trueWind := w.Rank > instrument.SensorWind || w.Rank == instrument.SensorWind && o.MeansSeconds > 0
	return trueWind && w.UpperMS <= w.SteadyMS*(1+a.in.Ship.Hysteresis) && !w.Doubtful && !w.Untrusted && !o.Overruled && !w.InSquall && !o.RudderStuck &&
		!slices.ContainsFunc(o.Anemometers, instrument.Status.Suspect) && !slices.ContainsFunc(o.Instruments, instrument.Status.Suspect)
}

func (a *Assessment) newRun(settling, dtS int) steadyRun {
	return steadyRun{
		EndsAt:     a.in.At + window.Instant(1000*dtS),
		Condition:  a.in.Loading.Condition.Name,
		HeadingDeg: a.in.Seen.Way.HeadingRad.Value / units.Degree,
		SpeedMS:    a.in.Situation.SpeedMS,
		Settling:   settling,
	}
}

func (r *steadyRun) continues(a *Assessment) bool {
	const gapS = 3
	return math.Abs(a.in.At.SecondsSince(r.EndsAt)) <= gapS && r.Condition == a.in.Loading.Condition.Name &&
		math.Abs(figure.SignedDeg(a.in.Seen.Way.HeadingRad.Value/units.Degree-r.HeadingDeg)) <= runYawDeg &&
		math.Abs(a.in.Situation.SpeedMS-r.SpeedMS) <= max(runSpeedShare*r.SpeedMS, runSpeedMS)
}

// add compares with the model as configured, so that what is learned does not feed on itself.
func (r *steadyRun) add(a *Assessment, seconds int) {
	r.EndsAt = a.in.At + window.Instant(1000*seconds)
	// A row that is a run by itself needs no settling: it is steady only if its neighbours agree.
	if r.Settling > 0 && seconds < runSeconds {
		r.Settling -= seconds
		return
	}
	b := &a.Balance
	r.Seconds += seconds
	r.PredictedDeg += float64(seconds) * b.Lift(b.RudderRad) / units.Degree / max(1, a.LearnedFactor.Value)
	r.CarriedDeg += float64(seconds) * b.Lift(a.CarriedRudderDeg.Value*units.Degree) / units.Degree
}

var learningFlags = []lookout.Flag[Assessment]{
	{Name: "learned-helm",
		Text:   "Steering advice is corrected by the measured rudder angles.",
		Raised: func(a *Assessment) bool { return a.LearnedFactor.Valid }},
}
