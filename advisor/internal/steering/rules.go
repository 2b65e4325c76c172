package steering

import (
	"slices"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/lookout"
)

// The alerts.
const (
	CounterRudder alert.ID = 10006
	CriticalWind  alert.ID = 10007
	LowSteerage   alert.ID = 10012
)

// Rules are the stage's rules.
var Rules = []alert.Rule[Assessment]{
	{Definition: alert.Definition{ID: CounterRudder, Key: "counter-rudder", Priority: alert.Warning, Title: "COUNTER-RUDDER",
		SupersededBy: CriticalWind, ResetOn: alert.MooredChosen},
		Judge: (*Assessment).judgeCounterRudder, Text: (*Assessment).counterRudderText,
		Gist: (*Assessment).counterRudderGist, Quote: (*Assessment).steeringAdvice},
	{Definition: alert.Definition{ID: CriticalWind, Key: "critical-wind", Priority: alert.Alarm, Title: "CRITICAL WIND",
		ResetOn: alert.MooredChosen},
		Judge: (*Assessment).judgeCriticalWind, Text: (*Assessment).criticalWindText,
		Gist: alert.FixedGist[Assessment], Quote: (*Assessment).steeringAdvice},
	{Definition: alert.Definition{ID: LowSteerage, Key: "low-steerage", Priority: alert.Caution, Title: "LOW STEERAGE",
		ResetOn: alert.MooredChosen},
		Judge: (*Assessment).judgeLowSteerage, Text: (*Assessment).lowSteerageText,
		Gist: alert.FixedGist[Assessment], Quote: (*Assessment).steeringAdvice},
}

// Flags are the stage's flags.
var Flags = slices.Concat(steeringFlags, wayFlags, learningFlags)

var steeringFlags = []lookout.Flag[Assessment]{
	{Name: "other-draught", Degraded: true,
		Text:   "Steering is not checked: the table's draught differs from the loading condition.",
		Raised: func(a *Assessment) bool { return a.in.OtherDraught() }},
	{Name: "estimated-hull",
		Text:   "The hull's manoeuvring coefficients are estimated.",
		Raised: (*Assessment).estimatedHull},
	{Name: "estimated-steering",
		Text:   "Dimensions of the hull, rudder or propeller are estimated.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && len(a.in.Loading.Particulars.Estimated) > 0 }},
	{Name: "hull-range",
		Text:   "The hull or trim is outside the range of the manoeuvring estimates.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && len(a.in.Loading.Particulars.OutOfRange) > 0 }},
	{Name: "twin-screw",
		Text:   "Twin propellers or rudders are treated as if they were on the centreline.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && a.in.Loading.Particulars.Twin }},
	{Name: "uncalibrated",
		Text:   "Steering advice is not calibrated for this ship.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && !a.calibrated() }},
	{Name: "shallow-water",
		Text:   "Shallow water: steering advice is uncertain.",
		Raised: func(a *Assessment) bool { return a.Steers() && a.Balance.Shallow }},
	{Name: "coasting",
		Text:   "The propeller gives no thrust, so the rudder is weak.",
		Raised: func(a *Assessment) bool { return a.Steers() && a.Balance.Coasting }},
	{Name: "rudder-stall",
		Text:   "The rudder may be stalled. The calculation does not include this.",
		Raised: func(a *Assessment) bool { return a.Steers() && a.Balance.Stalled }},
	{Name: "thruster-assist",
		Text:   "Steering advice assumes that the bow thruster is used.",
		Raised: func(a *Assessment) bool { return a.Steers() && a.Balance.ThrusterN != 0 }},
	{Name: "stern-by-rudder",
		Text:   "The calculation assumes that rudder and kicks ahead hold the stern.",
		Raised: func(a *Assessment) bool { return a.byRudder }},
}

func (a *Assessment) estimatedHull() bool {
	return a.in.Loading != nil && (a.in.Loading.Particulars.EstimatedHull || a.in.Loading.Particulars.EstimatedInteraction)
}
