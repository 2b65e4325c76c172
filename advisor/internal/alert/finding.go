package alert

import (
	"math"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/sensors/instrument"
)

// Verdict is what a rule makes of one tick.
type Verdict uint8

// The verdicts.
const (
	Unknown  Verdict = iota // the data is missing
	Exceeded                // past the threshold
	Marginal                // under the threshold, but not by the hysteresis
	Inside                  // under it by the hysteresis
	Off                     // the alert does not apply to this ship, condition or mode
)

// Against judges a value for which more is worse. The alert rises on now, and
// clears on settled, which allows for the value coming back. What is not a number clears nothing.
func Against(now, settled, threshold, hysteresis float64) Verdict {
	switch {
	case now >= threshold:
		return Exceeded
	case math.IsNaN(now) || math.IsNaN(settled) || math.IsNaN(threshold):
		return Unknown
	case settled > threshold*(1-hysteresis):
		return Marginal
	}
	return Inside
}

// Either combines the verdicts on two causes of one alert: it is exceeded if one is
// exceeded, and inside only if both are.
func Either(a, b Verdict) Verdict {
	for _, v := range [...]Verdict{Exceeded, Unknown, Marginal, Inside} {
		if a == v || b == v {
			return v
		}
	}
	return Off
}

// ExceededIf judges a cause that is either present or not.
func ExceededIf(present bool) Verdict {
	if present {
		return Exceeded
	}
	return Inside
}

// Grade says how good the data behind a verdict is. More is better.
type Grade struct {
	Wind  instrument.Rank       `json:"wind,omitempty"`
	Speed instrument.SpeedGrade `json:"speed,omitempty"`
	// Aids are the other instruments that showed the danger, or that are there to show it gone.
	Aids Aids `json:"aids,omitempty"`
}

// Aids is a set of instruments. The numbers are kept in histories, and must not change.
type Aids uint8

// The aids.
const (
	RudderAid Aids = 1 << iota
	ShaftAid
	DepthAid
	// everyAid grades a verdict that would be the same whatever they read.
	EveryAid = RudderAid | ShaftAid | DepthAid
)

func (g Grade) atLeast(o Grade) bool {
	return g.Wind >= o.Wind && g.Speed >= o.Speed && g.Aids&o.Aids == o.Aids
}

func (g Grade) best(o Grade) Grade {
	return Grade{max(g.Wind, o.Wind), max(g.Speed, o.Speed), g.Aids | o.Aids}
}

// Finding is a rule's verdict with what the latch and the board need beside it.
type Finding struct {
	Verdict Verdict
	Grade   Grade // of the data that shows the danger, or that shows it gone
	// Doubtful data is too new or too still to count toward clearing, though nothing is yet known to be wrong with it.
	Doubtful bool
	// Widened is set where the verdict allows for an instrument in doubt. That, and not
	// the weather, may be what keeps it marginal.
	Widened bool
	// OnWind is set where the verdict rests on the wind, and Questioned where that may read too low.
	OnWind, Questioned bool
	// Severity grows with the danger, as the wind does. It is zero where there is no such measure.
	Severity float64

	RiseS, ClearS int // the delays
	Value, Limit  figure.Number
}

// NotApplicable sends an alert straight to normal.
var NotApplicable = Finding{Verdict: Off}

// With returns the finding With the figure that was judged, and its limit.
func (f Finding) With(value, limit figure.Number) Finding {
	f.Value = value
	f.Limit = limit
	return f
}

// WithoutRising returns a finding that keeps an alert standing, but does not raise it.
func (f Finding) WithoutRising() Finding {
	if f.Verdict == Exceeded {
		f.Verdict = Marginal
	}
	return f
}
