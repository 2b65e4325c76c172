// Package situation finds what she is doing: her way, her phase, her place in a port call,
// and whether her propulsion has failed.
package situation

import (
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/internal/units"
)

// Mode says what the ship is doing.
type Mode string

// The modes.
const (
	AtSea    Mode = "sea"
	Harbour  Mode = "harbour"
	Moored   Mode = "moored"
	Anchored Mode = "anchored"
)

// Known reports whether it is one of the modes.
func (m Mode) Known() bool { return m == AtSea || m == Harbour || m == Moored || m == Anchored }

// Speeds that part one kind of situation from another.
const (
	// MooredSpeedMS is the speed over the ground from which a moored ship counts as under way.
	MooredSpeedMS = 3 * units.Knot
	// StationStreamMS is the fastest stream in which a ship that makes no way over the ground is keeping station.
	StationStreamMS = 4 * units.Knot
	// PilotSpeedMS is the speed above which thrusters and tugs do little.
	PilotSpeedMS = 6 * units.Knot
	// SeaSpeedMS is more than she makes while she is handled in port.
	SeaSpeedMS = 8 * units.Knot
	// No more than this runs past a berth or an anchorage.
	mostStreamMS = 5 * units.Knot
)

// Input is all that the stage needs.
type Input struct {
	lookout.Scene
	Chosen        Mode // by the crew
	AnchorWatched bool
	Standing      Standing
}

// Standing says which alerts stand.
type Standing struct {
	CriticalWind, PropulsionLost bool
	Storm                        bool // imo-wind or gust-margin
}

// Assessment is what she is doing.
type Assessment struct {
	Way
	Propulsion Propulsion
	Pace       Pace
	Call       Call
	Phase      Phase
	Chosen     Mode
	Mode       Mode // by which she is judged: the crew's, or the one that her phase implies
	StillS     int  // for which she has kept her place and heading
	// Fast is set where the instruments show that something holds her, and the crew have not asked otherwise.
	Fast bool
	// Dragged is set while she drifts on from a place where she lay at anchor.
	Dragged   bool
	Sheered   bool // she has moved about at her anchor, and so is not keeping station
	Sheltered bool // the wind raises no sea where she is

	in *Input
}

// Memory outlasts a restart. Fields may be added, and none may change its meaning.
type Memory struct {
	Berths []instrument.Place `json:"berths,omitempty"` // the one that she used last comes last
	// Departing is set from when the crew choose harbour mode until she moves. They have
	// then asked what holding her would take, so lying fast does not end that.
	Departing bool `json:"departing,omitempty"`
}

// Stage holds what is gathered from tick to tick. Make one with [New].
type Stage struct {
	Memory `json:"-"`

	Phase    Phase     `json:"phase"`
	RunningS int       `json:"ticks"`    // since the start
	HasMoved bool      `json:"hasMoved"` // likewise
	Pace     Pace      `json:"pace"`
	Still    stillness `json:"still"`
	Riding   riding    `json:"riding"`
	// Rest is how she lay when she was found to be alongside or at anchor.
	Rest    instrument.Pose `json:"rest"`
	Dragged bool            `json:"dragged"`
	Sheered bool            `json:"sheered"`
	Call    Call            `json:"call"`
	Shafts  shaftHistory    `json:"propulsion"`

	in Input
}

// New returns a stage that has seen nothing.
func New() Stage { return Stage{Shafts: newShaftHistory()} }

// Step assesses a tick that stands for dtS seconds. The assessment's findings hold until the next step.
func (s *Stage) Step(in Input, dtS int) Assessment {
	s.in = in
	a := Assessment{in: &s.in, Way: wayOf(&in.Scene), Chosen: in.Chosen}
	s.Pace.update(&in.Scene, dtS)
	a.Pace = s.Pace
	s.Call.update(&in.Scene, &s.Pace, s.Berths, dtS)
	s.findPhase(&a, dtS)
	a.Propulsion = s.Shafts.update(&in, a.Mode)
	return a
}

// ChooseMode takes note of the crew's change from one mode to another.
func (s *Stage) ChooseMode(from, to Mode) {
	s.Departing = to == Harbour
	if s.Phase == AtAnchor && from == Anchored && to != Anchored {
		s.Phase = Undecided // the watch alone may have said so
		s.Riding = riding{}
	}
}

// StillS returns the time for which she has kept her place and heading.
func (s *Stage) StillS() int { return s.Still.Steady.Seconds }
