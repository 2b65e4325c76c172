package port

import (
	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/lookout"
)

// The alerts.
const (
	ThrusterLimit alert.ID = 10008
	CheckMode     alert.ID = 10013
	AnchorDrag    alert.ID = 10030
	AnchorLoad    alert.ID = 10031
	BerthMoving   alert.ID = 10032
	MooringLoad   alert.ID = 10033
	PositionLost  alert.ID = 10034
)

// Rules are the stage's rules.
var Rules = []alert.Rule[Assessment]{
	{Definition: alert.Definition{ID: ThrusterLimit, Key: "thruster-limit", Priority: alert.Warning, Title: "THRUSTER LIMIT"},
		Judge: (*Assessment).judgeThrusters, Text: (*Assessment).thrustersText, Gist: (*Assessment).thrustersGist},
	{Definition: alert.Definition{ID: CheckMode, Key: "check-mode", Priority: alert.Caution, Title: "CHECK MODE",
		ResetOn: alert.WatchChanged},
		Judge: (*Assessment).judgeMode, Text: (*Assessment).checkModeText},
	{Definition: alert.Definition{ID: AnchorDrag, Key: "anchor-drag", Priority: alert.Alarm, Title: "ANCHOR DRAG",
		ResetOn: alert.WatchChanged},
		Judge: (*Assessment).judgeDrag, Text: (*Assessment).dragText, Gist: (*Assessment).dragGist},
	{Definition: alert.Definition{ID: AnchorLoad, Key: "anchor-load", Priority: alert.Caution, Title: "ANCHOR LOAD",
		ResetOn: alert.WatchChanged},
		Judge: (*Assessment).judgeAnchorLoad, Text: (*Assessment).anchorLoadText, Gist: (*Assessment).anchorLoadGist},
	{Definition: alert.Definition{ID: BerthMoving, Key: "berth-moving", Priority: alert.Alarm, Title: "BERTH MOVING"},
		Judge: (*Assessment).judgeBerthMoving, Text: (*Assessment).berthMovingText, Gist: (*Assessment).berthMovingGist},
	{Definition: alert.Definition{ID: MooringLoad, Key: "mooring-load", Priority: alert.Warning, Title: "MOORING LOAD",
		ResetOn: alert.WatchChanged},
		Judge: (*Assessment).judgeMooringLoad, Text: (*Assessment).mooringLoadText, Gist: (*Assessment).mooringLoadGist},
	{Definition: alert.Definition{ID: PositionLost, Key: "position-lost", Priority: alert.Warning, Title: "POSITION LOST"},
		Judge: (*Assessment).judgePosition, Text: (*Assessment).positionLostText},
}

// Flags are the stage's flags.
var Flags = []lookout.Flag[Assessment]{
	{Name: "assumed-antenna",
		Text:   "The GNSS antenna's position is not configured, so the swinging circle may be larger.",
		Raised: func(a *Assessment) bool { return a.Anchor.watched && a.in.Ship.GNSSForwardM == nil }},
	{Name: "antenna-circle", Degraded: true,
		Text:   "The anchor watch has no heading. Its circle is larger, and its alarm comes later.",
		Raised: func(a *Assessment) bool { return a.Anchor.byAntenna }},
	{Name: "assumed-cable", Degraded: true,
		Text:   "The swinging circle uses an assumed cable length. Enter the real length.",
		Raised: func(a *Assessment) bool { return a.Anchor.assumedCable }},
	{Name: "estimated-anchor",
		Text:   "The anchor or chain size is estimated from the ship's size.",
		Raised: func(a *Assessment) bool { return a.Anchor.estimatedGear }},
	{Name: "uncertain-holding",
		Text:   "The anchor's real load and holding power may each be half or double the estimate.",
		Raised: func(a *Assessment) bool { return a.Anchor.Use.Valid }},
	{Name: "counted-lines",
		Text:   "The mooring capacity is estimated from the number of lines. It raises no alert.",
		Raised: func(a *Assessment) bool { return a.Berth.PlanningT.Valid }},
}
