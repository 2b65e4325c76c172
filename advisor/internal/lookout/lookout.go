// Package lookout is the first stage. It holds the wind against the master's limits, and says when
// instruments or equipment fail. It also gives the later stages their [Scene].
package lookout

import (
	"slices"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/window"
)

// Equipment is the health of the parts around the advisor.
type Equipment struct {
	LostInputs    []string
	RecorderFault string
	BrokerLost    bool
	MemoryLost    bool
}

// Input is all that the stage needs.
type Input struct {
	Scene
	Equipment         Equipment
	StartedAt         window.Instant
	AnyStands         bool // any alert at all
	WindWarningStands bool
}

// Assessment has nothing but its findings, which come straight from the input.
type Assessment struct{ in Input }

// Step assesses one tick. The stage keeps nothing from one to the next.
func Step(in Input) Assessment { return Assessment{in} }

// The alerts.
const (
	HighWind      alert.ID = 10001
	WindLost      alert.ID = 10020
	InputLost     alert.ID = 10021
	SensorSuspect alert.ID = 10022
	RecorderFault alert.ID = 10023
	BrokerLost    alert.ID = 10024
)

// Rules returns the stage's rules. The master chooses the priority of high-wind.
func Rules(highWind alert.Priority) []alert.Rule[Assessment] {
	return []alert.Rule[Assessment]{
		{Definition: alert.Definition{ID: HighWind, Key: "high-wind", Priority: highWind, Title: "HIGH WIND"},
			Judge: (*Assessment).judgeHighWind, Text: (*Assessment).highWindText, Gist: (*Assessment).highWindGist},
		{Definition: alert.Definition{ID: WindLost, Key: "wind-lost", Priority: alert.Warning, Title: "WIND LOST"},
			Judge: (*Assessment).judgeWindLost, Text: (*Assessment).windLostText},
		{Definition: alert.Definition{ID: InputLost, Key: "input-lost", Priority: alert.Caution, Title: "INPUT LOST"},
			Judge: (*Assessment).judgeInputLost, Text: (*Assessment).inputLostText},
		{Definition: alert.Definition{ID: SensorSuspect, Key: "sensor-suspect", Priority: alert.Caution, Title: "SENSOR SUSPECT"},
			Judge: (*Assessment).judgeSensorSuspect, Text: (*Assessment).sensorSuspectText},
		{Definition: alert.Definition{ID: RecorderFault, Key: "recorder-fault", Priority: alert.Caution, Title: "RECORDER FAULT"},
			Judge: (*Assessment).judgeRecorder, Text: (*Assessment).recorderText},
		{Definition: alert.Definition{ID: BrokerLost, Key: "broker-lost", Priority: alert.Caution, Title: "BROKER LOST"},
			Judge: (*Assessment).judgeBroker, Text: (*Assessment).brokerText},
	}
}

// Flag defines a note on a fallback or an estimate, of a stage whose assessment is an A.
type Flag[A any] struct {
	Name     string
	Degraded bool // something is wrong or missing now
	Text     string
	Raised   func(*A) bool
}

// Flags are the stage's flags. TableFlags come last in a state.
var (
	Flags      = slices.Concat(windFlags, squallFlags, equipmentFlags)
	TableFlags = meansFlags
)
