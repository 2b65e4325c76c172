package situation

import (
	"math"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/internal/units"
)

// Phase is what the instruments show her to be doing.
type Phase string

// The phases.
const (
	Undecided   Phase = ""
	UnderWay    Phase = "under-way"
	Manoeuvring Phase = "manoeuvring"
	Alongside   Phase = "alongside"
	AtAnchor    Phase = "at-anchor"
	Adrift      Phase = "adrift"
)

const (
	stillMS    = 0.2
	undecidedS = 900
)

// findPhase fills in what she is doing, and the mode by which she is judged.
func (s *Stage) findPhase(a *Assessment, dtS int) {
	in := &s.in
	fix := &in.Seen.Fix
	s.RunningS += dtS
	s.HasMoved = s.HasMoved || s.Pace.SpeedMS() > 2*units.Knot
	s.Still.update(&in.Scene, &s.Pace, dtS)
	s.Riding.update(&in.Scene, &s.Pace, &s.Still, dtS)

	phase := s.nextPhase(a.SpeedMS)
	if phase != s.Phase || !s.Rest.HasPlace {
		s.Rest = fix.Pose(in.Seen.Way.HeadingRad)
	}
	s.Dragged = (s.Dragged || s.Phase == AtAnchor) && (phase == Adrift || phase == Undecided)
	s.Phase = phase
	if phase == Alongside {
		s.Call.Inbound = false
		if s.StillS() >= learnBerthS && fix.Known {
			s.rememberBerth(fix.Smoothed)
		}
	}
	s.Departing = s.Departing && s.Pace.SpeedMS() < units.Knot

	a.Phase = phase
	a.Call = s.Call
	a.StillS = s.StillS()
	a.Dragged = s.Dragged
	s.Sheered = phase == AtAnchor && (s.Sheered || s.Riding.Sheered)
	a.Sheered = s.Sheered
	// With no shaft speed, a ship that is hove to looks like one at anchor. Only the crew can then end the alarm.
	mayBeHoveTo := !s.Pace.HasShafts && !in.AnchorWatched && in.Standing.CriticalWind
	a.Fast = (phase == Alongside || phase == AtAnchor && !mayBeHoveTo) && !s.Departing
	a.Mode = a.impliedMode()
	// A place where she was found lying, and no more is known, may be open to the sea.
	foundInPort := in.Chosen == AtSea && a.Mode != AtSea && (s.HasMoved || s.Call.InsidePort)
	a.Sheltered = in.Chosen == Harbour || in.Chosen == Moored || foundInPort
}

// nextPhase takes her speed through the water.
func (s *Stage) nextPhase(speedMS float64) Phase {
	in := &s.in
	pace := &s.Pace
	watchedAndSlow := in.AnchorWatched && pace.Known && pace.SpeedMS() < MooredSpeedMS
	switch {
	case s.Phase == Alongside && !s.hasCastOff(), s.liesAlongside():
		return Alongside
	case s.Phase == AtAnchor && !s.hasWeighed(), s.Riding.toAnchor(&in.Scene), watchedAndSlow:
		return AtAnchor
	case !pace.Known:
		return Undecided
	}
	hasWay := math.Abs(speedMS) >= in.Ship.SteerageSpeedMS
	onStation := pace.Driven() && pace.SpeedMS() < units.Knot && math.Abs(speedMS) < StationStreamMS
	disabled := pace.stopped() && in.Standing.PropulsionLost
	switch {
	case !disabled && (s.Call.Inside || in.Chosen == Harbour) && s.Call.Slow:
		return Manoeuvring
	case hasWay && !onStation:
		return UnderWay
	case pace.Driven(), pace.Steaming(&in.Scene, stillMS):
		return Manoeuvring
	case s.Phase == Undecided && !disabled && !s.HasMoved && s.RunningS < undecidedS:
		return Undecided // it takes some minutes to see what holds her
	}
	return Adrift
}

// impliedMode returns the crew's mode. Sea mode, which needs no choosing, gives way to what she is doing in port.
// At an anchorage the sea still reaches her, so that alone changes no mode.
func (a *Assessment) impliedMode() Mode {
	switch {
	case a.Chosen == Anchored, a.Fast && a.Phase == Alongside:
		return Moored
	case a.Chosen == AtSea && a.Phase == Manoeuvring && a.Call.Inside:
		return Harbour
	}
	return a.Chosen
}

// liesAlongside asks for less evidence where a berth is to be expected.
func (s *Stage) liesAlongside() bool {
	const deepestBerthM = 60
	in := &s.in
	rigidS := s.Still.Rigid.Seconds
	expected := s.Call.Inside || in.Chosen == Moored
	switch {
	case in.Seen.DepthM.Value > deepestBerthM && !expected, in.Chosen == Anchored && in.AnchorWatched:
		return false
	case s.Phase == AtAnchor:
		return rigidS >= 1800
	case s.Phase == Undecided && s.Call.AtBerth && !s.Pace.Driven(): // as after a restart
		return s.StillS() > 0
	case expected:
		return s.StillS() >= 90
	case s.Pace.Driven():
		return rigidS >= quayS
	case in.Standing.PropulsionLost:
		return rigidS >= 600
	}
	return rigidS >= 120 || s.StillS() >= undecidedS
}

// hasCastOff needs evidence of movement, so that losing an instrument leaves her alongside.
func (s *Stage) hasCastOff() bool {
	const awayM, awayMS, drivenMS = 20, 2 * units.Knot, 0.5 * units.Knot
	seen := &s.in.Seen
	heading := seen.Way.HeadingRad
	turned := heading.Valid && s.Rest.HeadingRad.Valid &&
		instrument.ApartRad(heading.Value, s.Rest.HeadingRad.Value) > 2.5*steadyWidthRad(s.in.Ship)
	moving := seen.Way.HasGround && (s.Pace.SpeedMS() > awayMS || s.Pace.Driven() && s.Pace.SpeedMS() > drivenMS)
	return turned || moving || seen.Fix.MovedM(s.Rest) > awayM || UnderWayWhileMoored(&seen.Way)
}

// hasWeighed reports whether she has left the anchorage, or dragged out of it.
func (s *Stage) hasWeighed() bool {
	// She may swing from one side of her circle to the other.
	acrossM := 2.5 * sheerM(s.in.Ship)
	return s.Pace.Steaming(&s.in.Scene, MooredSpeedMS) || s.in.Seen.Fix.MovedM(s.Rest) > acrossM
}
