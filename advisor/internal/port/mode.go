package port

import (
	"fmt"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/window"
)

const checkModeAfter = 30 * time.Minute

// watchReminder returns what to say of a watch that should be set or ended, or of an entry that has expired, or no text.
func (a *Assessment) watchReminder() alert.Text {
	now := &a.in.Situation
	hasShip := a.in.Loading != nil
	switch {
	case a.Anchor.left:
		return alert.Text{Cause: "The ship has left the anchorage, so the anchor watch has stopped.", Then: "Choose sea mode, or set the watch again."}
	case a.Berth.left:
		return alert.Text{Cause: "The ship has left the berth, but the mode is still moored.", Then: "Choose sea mode."}
	case hasShip && now.Sheered && (now.Chosen == situation.AtSea || now.Chosen == situation.Harbour):
		return alert.Text{Cause: "The ship seems to be at anchor.", Past: "The ship seemed to be at anchor.", Then: "Set the anchor watch."}
	case hasShip && now.Dragged && now.Chosen != situation.Anchored:
		return alert.Text{Cause: "The ship seemed to be at anchor, and has drifted away.", Then: "Check whether the anchor is dragging."}
	case a.in.Expired != "":
		return alert.Text{Cause: "The entry of the " + a.in.Expired + " has expired.", Then: "Enter it again, or remove it."}
	}
	return alert.Text{}
}

func (a *Assessment) judgeMode() alert.Finding {
	if a.watchReminder().Cause != "" {
		return alert.Finding{Verdict: alert.Exceeded}
	}
	if a.in.Loading == nil || a.in.Situation.Chosen == situation.AtSea && !a.in.LandTerrain {
		return alert.NotApplicable
	}
	f := a.in.Finding(alert.Unknown)
	f.RiseS = window.Seconds(checkModeAfter)
	way := &a.in.Seen.Way
	speedMS := way.GroundSpeedMS()
	if !way.HasGround {
		speedMS = way.Water.AheadMS
	}
	if way.HasGround || way.HasWater {
		f.Verdict = alert.Against(speedMS, speedMS, situation.SeaSpeedMS, a.in.Ship.Hysteresis)
	}
	return f
}

func (a *Assessment) checkModeText(*alert.Finding) alert.Text {
	if text := a.watchReminder(); text.Cause != "" {
		return text
	}
	cause := "The ship is at sea speed with a land terrain set, so the wind shown is too low."
	if chosen := a.in.Situation.Chosen; chosen != situation.AtSea {
		cause = fmt.Sprintf("The ship is at sea speed in %s mode, so some alerts may not rise.", chosen)
	}
	return alert.Text{Cause: cause, Past: "The mode did not fit the ship's speed.", Then: "Choose sea mode."}
}
