package replay

// StateIntervalS is the time between the states that are kept. Beamwind sends one a second.
const StateIntervalS = 10

// Transcript is what beamwind said of one voyage. Times are seconds from the voyage's start.
type Transcript struct {
	Alerts []Alert // in the order in which they rose
	States []State // never empty
}

// Priority is an alert's priority.
type Priority string

// The priorities.
const (
	Alarm   Priority = "alarm"
	Warning Priority = "warning"
	Caution Priority = "caution"
)

// Alert is one spell of an alert, as it was when it rose.
type Alert struct {
	Key      string
	Priority Priority
	Text     string
	FromS    int
	UntilS   int  // the first second in which it no longer stood
	Hidden   bool // it rose under an alarm, and did not sound
}

// Sounds reports whether the alert is an alarm or a warning.
func (a Alert) Sounds() bool { return a.Priority != Caution }

// State is the part of beamwind's state that is scored. A figure that beamwind did not know is zero.
type State struct {
	AtS                int
	Advice             Advice
	StabilityLimitMS   float64
	LearnedFactor      float64
	PredictedRudderDeg float64
}

// Advice is what beamwind tells the officer to do. Its text is empty when there is none.
type Advice struct {
	Text       string   `json:"text"`
	HeadingDeg *float64 `json:"heading_deg"` // nil when no heading is advised
	Turn       string   `json:"turn"`        // "port" or "starboard"
	RateDegMin float64  `json:"rate_deg_min"`
	SpeedMS    *float64 `json:"speed_ms"` // nil when no speed is advised
}
