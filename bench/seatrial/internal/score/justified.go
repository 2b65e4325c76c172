package score

import (
	"math"

	"seatrial/internal/calc"
	"seatrial/internal/replay"
	"seatrial/internal/sim"
)

// What the truth must pass for an alert to be justified. The figures are lenient: each is
// about three quarters of what the alert claims.
const (
	criticalRudderDeg = 26
	counterRudderDeg  = 15
	leewayDeg         = 15
	heavyRollDeg      = 15
	extremeHeelDeg    = 21
	steadyHeelDeg     = 12
	highWindMS        = 18
	imoWindMS         = 22
	imoGustMS         = 27
	limitShare        = 0.75 // of the stability limit that beamwind itself gives
	gustFactor        = 1.22
	thrusterUse       = 0.75
	draggedM          = 5
	anchorUse         = 0.6
)

// justified reports whether the truth bore an alert out. It looks from 2 minutes before
// the alert rose until it cleared or 10 minutes had passed, whichever is later.
func (r *run) justified(a replay.Alert) bool {
	const (
		beforeS = 2 * calc.MinuteS
		afterS  = 10 * calc.MinuteS
	)
	known := circumstances{
		limitMS:    r.States[min(len(r.States)-1, a.FromS/replay.StateIntervalS)].StabilityLimitMS,
		held:       r.truthAt(a.FromS).Held,
		listing:    r.Listing,
		engineDead: r.EngineDead,
	}
	return r.ever(a.FromS-beforeS, max(a.UntilS, a.FromS+afterS), func(t sim.Truth) bool {
		return known.bearOut(a.Key, t)
	})
}

// circumstances are what an alert is judged by, besides the truth of each second.
type circumstances struct {
	limitMS    float64 // when it rose
	held       bool    // when it rose
	listing    bool    // at the end of the voyage
	engineDead bool    // at the end of the voyage
}

// bearOut reports whether one second justifies an alert. An alert that is not named here
// is justified only by a faulty instrument.
func (c circumstances) bearOut(key string, t sim.Truth) bool {
	switch key {
	case "critical-wind":
		return c.hardToSteer(t, criticalRudderDeg)
	case "counter-rudder", "low-steerage":
		return c.hardToSteer(t, counterRudderDeg)
	case "heavy-roll":
		return math.Abs(t.HeelDeg) > heavyRollDeg
	case "extreme-heel":
		return math.Abs(t.HeelDeg) > extremeHeelDeg
	case "heel":
		return math.Abs(t.MeanHeelDeg) > steadyHeelDeg || c.listing
	case "high-wind":
		return t.WindMS > highWindMS
	case "imo-wind", "capsize-risk":
		return t.WindMS > imoWindMS || t.GustMS > imoGustMS
	case "gust-margin", "stability-limit":
		return t.WindMS > limitShare*c.limitMS || t.GustMS > limitShare*gustFactor*c.limitMS
	case "thruster-limit":
		return t.Held && t.ThrusterUse > thrusterUse
	case "anchor-drag":
		return t.DraggedM > draggedM
	case "anchor-load":
		return t.AnchorUse > anchorUse
	case "propulsion-lost":
		return c.engineDead
	default:
		return t.Faulty
	}
}

// hardToSteer is always true if tugs held her, since nothing then shows how she would have steered.
func (c circumstances) hardToSteer(t sim.Truth, rudderDeg float64) bool {
	if t.CourseLost || c.held {
		return true
	}
	onCourse := t.Steered && !t.Turning
	return onCourse && (math.Abs(t.MeanRudderDeg) > rudderDeg || math.Abs(t.LeewayDeg) > leewayDeg)
}
