package stability

import (
	"fmt"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/situation"
	"beamwind/internal/units"
)

// PortStay finds when she sails after a stay long enough to have changed her loading.
type PortStay struct {
	StoppedAt time.Time `json:"stopped_at,omitzero"` // zero while she is under way
	// Doubted is the last confirmation of the loading that she then sailed with, until there is a newer one.
	Doubted     time.Time `json:"doubted,omitzero"`
	Unconfirmed bool      `json:"unconfirmed,omitempty"`
}

// update reports whether she has sailed without a word from the crew on her loading.
func (p *PortStay) update(in *Input) (unconfirmed bool) {
	const stillMS, sailingMS, longStay = 1 * units.Knot, 3 * units.Knot, 3 * time.Hour
	if in.Loading == nil {
		return false
	}
	way := &in.Seen.Way
	speedMS := way.GroundSpeedMS()
	if !way.HasGround {
		speedMS = max(way.Water.AheadMS, -way.Water.AheadMS)
	}
	known := way.HasGround || way.HasWater
	confirmedAt := in.Entered.LoadingAt
	switch {
	case speedMS >= sailingMS:
		if !p.StoppedAt.IsZero() && in.UTC.Sub(p.StoppedAt) >= longStay && confirmedAt.Before(p.StoppedAt) {
			p.Unconfirmed = true
			p.Doubted = confirmedAt
		}
		p.StoppedAt = time.Time{}
	case in.Situation.Phase == situation.Adrift || in.Situation.Phase == situation.AtAnchor:
		p.StoppedAt = time.Time{} // no cargo is worked there
	case p.StoppedAt.IsZero() && (known && speedMS < stillMS || in.Situation.Chosen == situation.Moored):
		p.StoppedAt = in.UTC
	}
	if !confirmedAt.Equal(p.Doubted) {
		*p = PortStay{StoppedAt: p.StoppedAt}
	}
	return p.Unconfirmed
}

// judgeCheckLoading has no delay, so that it rises while there is still time to stop.
func (a *Assessment) judgeCheckLoading() alert.Finding {
	if !a.in.Loading.HasBooklet() && len(a.in.Ship.Conditions) < 2 {
		return alert.NotApplicable // there is nothing to choose or to enter
	}
	return alert.Finding{Verdict: alert.ExceededIf(a.in.Entered.Refused || a.unconfirmed || a.doubtfulInATurn())}
}

func (a *Assessment) checkLoadingText(*alert.Finding) alert.Text {
	c := &a.in.Loading.Condition
	inUse := "condition " + c.Name
	if c.GMM > 0 {
		inUse += fmt.Sprintf(", GM %.2f m", c.GMM)
	}
	if a.in.Entered.Refused {
		cause := "The entered loading does not fit the new configuration. Limits are for " + inUse + "."
		return alert.Text{Cause: cause, Then: "Enter the loading again."}
	}
	if a.doubtfulInATurn() {
		return alert.Text{Cause: turnHeelInWords(a.in.Seen.Compared.Turn), Then: "Turn gently. Check loading and free surfaces."}
	}
	cause := "The ship has left port. Limits are still for " + inUse + "."
	return alert.Text{Cause: cause, Then: "Confirm this, or enter today's loading."}
}

func (a *Assessment) judgeConditionFails() alert.Finding {
	if !a.in.Loading.HasBooklet() {
		return alert.NotApplicable
	}
	return alert.Finding{Verdict: alert.ExceededIf(!a.in.Loading.Stability.Pass())}
}

func (a *Assessment) conditionFailsText(_ *alert.Finding) alert.Text {
	what := "the weather criterion"
	switch s := a.in.Loading.Stability; {
	case !s.General.Pass && !s.Weather.Pass:
		what = "the general and weather criteria"
	case !s.General.Pass:
		what = "the general criteria"
	}
	if a.in.Entered.Today {
		return alert.Text{Cause: "Today's loading fails " + what + " of the IS Code.", Then: "Check the figures and the loading."}
	}
	cause := fmt.Sprintf("Condition %s fails %s of the IS Code.", a.in.Loading.Condition.Name, what)
	return alert.Text{Cause: cause, Then: "Check the loading."}
}

// conditionGist is for a text that holds until the loading changes.
func (a *Assessment) conditionGist() alert.Gist { return alert.Gist{Words: a.loadingName()} }

// loadingName tells one loading from another.
func (a *Assessment) loadingName() string {
	l := a.in.Loading
	if !a.in.Entered.Today {
		return l.Condition.Name
	}
	return l.Condition.Name + " " + figure.Of(l.Stability.Weather.LW1M).String() + " " + figure.Positive(l.Condition.GMM).String()
}

var loadingFlags = []lookout.Flag[Assessment]{
	{Name: "no-ship", Degraded: true,
		Text:   "No ship is configured: wind only.",
		Raised: func(a *Assessment) bool { return a.in.Loading == nil }},
	{Name: "condition-missing", Degraded: true,
		Text:   "The chosen loading condition is no longer configured, so the first is used. Choose a condition.",
		Raised: func(a *Assessment) bool { return a.in.Entered.Missing }},
	{Name: "loading-refused", Degraded: true,
		Text:   "The entered loading does not fit the new configuration, so a booklet condition is used.",
		Raised: func(a *Assessment) bool { return a.in.Entered.Refused }},
	{Name: "loading-doubt", Degraded: true,
		Text:   "A figure of today's loading is assumed or does not fit the others. Check the loading.",
		Raised: func(a *Assessment) bool { return a.in.Entered.Doubted }},
	{Name: "gz-lowered", Degraded: true,
		Text:   "The GM is lower than the GZ table shows. The GZ curve and the wind limit are reduced to match.",
		Raised: func(a *Assessment) bool { return a.in.Loading.HasBooklet() && a.in.Loading.Stability.LoweredByM > 0 }},
}

var windageFlags = []lookout.Flag[Assessment]{
	{Name: "estimated-windage",
		Text:   "Wind areas or heights are estimated from the ship's type and size.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && a.in.Loading.Caveats.Estimated }},
	{Name: "extrapolated-windage",
		Text:   "The wind areas are estimated from ships that differ from this one.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && a.in.Loading.Caveats.Extrapolated }},
	{Name: "wind-model-range",
		Text:   "The ship is outside the range of the wind load model.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && a.in.Loading.Caveats.OutOfRange }},
	{Name: "borrowed-heel-arm",
		Text:   "The wind's heeling moment is estimated from similar ships.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && a.in.Loading.Caveats.BorrowedHeelArm }},
	{Name: "borrowed-yaw-arm",
		Text:   "The wind's turning moment is estimated from similar ships.",
		Raised: func(a *Assessment) bool { return a.in.Loading != nil && a.in.Loading.Caveats.BorrowedYawArm }},
}

// doubtfulInATurn reports whether she has heeled more than usual in a turn, though not enough for low-gm.
func (a *Assessment) doubtfulInATurn() bool {
	return a.in.Seen.Compared.Turn.MeasuredDeg > 0 && !a.tenderInATurn()
}
