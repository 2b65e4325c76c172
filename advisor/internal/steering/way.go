package steering

import (
	"math"

	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/situation"
	"beamwind/model/helm"
	"beamwind/model/wind"
)

// Reason says why steering is not judged.
type Reason string

// The reasons why steering is not judged.
const (
	GoingAstern    Reason = "astern"
	KeepingStation Reason = "keeping-station"
	AzimuthDrives  Reason = "azimuth"
)

// station says whether she keeps one place under power.
type station struct {
	StillS int `json:"stillTicks"`
}

// update reports whether she is keeping station. A ship that stems a stream at more than
// manoeuvring speed is steered like any other, though she makes no way over the ground.
func (s *station) update(in *Input, dtS int) bool {
	const stillMS, movingMS, afterS = 0.25, 0.5, 5
	groundMS := in.Seen.Way.GroundSpeedMS()
	underPower := in.Situation.Propulsion.FastestRevS.Valid && !in.Situation.Propulsion.Stopped
	switch {
	case !in.Seen.Way.HasGround || !underPower || groundMS > movingMS || math.Abs(in.Situation.SpeedMS) > situation.StationStreamMS:
		s.StillS = 0
	case groundMS < stillMS:
		s.StillS = min(s.StillS+dtS, afterS)
	}
	return s.StillS == afterS
}

// fromOtherEnd returns the situation with her stern taken for her bow. Her two ends must be alike.
func fromOtherEnd(s helm.Situation) helm.Situation {
	s.Wind.FromRad = wind.Signed(s.Wind.FromRad + math.Pi)
	s.Motion = wind.Motion{AheadMS: -s.Motion.AheadMS, StarboardMS: -s.Motion.StarboardMS}
	s.SlowingMS2 = 0
	return s
}

// rudderSteers reports whether her real rudder should steer her, whether or not the wind is known.
func (a *Assessment) rudderSteers() bool {
	now := &a.in.Situation
	return a.NotJudged == "" && now.SpeedMS >= a.in.Ship.SteerageSpeedMS && now.Propulsion.DrivingRevS.Value >= 0
}

func notJudgedFlag(name string, reason Reason, text string) lookout.Flag[Assessment] {
	return lookout.Flag[Assessment]{Name: name, Text: text, Raised: func(a *Assessment) bool { return a.NotJudged == reason }}
}

var wayFlags = []lookout.Flag[Assessment]{
	notJudgedFlag("going-astern", GoingAstern, "Steering is not checked: the ship or the propeller is going astern."),
	notJudgedFlag("keeping-station", KeepingStation, "Steering is not checked: the ship is holding position."),
	notJudgedFlag("azimuth-drives", AzimuthDrives, "Steering is not checked: the ship has azimuth drives."),
	{Name: "stern-first",
		Text:   "The ship is sailing stern first. Steering is checked for that direction.",
		Raised: func(a *Assessment) bool { return a.in.Situation.SternFirst }},
}
