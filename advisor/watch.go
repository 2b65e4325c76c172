package advisor

import (
	"errors"
	"fmt"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/port"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/situation"
)

// Anchor says how she has anchored. It means "let go now", unless it gives the anchor's
// place or keeps it. Then the cable, depth and ground that it leaves out stay as they were.
type Anchor struct {
	CableM float64 `json:"cable_m,omitempty"` // outside the hawse
	DepthM float64 `json:"depth_m,omitempty"` // of the water at the anchor; zero is the sounder's
	Ground string  `json:"ground,omitempty"`  // "good" or "poor", which is the default

	// The anchor's true bearing and distance from the hawse, now.
	BearingDeg *float64 `json:"bearing_deg,omitempty"`
	DistanceM  *float64 `json:"distance_m,omitempty"`
	// KeepPlace leaves the anchor where the watch has it, as when cable is veered.
	KeepPlace bool `json:"keep_place,omitempty"`
}

// AnchorState is what the crew entered, and what follows from it.
type AnchorState struct {
	EnteredAt time.Time `json:"entered_at"`
	CableM    Number    `json:"cable_m"`
	DepthM    Number    `json:"depth_m"`
	Ground    Name      `json:"ground"`
	// Watching is false with no position, and once she has left under power.
	Watching bool `json:"watching"`

	LatDeg Coordinate `json:"lat_deg"` // of the anchor
	LonDeg Coordinate `json:"lon_deg"`
	// The anchor's bearing and distance from the hawse. She is dragging while the distance is over RadiusM.
	BearingDeg    Number `json:"bearing_deg"`
	DistanceM     Number `json:"distance_m"`
	RadiusM       Number `json:"radius_m"`
	HawseForwardM Number `json:"hawse_forward_m"` // from midships

	// These are estimates, each uncertain by a factor of two.
	LoadT         Number `json:"load_t"` // the peak pull as she sheers
	HoldingT      Number `json:"holding_t"`
	Use           Number `json:"use"`             // the one over the other
	LimitMS       Number `json:"limit_ms"`        // the steady wind at which they are equal
	AdvisedCableM Number `json:"advised_cable_m"` // that would end anchor-load, if she is likely to have it
}

// Mooring says how she lies alongside.
type Mooring struct {
	Quay string `json:"quay,omitempty"` // her side that is toward it: "port" or "starboard"
	// CapacityT is the force off the quay that the moorings hold, half at each end.
	CapacityT float64 `json:"capacity_t,omitempty"`

	// Without it, these give a planning figure.
	Lines    int     `json:"lines,omitempty"`    // head, stern and breast lines, not springs
	MBLT     float64 `json:"mbl_t,omitempty"`    // the minimum breaking load of the weakest
	Bollards string  `json:"bollards,omitempty"` // "edge", which is the default, or "back": 20 m or more from it
}

// MooringState is what the crew entered, and what follows from it.
type MooringState struct {
	EnteredAt time.Time `json:"entered_at"`
	Quay      Name      `json:"quay"`
	CapacityT Number    `json:"capacity_t"`
	Lines     Number    `json:"lines"`
	MBLT      Number    `json:"mbl_t"`
	Bollards  Name      `json:"bollards"`

	// Watching is false until she has lain still, with no position, and once she has left.
	Watching    bool   `json:"watching"`
	BowMovedM   Number `json:"bow_moved_m"`
	SternMovedM Number `json:"stern_moved_m"`

	// The wind's force off the quay, negative onto it. It is that of the steady wind, or of the last half minute if more.
	BowForceT   Number `json:"bow_force_t"`
	SternForceT Number `json:"stern_force_t"`
	// These need a capacity. Use is the share of it at the harder-pressed end, which is 1 in a wind of
	// LimitMS from the present direction, or of LowestLimitMS from the worst.
	Use           Number `json:"use"`
	LimitMS       Number `json:"limit_ms"`
	LowestLimitMS Number `json:"lowest_limit_ms"`
	// From a count of lines: a cautious figure for what they hold, and the beam wind that reaches it.
	PlanningT      Number `json:"planning_t"`
	PlanningWindMS Number `json:"planning_wind_ms"`
}

func chooseMode(s *settings, c Command, her *ship.Ship, _ alert.Stamp) error {
	s.Mode = Mode(c.Value)
	if !situation.Mode(s.Mode).Known() {
		return fmt.Errorf("unknown mode %q: use sea, harbour, moored or anchored", c.Value)
	}
	if s.Mode == AtSea {
		s.Terrain = openSea(&her.Environment)
		s.Sectors = nil
	}
	return nil
}

// changeMode also sets the watch of the new mode, and ends any other.
func changeMode(a *Advisor, now alert.Stamp, c Command) ([]alert.Message, error) {
	mode := Mode(c.Value)
	old := a.live.Port.Watches
	var next port.Watches
	var err error
	switch {
	case c.Anchor != nil && mode != Anchored:
		err = errors.New(`"anchor" can be given only with the mode "anchored"`)
	case c.Mooring != nil && mode != Moored:
		err = errors.New(`"mooring" can be given only with the mode "moored"`)
	case mode == Anchored:
		next.Anchor, err = port.NewAnchorWatch(&a.ship.Ship, a.lying(now), (*port.Anchor)(c.Anchor), old.Anchor)
	case mode == Moored:
		next.Berth, err = port.NewBerthWatch(a.lying(now), (*port.Mooring)(c.Mooring), old.Berth)
	}
	if err != nil {
		return nil, err
	}
	wasMode := a.settings.Mode
	if _, err := changeSetting(chooseMode)(a, now, c); err != nil {
		return nil, err
	}
	a.live.Port.Watches = next
	a.live.Situation.ChooseMode(situation.Mode(wasMode), situation.Mode(mode))
	if next != old {
		a.board.Reset(alert.WatchChanged)
	}
	if mode != wasMode && (mode == Moored || mode == Anchored) {
		a.board.Reset(alert.MooredChosen)
	}
	return nil, nil
}

// lying asks the sensors, which a checkpoint carries. The latest findings are empty after a reload.
func (a *Advisor) lying(now alert.Stamp) port.Lying {
	return port.Lying{
		UTC:    now.UTC,
		Pose:   a.live.Sensors.Pose,
		DepthM: a.live.Sensors.DepthM.Value,
		StillS: a.live.Situation.StillS(),
	}
}

// anchorState is nil with no watch.
func anchorState(w *port.AnchorWatch, found *port.AnchorAssessment) *AnchorState {
	if w == nil {
		return nil
	}
	ground := Name("poor")
	if w.GoodGround {
		ground = "good"
	}
	return &AnchorState{
		EnteredAt:     w.At,
		CableM:        positive(w.CableM),
		DepthM:        positive(w.DepthM),
		Ground:        ground,
		Watching:      found.Watching,
		LatDeg:        Coordinate(found.LatDeg),
		LonDeg:        Coordinate(found.LonDeg),
		BearingDeg:    Number(found.BearingDeg),
		DistanceM:     Number(found.DistanceM),
		RadiusM:       Number(found.RadiusM),
		HawseForwardM: Number(found.HawseForwardM),
		LoadT:         Number(found.LoadT),
		HoldingT:      Number(found.HoldingT),
		Use:           Number(found.Use),
		LimitMS:       Number(found.LimitMS),
		AdvisedCableM: Number(found.AdvisedCableM),
	}
}

// mooringState is nil with no watch.
func mooringState(w *port.BerthWatch, found *port.BerthAssessment) *MooringState {
	if w == nil {
		return nil
	}
	return &MooringState{
		EnteredAt:      w.At,
		Quay:           Name(w.Mooring.Quay),
		CapacityT:      positive(w.Mooring.CapacityT),
		Lines:          positive(float64(w.Mooring.Lines)),
		MBLT:           positive(w.Mooring.MBLT),
		Bollards:       Name(w.Mooring.Bollards),
		Watching:       found.Watching,
		BowMovedM:      Number(found.BowMovedM),
		SternMovedM:    Number(found.SternMovedM),
		BowForceT:      Number(found.BowForceT),
		SternForceT:    Number(found.SternForceT),
		Use:            Number(found.Use),
		LimitMS:        Number(found.LimitMS),
		LowestLimitMS:  Number(found.LowestLimitMS),
		PlanningT:      Number(found.PlanningT),
		PlanningWindMS: Number(found.PlanningWindMS),
	}
}
