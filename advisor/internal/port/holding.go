package port

import (
	"fmt"
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/steering"
	"beamwind/advisor/internal/window"
	"beamwind/internal/text/words"
	"beamwind/model/helm"
	"beamwind/model/wind"
)

// onStationUse is far past her means. A ship that is keeping station shows that she can.
const onStationUse = 2

const (
	shortCallS = 2 * 3600
	// A berth has less wind than the open water outside. So there she is warned only if she is well short.
	approachUse = 1.3
	// In port the wind changes with every shed that she passes, so the warning clears only this far inside her means.
	portHysteresis = 0.5
	// A shortfall under this share of the wind's force is within the error of that force.
	leastShortShare = 0.1
)

// holdingAssessment says whether a kick ahead, her thrusters and her tugs can hold her.
type holdingAssessment struct {
	applies bool
	// swings is set at a known port, where she must be held on any heading.
	swings  bool
	hold    helm.Hold // on her present heading, or on the worst where she swings
	limitMS float64   // the port's own; zero for none
}

func (a *Assessment) assessHolding() {
	now := &a.in.Situation
	h := &a.holding
	// A warning for a short call stands until she has sailed, so that it sounds only once.
	calling := a.in.Standing.ThrusterLimit && now.Phase == situation.Alongside && now.Chosen != situation.Moored && now.StillS < shortCallS
	free := now.Mode != situation.Moored && !now.Fast
	// Losing the position does not show that she has left port.
	unplaced := !a.in.Seen.Fix.Known && now.Call.Slow && a.in.Standing.ThrusterLimit
	h.applies = a.in.Loading != nil &&
		(calling || free && (now.Mode == situation.Harbour || now.Call.Inbound || unplaced || a.in.Steering.NotJudged == steering.KeepingStation))
	if !h.applies || !a.in.Steering.Known {
		return
	}
	h.swings = calling || now.Call.Inbound || now.Call.Inside && a.in.Situation.Phase == situation.Manoeuvring
	h.limitMS = a.portWindLimitMS()
	if h.swings {
		h.hold = a.in.Steering.WorstHold(a.in.Seen.Wind.SteadyMS)
	} else {
		h.hold = a.in.Steering.Helm.Hold(a.in.Exposure(a.in.Seen.Wind.SteadyMS))
	}
}

// portWindLimitMS returns the port's limit for the present wind, or zero. With no direction it is the lowest.
func (a *Assessment) portWindLimitMS() float64 {
	p := a.in.Situation.Call.Nearest(a.in.Ship.Environment.Ports)
	if p == nil || !a.in.Situation.Call.InsidePort && !a.in.Situation.Call.Inbound {
		return 0
	}
	limitMS := p.WindLimitMS
	from := a.in.Seen.Wind.FromNorth
	for _, l := range p.Limits {
		widthRad := l.ToRad - l.FromRad
		switch {
		case !from.Valid && (limitMS == 0 || l.WindMS < limitMS):
			limitMS = l.WindMS
		case from.Valid && (widthRad > 2*math.Pi-1e-9 || wind.Wrap(from.Value-l.FromRad) <= wind.Wrap(widthRad)):
			return l.WindMS
		}
	}
	return limitMS
}

// judgeThrusters warns once for each berthing or sailing. It clears by the worst heading,
// so that it does not come and go as she swings.
func (a *Assessment) judgeThrusters() alert.Finding {
	h := &a.holding
	s := &a.in.Steering
	switch {
	case !h.applies && a.in.Standing.ThrusterLimit && a.in.Situation.Phase == "" && a.in.Situation.Mode == situation.AtSea:
		return a.in.Finding(alert.Unknown)
	case !h.applies:
		return alert.NotApplicable
	case !s.Known:
		return a.in.Finding(alert.Unknown)
	}
	w := &a.in.Seen.Wind
	use := steering.HoldingUse(h.hold)
	settledUse := use
	if a.in.Standing.ThrusterLimit {
		settledUse = steering.HoldingUse(a.in.Steering.WorstHold(max(w.SettledMS-w.CurrentMS, w.SteadyMS)))
	}
	mostUse := 1.0
	onStation := a.in.Situation.Mode == situation.AtSea && !h.swings && s.NotJudged == steering.KeepingStation
	if onStation && !a.in.Standing.ThrusterLimit {
		mostUse = onStationUse
	}
	if !a.in.Situation.Call.Inside && h.swings && !a.in.Standing.ThrusterLimit {
		mostUse = approachUse
	}
	hysteresis := a.in.Ship.Hysteresis
	if h.swings {
		hysteresis = portHysteresis
	}
	v := alert.Against(use, settledUse, mostUse, hysteresis)
	if v == alert.Exceeded && h.hold.TugPullN < leastShortShare*math.Abs(h.hold.BowN+h.hold.SternN) {
		v = alert.Marginal
	}
	inbound := a.in.Situation.Call.Inbound
	if !inbound && !h.swings && s.Steers() && s.Balance.Status == helm.OK && v == alert.Exceeded {
		v = alert.Marginal
	}
	if h.limitMS > 0 {
		v = alert.Either(v, alert.Against(w.SteadyMS, w.SettledMS, h.limitMS, a.in.Ship.Hysteresis))
	}
	needsKick := s.Regime == steering.Handled && s.Balance.Status != helm.OK
	if !inbound && a.in.Situation.SpeedMS >= situation.PilotSpeedMS && s.Balance.Status != helm.Astern && !needsKick {
		v = alert.Inside // she is steered, and the steering alerts judge that
	}
	f := a.in.Steering.ByWindAndSpeed(v)
	if onStation { // every ship passes through it as she stops or starts
		f.RiseS = max(f.RiseS, window.OneMinute)
	}
	if h.swings {
		f.ClearS = max(f.ClearS, lullS)
	}
	if use < 1 && a.overPortLimit() {
		return f.With(figure.Of(w.SteadyMS), figure.Of(h.limitMS))
	}
	return f.With(figure.Tonnes(h.hold.TugPullN), figure.Tonnes(a.in.Ship.TugPullN))
}

// lullS is how long an alert in port outlasts its cause, so that a lull does not make two of it.
const lullS = 300

func (a *Assessment) overPortLimit() bool {
	limitMS := a.holding.limitMS
	return limitMS > 0 && a.in.Seen.Wind.SteadyMS >= limitMS
}

func (a *Assessment) thrustersGist() alert.Gist {
	return alert.Gist{Magnitude: figure.Tonnes(a.holding.hold.TugPullN).Value}
}

func (a *Assessment) thrustersText(*alert.Finding) alert.Text {
	h := &a.holding
	pullT := math.Ceil(figure.Tonnes(h.hold.TugPullN).Value)
	past := fmt.Sprintf("The ship needed up to %.0f t of tug pull.", pullT)
	switch {
	case steering.HoldingUse(h.hold) < 1 && a.overPortLimit():
		name := a.in.Situation.Call.Nearest(a.in.Ship.Environment.Ports).Name
		cause := fmt.Sprintf("Wind %s is over the limit of %s for %s.", words.Knots(a.in.Seen.Wind.SteadyMS), words.Knots(h.limitMS), name)
		return alert.Text{Cause: cause, Past: "Wind was over the limit for " + name + ".", Then: "Wait, or ask the port."}
	case h.swings:
		cause := fmt.Sprintf("With this wind abeam, the ship needs %.0f t of tug pull.", pullT)
		return alert.Text{Cause: cause, Past: past, Then: "Order tugs, or wait."}
	}
	cause := fmt.Sprintf("In this wind the ship needs %.0f t of tug pull.", pullT)
	return alert.Text{Cause: cause, Past: past, Then: "Order tugs, or head into the wind."}
}

// ThrustersUse is the wind over that in which she can just be held.
func (a *Assessment) ThrustersUse() figure.Number {
	s := &a.in.Steering
	h := &a.holding
	if !h.applies || !s.Known || s.Steers() && s.Regime != steering.Handled && !a.in.Situation.Call.Inbound {
		return figure.Number{}
	}
	use := math.Sqrt(steering.HoldingUse(h.hold))
	if a.in.Situation.Mode == situation.AtSea && !h.swings {
		use = math.Sqrt(h.hold.ThrusterUse) // she has no tugs out here
	}
	if h.limitMS > 0 {
		use = max(use, a.in.Seen.Wind.SteadyMS/h.limitMS)
	}
	return figure.Of(use)
}
