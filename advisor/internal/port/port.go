// Package port judges her in harbour, at anchor and alongside: whether her thrusters and tugs can
// hold her, and the anchor and berth watches.
package port

import (
	"time"

	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/steering"
)

// Input is all that the stage needs.
type Input struct {
	lookout.Scene
	Situation   situation.Assessment
	Steering    steering.Assessment
	LandTerrain bool   // the crew's terrain has land in it
	Expired     string // the crew's entries that have expired, in words
	Standing    Standing
}

// Standing says which alerts stand.
type Standing struct{ ThrusterLimit, CheckMode, BerthMoving, PositionLost bool }

// Assessment is what the watches show, and what holding her takes.
type Assessment struct {
	Anchor AnchorAssessment
	Berth  BerthAssessment

	holding holdingAssessment
	in      *Input
}

// Watches outlast a restart. Fields may be added, and none may change its meaning.
type Watches struct {
	Anchor *AnchorWatch `json:"anchor,omitempty"`
	Berth  *BerthWatch  `json:"berth,omitempty"`
}

// AnchorWatched reports whether there is an anchor watch that she has not left.
func (w *Watches) AnchorWatched() bool { return w.Anchor != nil && !w.Anchor.Left }

// Stage holds what is gathered from tick to tick. The zero value has seen nothing.
type Stage struct {
	Watches `json:"-"`

	Stream      stream  `json:"stream"`
	BerthWindMS float64 `json:"berthWindMS"`

	in Input
}

// Step assesses a tick that stands for dtS seconds. The assessment's findings hold until the next step.
func (s *Stage) Step(in Input, dtS int) Assessment {
	s.in = in
	a := Assessment{in: &s.in}
	if in.Situation.Chosen == situation.Moored && s.Berth == nil { // an earlier version chose the mode
		s.Berth = &BerthWatch{At: in.UTC}
	}
	a.assessHolding()
	a.assessAnchor(s.Anchor, &s.Stream, dtS)
	a.assessBerth(s.Berth, &s.BerthWindMS, dtS)
	return a
}

// Lying is how she lies when the crew set a watch.
type Lying struct {
	UTC    time.Time
	Pose   instrument.Pose
	DepthM float64 // zero if it is unknown
	StillS int
}

func (a *Assessment) steaming(leastMS float64) bool {
	return a.in.Situation.Pace.Steaming(&a.in.Scene, leastMS)
}

// Complete reports whether holding her and the watches can be judged, where they apply.
func (a *Assessment) Complete() bool {
	unplaced := (a.Anchor.watched || a.Berth.needsPosition) && !a.in.Seen.Fix.Known
	return !unplaced && (!a.holding.applies || a.in.Steering.Known)
}
