// Package stability holds the wind against the weather criterion, and her measured heel and roll
// against their limits. It also follows the sea, and what that would do to her.
package stability

import (
	"slices"
	"time"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/window"
)

// Input is all that the stage needs.
type Input struct {
	lookout.Scene
	Situation   situation.Assessment
	Roll        RollRecord
	Entered     Entered
	LowGMStands bool
}

// RollRecord is her recent heel, evenly sampled at [criterion.RollRateHz].
type RollRecord interface {
	Fresh(now window.Instant) bool
	Samples() int
	AppendSamplesRad(samples []float64) []float64
}

// Entered is what the crew have said of the loading and the sea.
type Entered struct {
	LoadingAt time.Time // when they last entered, chose or confirmed the loading
	Today     bool      // their figures are in force, and not only those of a booklet condition
	Doubted   bool      // those figures come with a doubt
	Refused   bool      // their figures no longer fit the configuration
	Missing   bool      // the condition that they chose is no longer configured

	SeaState     figure.Number // a WMO code
	Waves        Waves         // the zero value is none
	WavesExpired bool
}

// Assessment is what the wind, the sea and her loading do to her stability.
type Assessment struct {
	Levers
	Margins
	RollPeriod
	Capsizing
	Heel     Heel
	Waves    WaveZones
	Forecast Forecast

	unconfirmed bool // she has sailed with the loading that she came in with
	in          *Input
}

// Stage holds what is gathered from tick to tick. Make one with [New].
type Stage struct {
	Stay PortStay `json:"-"` // it is a part of the [Memory]

	Roll    rollMeasurements `json:"rollPeriod"`
	Heel    heelHistory      `json:"heel"`
	Sea     sea              `json:"sea"`
	Chances gustChances      `json:"gustChances"`

	in Input
}

// New returns a stage that has seen nothing.
func New() Stage { return Stage{Roll: newRollMeasurements(), Heel: newHeelHistory(), Sea: newSea()} }

// Step assesses one tick. The assessment's findings hold until the next step.
func (s *Stage) Step(input Input) Assessment {
	s.in = input
	in := &s.in
	a := Assessment{in: in}
	a.unconfirmed = s.Stay.update(in)
	a.RollPeriod = s.Roll.update(in)
	a.Levers = in.levers()
	a.Margins = in.margins(a.MeasuredGMM, &s.Roll.lowered)
	a.Heel = s.Heel.update(in)
	a.Waves = in.waveZones(a.RollPeriodS)
	a.Capsizing = s.Sea.update(in)
	a.Forecast = s.Chances.forecast(in, &a.Margins)
	return a
}

// Memory outlasts a restart. Fields may be added, and none may change its meaning.
type Memory struct {
	Stay PortStay  `json:"stay,omitzero"`
	Sea  seaMemory `json:"sea,omitzero"`
}

// Memory returns what should survive a restart.
func (s *Stage) Memory() Memory { return Memory{s.Stay, s.Sea.memory()} }

// Restore takes up what [Stage.Memory] returned.
func (s *Stage) Restore(m Memory) {
	s.Stay = m.Stay
	if s.Sea.GrownAt == window.Never {
		s.Sea.Remembered = m.Sea
	}
}

// ForgetLoading drops the measurements of her roll in another loading.
func (s *Stage) ForgetLoading() { s.Roll = newRollMeasurements() }

// EstimateAgain has the next step estimate capsizing afresh.
func (s *Stage) EstimateAgain() { s.Sea.EstimatedAt = window.Never }

// SeaHeightM is the height of the sea that the wind has raised.
func (s *Stage) SeaHeightM() float64 { return s.Sea.HeightM }

// Complete reports whether her stability, and the heel that an inclinometer has been giving, can be judged.
func (a *Assessment) Complete() bool {
	heelLost := slices.ContainsFunc(a.in.Seen.Instruments, func(s instrument.Status) bool {
		return s.Name == instrument.Heel && s.Health != instrument.Healthy
	})
	return a.MarginMS.Valid && !heelLost
}
